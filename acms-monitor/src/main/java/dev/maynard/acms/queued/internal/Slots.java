package dev.maynard.acms.queued.internal;

import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The requests that one lane has in hand, and every wait of its threads. Stopping ends them all. */
final class Slots {
    static final Duration FOR_EVER = Duration.ofDays(36_500);

    private final Set<String> held = new HashSet<>();
    private long changes;
    private boolean stopped;

    /** The one thread that may be interrupted, because it only waits. A database may take an interrupt badly. */
    private @Nullable Thread listener;

    /** Goes up whenever there may be something new to do. */
    synchronized long changes() {
        return changes;
    }

    synchronized void changed() {
        changes++;
        notifyAll();
    }

    synchronized boolean hold(String request) {
        return held.add(request);
    }

    synchronized void free(String request) {
        held.remove(request);
        changed();
    }

    synchronized boolean isStopped() {
        return stopped;
    }

    synchronized void stop() {
        stopped = true;
        notifyAll();
        if (listener != null) listener.interrupt();
    }

    /** Returns false if the lane has stopped. */
    boolean awaitFewerThan(int count) {
        return await(() -> held.size() < count, FOR_EVER);
    }

    void awaitChange(long seen, Duration limit) {
        await(() -> changes != seen, limit);
    }

    void rest(Duration time) {
        await(() -> false, time);
    }

    /**
     * Waits for more to do. With nothing in hand that is a wait on the queue, which also hears of an operator's changes.
     * The queue cannot tell a request in hand from a new one, so otherwise it lasts until a change is announced.
     */
    void awaitWork(long seen, Runnable waitOnQueue) {
        synchronized (this) {
            if (stopped || changes != seen || !held.isEmpty()) {
                awaitChange(seen, FOR_EVER);
                return;
            }
            listener = Thread.currentThread();
        }
        try {
            waitOnQueue.run();
        } finally {
            synchronized (this) {
                listener = null;
            }
        }
    }

    private synchronized boolean await(BooleanSupplier condition, Duration limit) {
        long due = System.nanoTime() + limit.toNanos();
        try {
            while (!stopped && !condition.getAsBoolean() && due - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, due - System.nanoTime());
            }
        } catch (InterruptedException e) {
            // Only stopping ends a lane, and its flag is the one that counts.
        }
        return !stopped;
    }
}
