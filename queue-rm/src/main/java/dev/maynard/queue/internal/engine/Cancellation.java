package dev.maynard.queue.internal.engine;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Lets another thread end takes. Once it is cancelled, each take that is given it returns empty, now and later. */
public final class Cancellation {
    private final Set<Runnable> wakers = ConcurrentHashMap.newKeySet(1);
    private volatile boolean cancelled;

    public void cancel() {
        cancelled = true;
        wakers.forEach(Runnable::run);
    }

    public boolean isCancelled() {
        return cancelled;
    }

    /** The taker looks at {@link #isCancelled} after this, so one of the two threads always sees the other. */
    void watch(Runnable waker) {
        wakers.add(waker);
    }

    void unwatch(Runnable waker) {
        wakers.remove(waker);
    }
}
