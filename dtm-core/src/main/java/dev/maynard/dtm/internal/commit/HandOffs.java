package dev.maynard.dtm.internal.commit;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;

/**
 * Whether helpers start promptly. When every processor is busy they do not, and then calls look slow only because they
 * queue for a processor too: handing them off adds thread switches and saves nothing. Updates may race, and a lost one
 * is harmless.
 */
final class HandOffs {
    /** A helper that needs longer than this to start has waited for a processor. */
    private static final long PROMPT_NANOS = 200_000;

    /** A call this many times as long as the delay is worth handing off all the same. */
    private static final int WORTHWHILE_RATIO = 20;

    /** So that one pause of the whole process does not pass for a busy machine. */
    private static final long MAX_COUNTED_DELAY_NANOS = 2_000_000;

    /** While they are late, one call in so many is handed off regardless, to see whether they still are. */
    private static final int PROBE_EVERY = 64;

    private static final int SMOOTHING = 32;

    /** Fewer transactions than this have too little to gain from saving a thread switch. */
    private static final int CROWD = 8;

    private final IntSupplier liveTransactions;
    private final AtomicInteger refusals = new AtomicInteger();
    private volatile long meanDelayNanos;
    private volatile long meanCallNanos;

    HandOffs(IntSupplier liveTransactions) {
        this.liveTransactions = liveTransactions;
    }

    boolean areWorthTrying() {
        long delay = meanDelayNanos;
        boolean late = delay > PROMPT_NANOS && delay * WORTHWHILE_RATIO > meanCallNanos;
        return !late || liveTransactions.getAsInt() < CROWD || refusals.incrementAndGet() % PROBE_EVERY == 0;
    }

    void record(long delayNanos, long callNanos) {
        long delay = meanDelayNanos;
        long call = meanCallNanos;
        meanDelayNanos = delay + (Math.min(delayNanos, MAX_COUNTED_DELAY_NANOS) - delay) / SMOOTHING;
        meanCallNanos = call + (callNanos - call) / SMOOTHING;
    }
}
