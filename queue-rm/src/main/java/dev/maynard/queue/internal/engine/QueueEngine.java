package dev.maynard.queue.internal.engine;

import dev.maynard.queue.item.Delivery;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueuedItem;
import dev.maynard.queue.operations.QueueOperations;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;

/** All the queues of one log. */
public final class QueueEngine {
    public static String checkedName(String name) { throw new UnsupportedOperationException(); }

    public UnitOfWork begin() { throw new UnsupportedOperationException(); }

    public void putAlone(String name, Item item) { throw new UnsupportedOperationException(); }

    public Optional<Delivery> takeAlone(String name, Selection selection, Duration wait, Cancellation cancellation) { throw new UnsupportedOperationException(); }

    public Stream<QueuedItem> browse(String name, Selection selection) { throw new UnsupportedOperationException(); }

    public QueueOperations operations() { throw new UnsupportedOperationException(); }
}
