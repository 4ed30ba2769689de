package dev.maynard.queue;

import dev.maynard.queue.internal.engine.Cancellation;
import dev.maynard.queue.internal.engine.QueueEngine;
import dev.maynard.queue.internal.engine.Selection;
import dev.maynard.queue.internal.engine.UnitOfWork;
import dev.maynard.queue.item.Delivery;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueueException;
import dev.maynard.queue.item.QueuedItem;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A queue, or a queue set, by its name. Safe for many threads.
 *
 * <p>Puts and takes join the caller's transaction. Outside one, each commits alone before it returns. A take passes
 * over the items that other transactions have taken, and sees no uncommitted put, not even its own transaction's. A
 * refusal is a {@link QueueException}.
 */
public final class RecoverableQueue {
    private final QueueEngine engine;
    private final Supplier<@Nullable UnitOfWork> transaction;
    private final String name;

    RecoverableQueue(QueueEngine engine, Supplier<@Nullable UnitOfWork> transaction, String name) {
        this.engine = engine;
        this.transaction = transaction;
        this.name = QueueEngine.checkedName(name);
    }

    public String name() {
        return name;
    }

    /** Adds an item. A set adds a copy to each member, or refuses it for all. */
    public void put(Item item) {
        UnitOfWork joined = transaction.get();
        if (joined == null) engine.putAlone(name, item);
        else joined.put(name, item);
    }

    /**
     * Takes the item of the highest priority, and of equals the oldest. A set goes by its weights.
     *
     * @param wait how long to wait for one; zero not to wait
     */
    public Optional<Delivery> take(Duration wait) {
        return take(Selection.BY_PRIORITY, wait);
    }

    /** Takes the oldest item, whatever its priority. */
    public Optional<Delivery> takeOldest(Duration wait) {
        return take(Selection.OLDEST, wait);
    }

    /** Like {@link #take}, among the items that have this key. */
    public Optional<Delivery> takeByKey(String key, Duration wait) {
        return take(Selection.byKey(key), wait);
    }

    /**
     * Waits until a take would find an item, and says whether one came. It takes nothing and is no part of a
     * transaction, so an idle consumer need not keep one open. Another consumer may still get the item first.
     */
    public boolean awaitItem(Duration wait) {
        return engine.awaitItem(name, wait);
    }

    /** The committed items in any state, oldest first. Each is read as the stream reaches it, and nothing is locked. */
    public Stream<QueuedItem> browse() {
        return engine.browse(name, Selection.OLDEST);
    }

    /** The committed items that have this key, by priority and then age. */
    public Stream<QueuedItem> browseByKey(String key) {
        return engine.browse(name, Selection.byKey(key));
    }

    private Optional<Delivery> take(Selection selection, Duration wait) {
        UnitOfWork joined = transaction.get();
        return joined == null
                ? engine.takeAlone(name, selection, wait, new Cancellation())
                : joined.take(name, selection, wait, new Cancellation());
    }

    @Override
    public String toString() {
        return name;
    }
}
