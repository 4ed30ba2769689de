package dev.maynard.queue.internal.engine;

import dev.maynard.log.internal.store.Change;
import dev.maynard.queue.internal.format.QueueRecord;
import dev.maynard.queue.internal.format.QueueRecord.Mark;
import dev.maynard.queue.internal.format.QueueRecord.Stage;
import dev.maynard.queue.item.QueueException;
import dev.maynard.queue.item.QueueException.Reason;
import dev.maynard.queue.item.QueuedItem.State;
import dev.maynard.queue.operations.QueueSettings;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The committed items of all queues, and each step in their lives. The lock guards it.
 *
 * <pre>
 * from             event                          to
 * (a put)          commit                         READY, or DELAYED
 * DELAYED          its time comes                 READY
 * READY            take                           TAKEN
 * TAKEN            commit                         gone
 * TAKEN            rollback, or a crash           READY, or DELAYED with a back-off
 * TAKEN            the same at the limit; reject  READY in the error queue
 * TAKEN            rollback, once excused         READY
 * READY, DELAYED   expiry                         gone, or READY in the error queue
 * READY, DELAYED   hold                           HELD, until it is released
 * </pre>
 *
 * The steps that no transaction makes are appended lazily, and shown at once. That is safe because the log keeps its
 * order: whatever is later committed on the strength of such a step makes the step durable too.
 */
final class Inventory {
    private static final int MAX_DOUBLINGS = 27;

    private final QueueLog log;
    private final Catalog catalog;
    private final long maxItems;

    /** The items that time alone will change. */
    private final SortedEntries timers = new SortedEntries(
            (a, b) -> a.dueAt() != b.dueAt() ? Long.compare(a.dueAt(), b.dueAt()) : Long.compare(a.id, b.id));

    /** Queues that have both waiters and a newly ready item. */
    final Set<LiveQueue> stirred = new LinkedHashSet<>();

    /** Committed and reserved. */
    private long items;

    Inventory(QueueLog log, Catalog catalog, long maxItems) {
        this.log = log;
        this.catalog = catalog;
        this.maxItems = maxItems;
    }

    /** Makes room for one item in each of some queues, or refuses it for all. A queue may be named twice. */
    void reserve(List<LiveQueue> queues, int bodyBytes) {
        requireHeapFor(queues.size());
        for (int i = 0; i < queues.size(); i++) {
            QueueException refusal = refusal(queues.get(i), bodyBytes);
            if (refusal != null) {
                queues.subList(0, i).forEach(this::unreserve);
                throw refusal;
            }
            reserve(queues.get(i));
        }
    }

    void requireHeapFor(int more) {
        if (items + more <= maxItems) return;
        throw new QueueException(
                Reason.FULL,
                "The queues hold " + items + " items, which is all that this heap has room for."
                        + " Take or purge items, or raise -Xmx.");
    }

    boolean isEmpty() {
        return items == 0;
    }

    private static @Nullable QueueException refusal(LiveQueue queue, int bodyBytes) {
        if (bodyBytes > queue.settings.maxBodyBytes()) {
            return new QueueException(
                    Reason.TOO_LARGE,
                    "A body of " + bodyBytes + " bytes is over the maxBodyBytes of queue '" + queue.name
                            + "', which is " + queue.settings.maxBodyBytes() + ".");
        }
        if (queue.depth() + queue.reserved < queue.settings.maxDepth()) return null;
        return new QueueException(
                Reason.FULL,
                "Queue '" + queue.name + "' is full: its maxDepth is " + queue.settings.maxDepth()
                        + ". Take items from it, or raise that.");
    }

    void reserve(LiveQueue queue) {
        queue.reserved++;
        items++;
    }

    void unreserve(LiveQueue queue) {
        queue.reserved--;
        items--;
    }

    void add(Entry entry, State state) {
        entry.state = state;
        entry.queue.add(entry);
        items++;
        watch(entry);
    }

    void remove(Entry entry) {
        unwatch(entry);
        items--;
        entry.queue.remove(entry);
    }

    void setState(Entry entry, State state) {
        unwatch(entry);
        entry.queue.setState(entry, state);
        watch(entry);
    }

    private void watch(Entry entry) {
        if (entry.dueAt() != QueueRecord.NEVER) timers.add(entry);
        if (entry.isReady() && !entry.queue.waiters.isEmpty()) stirred.add(entry.queue);
    }

    private void unwatch(Entry entry) {
        if (entry.dueAt() != QueueRecord.NEVER) timers.remove(entry);
    }

    long nextDue() {
        Entry first = timers.first();
        return first == null ? QueueRecord.NEVER : first.dueAt();
    }

    /** Ends the delays and the lives whose time has come. */
    void advance(long now) {
        for (Entry due = timers.first(); due != null && due.dueAt() <= now; due = timers.first()) {
            if (due.expiresAt > now) {
                setState(due, State.READY);
                continue;
            }
            due.queue.tally.expired++;
            if (due.queue.settings.keepsExpired()) {
                sendToErrorQueue(due, log.markOf(due).failed("It expired before it was taken.", now), now);
            } else {
                drop(due);
            }
        }
    }

    /**
     * Ends a delivery that did not remove its item.
     *
     * @param reason what the consumer said, if anything
     * @param otherwise the reason to give if it said nothing
     */
    void fail(Entry entry, @Nullable String reason, String otherwise, long now) {
        Mark mark = log.markOf(entry);
        if (mark.stage() == Stage.RESTING || mark.stage() == Stage.HELD) {
            // It was on its way to another node's log, and no consumer has seen it.
            setState(entry, mark.stage() == Stage.HELD ? State.HELD : entry.restingState(now));
            return;
        }
        LiveQueue queue = entry.queue;
        queue.tally.rolledBack++;
        boolean rejected = mark.stage() == Stage.REJECTED;
        // In an error queue, why the item is there says more than that somebody looked at it and rolled back.
        if (!rejected && (reason != null || mark.origin() == null)) {
            mark = mark.failed(reason == null ? otherwise : reason, now);
        }
        boolean spent = rejected || mark.deliveries() >= queue.settings.maxDeliveries();
        if (spent && !catalog.errorQueueOf(queue).equals(queue)) {
            sendToErrorQueue(entry, mark, now);
        } else {
            long pause = backOff(queue.settings, mark.deliveries());
            remark(entry, mark.restingUntil(pause == 0 ? mark.availableAt() : now + pause), now);
        }
    }

    /** Ends a delivery as if it had not begun. */
    void excuse(Entry entry, long now) {
        entry.queue.tally.rolledBack++;
        remark(entry, log.markOf(entry).undelivered(), now);
    }

    private static long backOff(QueueSettings settings, int failures) {
        long first = settings.backOff().toMillis();
        long doubled = first << Math.max(0, Math.min(failures - 1, MAX_DOUBLINGS));
        return Math.max(first, Math.min(doubled, settings.maxBackOff().toMillis()));
    }

    private void sendToErrorQueue(Entry entry, Mark mark, long now) {
        LiveQueue errors = catalog.errorQueueOf(entry.queue);
        boolean stays = errors.equals(entry.queue);
        if (!stays) entry.queue.tally.failed++;
        String origin = stays || mark.origin() != null ? mark.origin() : entry.queue.name;
        remark(entry, mark.movedTo(errors.name, origin, now), now);
    }

    /** Returns false if the item did not come from another queue. */
    boolean moveBack(Entry entry, long now) {
        Mark mark = log.markOf(entry);
        String origin = mark.origin();
        if (origin == null) return false;
        remark(entry, mark.movedTo(origin, null, now), now);
        return true;
    }

    void setHeld(Entry entry, boolean held, long now) {
        remark(entry, log.markOf(entry).at(held ? Stage.HELD : Stage.RESTING), now);
    }

    private void remark(Entry entry, Mark mark, long now) {
        LiveQueue queue = catalog.ensure(mark.queue());
        entry.mark = log.appendLazily(QueueLog.marking(entry, mark));
        remove(entry);
        entry.queue = queue;
        entry.availableAt = mark.availableAt();
        entry.expiresAt = mark.expiresAt();
        entry.rejected = false;
        add(entry, mark.stage() == Stage.HELD ? State.HELD : entry.restingState(now));
    }

    void drop(Entry entry) {
        long mark = entry.mark;
        log.appendLazily(mark == Entry.NO_MARK ? Change.release(entry.id) : Change.release(entry.id, mark));
        remove(entry);
    }

    /** Frees the memory that the next opening needs. */
    void discard() {
        timers.clear();
        catalog.queues().forEach(LiveQueue::discardItems);
    }
}
