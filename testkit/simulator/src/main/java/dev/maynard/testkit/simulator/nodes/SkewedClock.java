package dev.maynard.testkit.simulator.nodes;

import dev.maynard.dtm.internal.environment.Clock;
import dev.maynard.testkit.simulator.chance.Fate;
import dev.maynard.testkit.simulator.schedule.Schedule;

/** One machine's clock. It runs up to 5% fast or slow, may overflow, and has its own idea of the time of day. */
final class SkewedClock implements Clock {
    private static final long EPOCH_MILLIS = 1_700_000_000_000L;
    private static final int DAY_MILLIS = 86_400_000;

    private final Fate fate;
    private final long originNanos;
    private final int percent;
    private long offsetMillis;

    SkewedClock(Fate fate) {
        this.fate = fate;
        this.originNanos = fate.oneIn(4)
                ? Long.MAX_VALUE - fate.nanos() - 5 * Schedule.SECOND
                : fate.newRandom().nextLong();
        this.percent = 95 + fate.below(11);
        jump();
    }

    void jump() {
        offsetMillis = (long) fate.below(2 * DAY_MILLIS) - DAY_MILLIS;
    }

    @Override
    public long nanos() {
        return originNanos + fate.nanos() / 100 * percent;
    }

    @Override
    public long epochMillis() {
        return EPOCH_MILLIS + offsetMillis + fate.nanos() / Schedule.MILLISECOND;
    }
}
