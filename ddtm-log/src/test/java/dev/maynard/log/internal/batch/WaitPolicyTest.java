package dev.maynard.log.internal.batch;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class WaitPolicyTest {
    private final WaitPolicy policy = new WaitPolicy(0);
    private long now;

    @Test
    void yieldingIsKeptWhereItIsFaster() {
        assertThat(shareOfTimeYielding(8, 30_000, 60_000)).isBetween(0.95, 0.99);
    }

    @Test
    void yieldingIsOnlyTriedNowAndThenWhereItIsNoFaster() {
        assertThat(shareOfTimeYielding(8, 30_000, 3_000)).isBetween(0.001, 0.01);
        assertThat(shareOfTimeYielding(8, 30_000, 30_000)).isLessThan(0.01);
    }

    @Test
    void yieldingIsDroppedSoonAfterOtherWorkFillsTheProcessors() {
        shareOfTimeYielding(8, 30_000, 60_000);

        assertThat(shareOfTimeYielding(8, 30_000, 3_000)).isLessThan(0.01);
    }

    @Test
    void aLightLoadOrALoneCommitterNeverYields() {
        assertThat(shareOfTimeYielding(8, 2_000, 60_000)).isZero();
        assertThat(shareOfTimeYielding(1, 30_000, 60_000)).isZero();
    }

    /** Runs half a simulated minute, on a machine that gives these appends a second in the two modes. */
    private double shareOfTimeYielding(int batchSize, int sleepingRate, int yieldingRate) {
        long start = now;
        long yielding = 0;
        while (now - start < 30_000_000_000L) {
            long nanos = batchSize * 1_000_000_000L / (policy.yields() ? yieldingRate : sleepingRate);
            if (policy.yields()) yielding += nanos;
            now += nanos;
            policy.written(batchSize, now);
        }
        return (double) yielding / (now - start);
    }
}
