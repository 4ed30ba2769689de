package dev.maynard.samples.bank.tpca.run;

import org.jspecify.annotations.Nullable;

/**
 * The length in seconds of each part of a run. All follow from the measured interval, to which they add about two and
 * a half minutes when it is fifteen.
 *
 * @param chosenWarmUp null unless the user gave one
 */
public record Timetable(double interval, @Nullable Double chosenWarmUp) {

    /** Without think time, so that the JVM compiles the bank's hot paths. */
    double priming() {
        return part(5, 30, 30);
    }

    double warmUp() {
        return chosenWarmUp == null ? part(5, 22, 40) : chosenWarmUp;
    }

    /** Saturation has no priming before it. */
    double saturatedWarmUp() {
        return chosenWarmUp == null ? Math.ceil(Math.min(interval, 40)) : chosenWarmUp;
    }

    /** The warm-up of a trial, a partial load or the light run. */
    double settling() {
        return Math.floor(Math.min(interval / 20, 3));
    }

    /** An overload takes a cycle or two to show, so a trial is never brief unless the interval is. */
    double trial() {
        return Math.ceil(Math.min(interval, 30));
    }

    double partial() {
        return part(5, 36, 120);
    }

    double light() {
        return part(3, 60, 30);
    }

    /** A fraction of the interval, within bounds. In a very short run, the lower bound gives way to a quarter of it. */
    private double part(double least, double divisor, double most) {
        return Math.ceil(Math.min(most, Math.max(Math.min(least, interval / 4), interval / divisor)));
    }

    /**
     * The mean think time: TPC-A's ten seconds, and a margin of four standard deviations of the measured rate, so that
     * chance neither shortens the mean cycle below the rule nor lifts the rate above the bank's size.
     */
    static double thinkSeconds(int terminals, double seconds) {
        double transactions = terminals * seconds / Rules.CYCLE_SECONDS;
        // From the thinking under way at each end of the interval, an unfinished deck, and the deck's open last card.
        double deviation = (Math.sqrt(2.0 * terminals) + 5) / transactions + 0.11 / Math.sqrt(transactions);
        return Rules.CYCLE_SECONDS * (1 + Math.min(0.05, 4 * deviation));
    }
}
