package dev.maynard.dtm.internal.commit;

/**
 * Whether a resource's calls are slow enough to repay handing them to another thread. It counts slow calls against
 * quick ones, and takes no mean, which one descheduled thread would spoil. Updates may race, and a lost one is harmless.
 */
final class Pace {
    /** About twice what it costs to wake a helper and be woken by it. */
    static final long SLOW_NANOS = 150_000;

    private static final int MAX_SCORE = 6;
    private static final int SLOW_SCORE = 3;

    private volatile int score;

    boolean isSlow() {
        return score >= SLOW_SCORE;
    }

    void record(long nanos) {
        int old = score;
        int next = nanos >= SLOW_NANOS ? Math.min(old + 1, MAX_SCORE) : Math.max(old - 1, 0);
        if (next != old) score = next;
    }
}
