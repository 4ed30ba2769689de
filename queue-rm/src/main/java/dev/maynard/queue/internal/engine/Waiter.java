package dev.maynard.queue.internal.engine;

import dev.maynard.queue.operations.QueueSet;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A take. If it has to wait it stands in line at each of its queues, and whoever makes an item ready hands that over. */
final class Waiter {
    /** False if it only wants to know that there is an item. */
    final boolean takes;

    private final Thread thread = Thread.currentThread();
    private final List<LiveQueue> queues;
    private final @Nullable QueueSet set;
    private final KeyDigest key;
    private final boolean byPriority;

    /** Set, after {@link #handed}, by whoever takes it out of line. */
    private volatile boolean served;

    private @Nullable Entry handed;

    Waiter(List<LiveQueue> queues, @Nullable QueueSet set, KeyDigest key, boolean byPriority, boolean takes) {
        this.takes = takes;
        this.queues = queues;
        this.set = set;
        this.key = key;
        this.byPriority = byPriority;
    }

    /** The ready item with the highest score, and of equals the oldest. */
    @Nullable
    Entry choose() {
        boolean itemsWeigh = byPriority && (set == null || set.itemWeight() > 0);
        Entry best = null;
        long bestScore = -1;
        for (LiveQueue queue : queues) {
            Entry first = queue.offers() ? queue.firstReady(key, itemsWeigh) : null;
            if (first == null) continue;
            long score = scoreOf(first);
            if (best == null || score > bestScore || (score == bestScore && first.id < best.id)) {
                best = first;
                bestScore = score;
            }
        }
        return best;
    }

    private long scoreOf(Entry entry) {
        if (set == null || !byPriority) return 0;
        long queuePriority = set.members().getOrDefault(entry.queue.name, 0);
        return set.queueWeight() * queuePriority + (long) set.itemWeight() * entry.priority;
    }

    void standInLine() {
        for (LiveQueue queue : queues) queue.waiters.add(this);
    }

    void leaveLine() {
        for (LiveQueue queue : queues) queue.waiters.remove(this);
    }

    /** Ends the wait with the item that was chosen for it, or with none, so that the take looks again. */
    void serve(@Nullable Entry entry) {
        leaveLine();
        handed = entry;
        served = true;
        if (!thread.equals(Thread.currentThread())) wake();
    }

    void wake() {
        LockSupport.unpark(thread);
    }

    boolean isServed() {
        return served;
    }

    @Nullable
    Entry handed() {
        return handed;
    }
}
