package dev.maynard.adapters.internal.pool;

import java.util.concurrent.atomic.AtomicBoolean;

/** One loan from a {@link Pool}. Any thread may end it, and only the first attempt to do so counts. */
public final class Lease<T> {
    private final Pool<T> pool;
    private final Slot<T> slot;
    private final AtomicBoolean ended = new AtomicBoolean();

    final Borrower borrower;
    final Thread thread = Thread.currentThread();
    final long sinceNanos;

    Lease(Pool<T> pool, Slot<T> slot, Borrower borrower, long sinceNanos) {
        this.pool = pool;
        this.slot = slot;
        this.borrower = borrower;
        this.sinceNanos = sinceNanos;
    }

    public T get() {
        return slot.thing;
    }

    /** Returns a thing that is as good as new. */
    public void giveBack() {
        if (ended.compareAndSet(false, true)) pool.giveBack(slot);
    }

    /** Destroys a thing that must not be lent again. */
    public void discard() {
        if (ended.compareAndSet(false, true)) pool.discard(slot);
    }

    /** Says that the thing has lost its server, so that each of its siblings is tested before its next loan. */
    public void reportBroken() {
        pool.noteBreakage();
    }

    /** Ends this loan of a broken thing, and borrows a newly opened one without queueing again. */
    public Lease<T> replace() throws PoolException {
        if (!ended.compareAndSet(false, true)) throw new IllegalStateException("The lease has ended.");
        pool.noteBreakage();
        return pool.replace(slot, borrower);
    }
}
