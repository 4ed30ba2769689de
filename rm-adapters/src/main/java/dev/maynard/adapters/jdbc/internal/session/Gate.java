package dev.maynard.adapters.jdbc.internal.session;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/** Counts the calls that are inside a connection. Once shut it admits none, for good. */
final class Gate {
    private static final int SHUT = Integer.MIN_VALUE;

    /** The sign bit says shut; the other bits count the calls inside. */
    private final AtomicInteger state = new AtomicInteger();

    private final CompletableFuture<Boolean> emptied = new CompletableFuture<>();

    boolean tryEnter() {
        for (int seen = state.get(); seen >= 0; seen = state.get()) {
            if (state.compareAndSet(seen, seen + 1)) return true;
        }
        return false;
    }

    void leave() {
        if (state.decrementAndGet() == SHUT) emptied.complete(true);
    }

    boolean isShut() {
        return state.get() < 0;
    }

    void shut() {
        if (state.getAndUpdate(seen -> seen | SHUT) == 0) emptied.complete(true);
    }

    /** Ends when the gate is shut and the last call has left. */
    CompletableFuture<Boolean> emptied() {
        return emptied;
    }
}
