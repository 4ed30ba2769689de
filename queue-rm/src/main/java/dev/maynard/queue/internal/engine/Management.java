package dev.maynard.queue.internal.engine;

import static dev.maynard.queue.internal.engine.QueueEngine.checkedName;
import static java.util.Objects.requireNonNull;

import dev.maynard.queue.internal.format.QueueRecord.QueueDefinition;
import dev.maynard.queue.item.QueueException;
import dev.maynard.queue.item.QueueException.Reason;
import dev.maynard.queue.item.QueuedItem.State;
import dev.maynard.queue.operations.QueueOperations;
import dev.maynard.queue.operations.QueueReport;
import dev.maynard.queue.operations.QueueSet;
import dev.maynard.queue.operations.QueueSettings;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** An operator's calls. Each changes memory and the log under the lock, and waits for the sync outside it. */
final class Management implements QueueOperations {
    /** How many items a purge or a move handles before it lets others have the lock. */
    private static final int ITEMS_PER_TURN = 1000;

    private final QueueEngine engine;

    /** Keeps two changes of settings apart, so that the caller's function need not run under the queues' lock. */
    private final ReentrantLock configuring = new ReentrantLock();

    Management(QueueEngine engine) {
        this.engine = engine;
    }

    @Override
    public List<QueueReport> list() {
        Opening opening = engine.opening();
        long now = opening.clock.epochMillis();
        return opening
                .look(() -> opening.catalog.queues().stream()
                        .map(queue -> queue.report(now))
                        .toList())
                .stream()
                .sorted(Comparator.comparing(QueueReport::name))
                .toList();
    }

    @Override
    public Optional<QueueReport> find(String queue) {
        checkedName(queue);
        Opening opening = engine.opening();
        return opening.look(() -> Optional.ofNullable(opening.catalog.find(queue))
                .map(found -> found.report(opening.clock.epochMillis())));
    }

    @Override
    public Optional<String> problem() {
        return Optional.ofNullable(engine.opening().log.problem()).map(Throwable::getMessage);
    }

    @Override
    public Map<String, QueueSet> sets() {
        Opening opening = engine.opening();
        return opening.look(opening.catalog::sets);
    }

    @Override
    public boolean create(String queue) {
        checkedName(queue);
        Opening opening = engine.opening();
        boolean made = opening.locked(() -> {
            boolean absent = opening.catalog.find(queue) == null;
            opening.catalog.ensure(queue);
            return absent;
        });
        opening.log.forceAppended();
        return made;
    }

    @Override
    public QueueSettings configure(String queue, UnaryOperator<QueueSettings> change) {
        configuring.lock();
        try {
            QueueSettings old = find(queue)
                    .map(QueueReport::settings)
                    .orElse(engine.opening().catalog.defaults());
            QueueSettings settings = requireNonNull(change.apply(old), "The new settings are null.");
            checkedName(settings.errorQueue());
            durably(opening -> opening.catalog.configure(queue, settings));
            return settings;
        } finally {
            configuring.unlock();
        }
    }

    @Override
    public long purge(String queue) {
        Opening opening = engine.opening();
        return sweep(opening, queue, entry -> {
            if (entry.state == State.TAKEN) return false;
            opening.inventory.drop(entry);
            return true;
        });
    }

    @Override
    public long moveBack(String errorQueue) {
        Opening opening = engine.opening();
        return sweep(opening, errorQueue, entry -> {
            if (entry.state == State.TAKEN || entry.state == State.HELD) return false;
            try {
                return opening.inventory.moveBack(entry, opening.clock.epochMillis());
            } catch (QueueException e) {
                if (opening.log.problem() != null) throw e;
                return false; // Its queue was deleted, and cannot be made again.
            }
        });
    }

    /** Offers an action each item that a queue holds now, and counts those for which it says yes. */
    private static long sweep(Opening opening, String name, Predicate<Entry> action) {
        checkedName(name);
        LiveQueue queue = opening.locked(() -> opening.catalog.existing(name));
        long newest = opening.locked(queue::newestId);
        AtomicLong count = new AtomicLong();
        try {
            for (long reached = 0; reached < newest; ) {
                long from = reached;
                reached = opening.locked(() -> {
                    long id = from;
                    for (int i = 0; i < ITEMS_PER_TURN; i++) {
                        Entry entry = queue.nextByAge(id);
                        if (entry == null || entry.id > newest) return newest;
                        id = entry.id;
                        if (action.test(entry)) count.incrementAndGet();
                    }
                    return id;
                });
            }
        } catch (QueueException e) {
            if (count.get() == 0) throw e;
            throw new QueueException(
                    Reason.OUTCOME_UNKNOWN, "The work stopped after at most " + count + " items. " + e.getMessage(), e);
        }
        opening.log.forceAppended();
        return count.get();
    }

    @Override
    public void moveBack(String errorQueue, long itemId) {
        onItem(errorQueue, itemId, (opening, entry) -> {
            if (entry.state == State.HELD) throw Catalog.conflict("Item " + itemId + " is held. Release it first.");
            if (!opening.inventory.moveBack(entry, opening.clock.epochMillis())) {
                throw Catalog.conflict("Item " + itemId + " did not come to '" + errorQueue + "' from another queue.");
            }
        });
    }

    @Override
    public void hold(String queue, long itemId) {
        onItem(queue, itemId, (opening, entry) -> opening.inventory.setHeld(entry, true, opening.clock.epochMillis()));
    }

    @Override
    public void release(String queue, long itemId) {
        onItem(queue, itemId, (opening, entry) -> opening.inventory.setHeld(entry, false, opening.clock.epochMillis()));
    }

    private void onItem(String queue, long id, BiConsumer<Opening, Entry> action) {
        checkedName(queue);
        durably(opening -> {
            Entry entry = opening.catalog.existing(queue).find(id);
            if (entry == null)
                throw new QueueException(Reason.NOT_FOUND, "Queue '" + queue + "' has no item " + id + ".");
            if (entry.state == State.TAKEN) {
                throw Catalog.conflict("A transaction has taken item " + id + ". Try again when it has ended.");
            }
            action.accept(opening, entry);
        });
    }

    @Override
    public void delete(String name) {
        checkedName(name);
        durably(opening -> {
            boolean wasSet = opening.catalog.findSet(name) != null;
            opening.catalog.delete(name);
            if (wasSet) opening.dismissWaiters();
        });
    }

    @Override
    public void stopInsertion(String queue) {
        redefine(queue, definition -> definition.withInsertionStopped(true));
    }

    @Override
    public void startInsertion(String queue) {
        redefine(queue, definition -> definition.withInsertionStopped(false));
    }

    @Override
    public void stopRemoval(String queue) {
        redefine(queue, definition -> definition.withRemovalStopped(true));
    }

    @Override
    public void startRemoval(String queue) {
        redefine(queue, definition -> definition.withRemovalStopped(false));
    }

    @Override
    public void endRedirect(String queue) {
        redefine(queue, definition -> definition.withRedirect(null));
    }

    private void redefine(String name, UnaryOperator<QueueDefinition> change) {
        checkedName(name);
        durably(opening -> {
            LiveQueue queue = opening.catalog.existing(name);
            opening.catalog.define(queue, change.apply(queue.definition));
            opening.inventory.stirred.add(queue);
        });
    }

    @Override
    public void redirect(String queue, String target) {
        checkedName(queue);
        checkedName(target);
        durably(opening -> opening.catalog.redirect(queue, target));
    }

    @Override
    public void defineSet(String name, QueueSet set) {
        checkedName(name);
        requireNonNull(set, "The set is null.").members().keySet().forEach(QueueEngine::checkedName);
        durably(opening -> {
            opening.catalog.defineSet(name, set);
            opening.dismissWaiters();
        });
    }

    private void durably(Consumer<Opening> change) {
        Opening opening = engine.opening();
        opening.update(() -> change.accept(opening));
        opening.log.forceAppended();
    }
}
