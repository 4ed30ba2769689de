package dev.maynard.log.internal.batch;

/**
 * Whether threads that wait for a batch should yield a few times before they sleep.
 *
 * <p>At tens of thousands of commits a second, putting threads to sleep and waking them costs more than the disk does,
 * and yielding can double the rate. But where other work keeps the processors busy, each yield gives away a whole time
 * slice, and the rate falls tenfold. So sleeping is the rule, and yielding is kept only while it measures faster.
 *
 * <p>Only the leader calls {@link #written}.
 */
final class WaitPolicy {
    private static final long WINDOW_NANOS = 20_000_000;

    /** Below these, there are too few sleeps to matter. */
    private static final double LEAST_APPENDS_PER_SECOND = 10_000;

    private static final int LEAST_MEAN_BATCH = 3;

    private static final double LEAST_GAIN = 1.05;

    /** After so many windows of yielding, sleeping is measured afresh. */
    private static final int MAX_YIELDING_WINDOWS = 50;

    private static final int MAX_WINDOWS_BETWEEN_TRIALS = 256;

    private volatile boolean yielding;

    private long windowStart;
    private int appends;
    private int batches;
    private double sleepingRate;
    private int windowsInMode;
    private int windowsBetweenTrials = 1;

    WaitPolicy(long nowNanos) {
        windowStart = nowNanos;
    }

    boolean yields() {
        return yielding;
    }

    void written(int forcedAppends, long nowNanos) {
        appends += forcedAppends;
        batches++;
        if (nowNanos - windowStart < WINDOW_NANOS) return;
        double rate = appends * 1e9 / (nowNanos - windowStart);
        windowsInMode = Math.min(windowsInMode + 1, MAX_WINDOWS_BETWEEN_TRIALS);
        if (yielding) {
            boolean pays = rate > LEAST_GAIN * sleepingRate;
            windowsBetweenTrials = pays ? 1 : Math.min(4 * windowsBetweenTrials, MAX_WINDOWS_BETWEEN_TRIALS);
            if (!pays || windowsInMode >= MAX_YIELDING_WINDOWS) change(false);
        } else {
            sleepingRate = rate;
            boolean crowded = rate >= LEAST_APPENDS_PER_SECOND && appends >= LEAST_MEAN_BATCH * batches;
            if (crowded && windowsInMode >= windowsBetweenTrials) change(true);
        }
        windowStart = nowNanos;
        appends = 0;
        batches = 0;
    }

    private void change(boolean yields) {
        yielding = yields;
        windowsInMode = 0;
    }
}
