package dev.maynard.samples.bank.plan.model;

import java.util.Arrays;
import java.util.function.DoublePredicate;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * The high-level model in "Performance Evaluation of Transaction Processing Systems" (Digital Technical Journal, 1991).
 * Poisson arrivals pass through one of several M/M/1 front ends, an M/M/m back end, and a 2-Erlang delay. The response
 * time is the convolution of the three.
 *
 * @param frontEndMillis processor time for each transaction on a front end; 0 if there is none
 * @param cpuMillis processor time for each transaction on the back end; above 0
 * @param delayMillis mean time spent on no processor: the log, database I/O, locks and messages
 */
public record QueueingModel(
        int frontEnds, double frontEndMillis, int processors, double cpuMillis, double delayMillis) {
    private static final int BISECTIONS = 40;
    /** A stage this much shorter than the time asked about changes no printed digit, and would make the matrix stiff. */
    private static final double NEGLIGIBLE = 1e-7;

    /** The rate at which the back end or the front ends are never idle. */
    public double saturationTps() {
        return 1 / Math.max(backEndUtilization(1), frontEndUtilization(1));
    }

    public double backEndUtilization(double tps) {
        return tps * cpuMillis / 1000 / processors;
    }

    public double frontEndUtilization(double tps) {
        return tps * frontEndMillis / 1000 / frontEnds;
    }

    /** The highest rate at which this share of responses is within the limit, or 0 if not even an idle system's is. */
    public double maxQualifiedTps(double share, double limitMillis) {
        return lastTrue(saturationTps(), tps -> shareWithin(tps, limitMillis) >= share);
    }

    /** Infinite from saturation on. */
    public double meanMillis(double tps) {
        if (tps >= saturationTps()) return Double.POSITIVE_INFINITY;
        return frontEndStay(tps) + chanceOfWaiting(tps) * meanWaitIfAny(tps) + cpuMillis + delayMillis;
    }

    /** The time within which this share of responses arrives. Infinite from saturation on. */
    public double percentileMillis(double tps, double share) {
        if (tps >= saturationTps()) return Double.POSITIVE_INFINITY;
        double markovBound = meanMillis(tps) / (1 - share);
        return lastTrue(markovBound, millis -> shareWithin(tps, millis) < share);
    }

    /** The distribution function of the response time. */
    public double shareWithin(double tps, double millis) {
        if (tps >= saturationTps() || millis <= 0) return 0;
        double front = frontEndStay(tps);
        double half = delayMillis / 2;
        double waits = chanceOfWaiting(tps);
        return (1 - waits) * sumWithin(millis, front, cpuMillis, half, half)
                + waits * sumWithin(millis, front, meanWaitIfAny(tps), cpuMillis, half, half);
    }

    /** Erlang's C formula, from the recurrence for B, which needs no factorials. */
    double chanceOfWaiting(double tps) {
        double erlangs = tps * cpuMillis / 1000;
        double blocked = 1;
        for (int n = 1; n <= processors; n++) blocked = erlangs * blocked / (n + erlangs * blocked);
        return blocked / (1 - backEndUtilization(tps) * (1 - blocked));
    }

    private double frontEndStay(double tps) {
        return frontEndMillis / (1 - frontEndUtilization(tps));
    }

    private double meanWaitIfAny(double tps) {
        return cpuMillis / processors / (1 - backEndUtilization(tps));
    }

    /**
     * The chance that exponential stages with these means are all over in time. The usual sum of partial fractions
     * divides by the differences of the rates, and the delay's two are equal; a matrix exponential does not.
     */
    private static double sumWithin(double millis, double... means) {
        double[] rates = Arrays.stream(means)
                .filter(mean -> mean > millis * NEGLIGIBLE)
                .map(mean -> millis / mean)
                .toArray();
        if (rates.length == 0) return 1;
        RealMatrix generator = MatrixUtils.createRealMatrix(rates.length, rates.length);
        for (int stage = 0; stage < rates.length; stage++) {
            generator.setEntry(stage, stage, -rates[stage]);
            if (stage + 1 < rates.length) generator.setEntry(stage, stage + 1, rates[stage]);
        }
        return 1
                - Arrays.stream(MatrixUtils.matrixExponential(generator).getRow(0))
                        .sum();
    }

    /** Where, between 0 and the bound, a condition stops holding. */
    private static double lastTrue(double bound, DoublePredicate holds) {
        double low = 0;
        double high = bound;
        for (int step = 0; step < BISECTIONS; step++) {
            double middle = (low + high) / 2;
            if (holds.test(middle)) low = middle;
            else high = middle;
        }
        return low;
    }
}
