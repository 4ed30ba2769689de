package dev.maynard.adapters.internal.pool;

import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** A pooled thing and its history. The plain fields belong to whoever took the slot from the idle list. */
final class Slot<T> {
    final T thing;
    private final long openedNanos = System.nanoTime();
    private final long lifetimeNanos;

    long idleSinceNanos = openedNanos;
    /** The pool's count of breakages when this thing was last known to be alive. */
    long breakagesSeen;

    volatile @Nullable Lease<T> lease;

    Slot(T thing, PoolSettings settings, long breakagesSeen) {
        this.thing = thing;
        this.breakagesSeen = breakagesSeen;
        long limit = settings.maxLifetime().toNanos();
        // Things opened together should not all expire together.
        lifetimeNanos = limit == 0
                ? Long.MAX_VALUE
                : limit - ThreadLocalRandom.current().nextLong(limit / 20 + 1);
    }

    boolean hasExpired(long nowNanos) {
        return nowNanos - openedNanos >= lifetimeNanos;
    }
}
