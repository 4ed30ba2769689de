package dev.maynard.queue.internal.engine;

import dev.maynard.queue.item.Delivery;
import dev.maynard.queue.item.Item;
import java.time.Duration;
import java.util.Optional;

/** Puts and takes that commit together. It belongs to no thread, and serves for one transaction. */
public final class UnitOfWork {
    public void put(String name, Item item) { throw new UnsupportedOperationException(); }

    public Optional<Delivery> take(String name, Selection selection, Duration wait, Cancellation cancellation) { throw new UnsupportedOperationException(); }

    public void commit() { throw new UnsupportedOperationException(); }

    public void rollback() { throw new UnsupportedOperationException(); }
}
