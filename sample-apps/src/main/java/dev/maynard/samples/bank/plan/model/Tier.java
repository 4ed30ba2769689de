package dev.maynard.samples.bank.plan.model;

import java.util.stream.IntStream;
import org.hipparchus.distribution.discrete.BinomialDistribution;

/**
 * Like parts that fail and are repaired independently, of which a service needs some.
 *
 * @param mtbfHours one part's mean time between failures
 * @param repairHours mean time to repair, with the wait for someone to come
 * @param reconfigurationSeconds how long the service pauses for each failure: to fail over, and later to rejoin
 */
public record Tier(
        String name, int count, int needed, double mtbfHours, double repairHours, double reconfigurationSeconds) {

    /** The share of time with too few parts working. */
    double shareFailed() {
        var failed = new BinomialDistribution(count, repairHours / (mtbfHours + repairHours));
        return IntStream.rangeClosed(count - needed + 1, count)
                .mapToDouble(failed::probability)
                .sum();
    }

    /** Any part's failure pauses the service, so here the parts are in series. Without a spare, none fails over. */
    double shareReconfiguring() {
        if (count == needed) return 0;
        return -Math.expm1(-count * Math.log1p(reconfigurationSeconds / 3600 / mtbfHours));
    }
}
