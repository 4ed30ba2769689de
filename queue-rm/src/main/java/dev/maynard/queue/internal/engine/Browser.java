package dev.maynard.queue.internal.engine;

import dev.maynard.queue.internal.format.QueueRecord.Mark;
import dev.maynard.queue.internal.format.StoredItem;
import dev.maynard.queue.item.QueuedItem;
import dev.maynard.queue.item.QueuedItem.State;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A walk over a queue or a set. It holds only its place, and ends even if items are put faster than it reads them. */
final class Browser extends Spliterators.AbstractSpliterator<QueuedItem> {
    private static final long RETRY_NANOS = 50_000;

    private final QueueEngine engine;
    private final String name;
    private final KeyDigest key;
    private final boolean byPriority;
    private final long newestId;

    // The last item shown.
    private int priority = LiveQueue.TOP;
    private long id;

    /** An item as it stood under the lock. */
    private record Sighting(Entry entry, State state, long markPosition, Mark unmarked) {}

    Browser(QueueEngine engine, String name, Selection selection) {
        super(Long.MAX_VALUE, Spliterator.ORDERED | Spliterator.NONNULL);
        this.engine = engine;
        this.name = name;
        this.key = KeyDigest.of(selection.key());
        this.byPriority = selection.byPriority();
        Opening opening = engine.opening();
        this.newestId = opening.locked(() -> queues(opening.catalog, name).stream()
                .mapToLong(LiveQueue::newestId)
                .max()
                .orElse(0));
    }

    @Override
    public boolean tryAdvance(Consumer<? super QueuedItem> action) {
        while (true) {
            Opening opening = engine.opening();
            Sighting next = opening.locked(() -> sightNext(opening.catalog)).orElse(null);
            if (next == null) return false;
            StoredItem stored;
            try {
                stored = opening.log.readItem(next.entry().id);
            } catch (NoSuchElementException removed) {
                pass(next.entry());
                continue;
            }
            Mark mark;
            try {
                long position = next.markPosition();
                mark = position == Entry.NO_MARK ? next.unmarked() : opening.log.readMark(position);
            } catch (NoSuchElementException replaced) {
                // The transaction that has the item is just about to say where its new mark is.
                LockSupport.parkNanos(RETRY_NANOS);
                continue;
            }
            pass(next.entry());
            action.accept(new ReadItem(stored, mark, next.state()));
            return true;
        }
    }

    private void pass(Entry entry) {
        priority = entry.priority;
        id = entry.id;
    }

    private Optional<Sighting> sightNext(Catalog catalog) {
        Entry best = null;
        for (LiveQueue queue : queues(catalog, name)) {
            Entry next = nextIn(queue);
            if (next == null) continue;
            if (best == null || (byPriority ? LiveQueue.urgentFirst(next, best) < 0 : next.id < best.id)) best = next;
        }
        return Optional.ofNullable(best).map(entry -> new Sighting(entry, entry.state, entry.mark, entry.firstMark()));
    }

    private @Nullable Entry nextIn(LiveQueue queue) {
        Entry next = byPriority ? queue.nextByPriority(key, priority, id) : queue.nextByAge(id);
        while (next != null && next.id > newestId) {
            next = byPriority ? queue.nextByPriority(key, next.priority, Long.MAX_VALUE) : null;
        }
        return next;
    }

    /** Looking makes no queue. */
    private static List<LiveQueue> queues(Catalog catalog, String name) {
        return catalog.find(name) == null && catalog.findSet(name) == null ? List.of() : catalog.behind(name);
    }
}
