package dev.maynard.samples.bank.tpca.terminal;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/**
 * What the terminals do in one run.
 *
 * @param prefix starts the reference of each of the run's transactions, and of no others
 * @param keyedTerminals how many send an {@code Idempotency-Key}, and so may ask again when a reply is lost
 * @param thinkSeconds the mean; with 0, a terminal sends its next request at once
 * @param patienceSeconds how long a terminal waits for one transaction before it counts a failure
 * @param keepsSlips whether the outcome lists every transaction
 */
public record Script(
        String prefix,
        Floor floor,
        int keyedTerminals,
        double thinkSeconds,
        double warmUpSeconds,
        double seconds,
        double patienceSeconds,
        boolean keepsSlips) {

    /** The terminals, which are dealt round the first so many branches of the bank. */
    public record Floor(int terminals, int branches, int accountsPerBranch) {}

    private static final double PATIENCE_SECONDS = 60;

    public static Script timed(Floor floor, boolean keyed, double thinkSeconds, double warmUpSeconds, double seconds) {
        int keyedTerminals = keyed ? floor.terminals() : 0;
        return new Script(
                newPrefix(), floor, keyedTerminals, thinkSeconds, warmUpSeconds, seconds, PATIENCE_SECONDS, false);
    }

    /** A run without think time that waits out a crash. Half of its terminals send keys. */
    public static Script throughCrash(Floor floor, Duration limit) {
        return new Script(newPrefix(), floor, floor.terminals() / 2, 0, 0, limit.toSeconds(), limit.toSeconds(), true);
    }

    public static String newPrefix() {
        return Long.toHexString(ThreadLocalRandom.current().nextLong() | Long.MIN_VALUE) + "-";
    }
}
