package dev.maynard.queue.internal.format;

import dev.maynard.queue.item.QueuedItem.Failure;
import dev.maynard.queue.operations.QueueSet;
import dev.maynard.queue.operations.QueueSettings;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A record in the queues' log. An item's body is written once, and its position is the item's id. All that happens to
 * it afterwards is in its one {@link Mark}, until a commit releases both. Times are milliseconds since the epoch.
 */
public sealed interface QueueRecord {
    /** The time at which an item without a time to live expires. */
    long NEVER = Long.MAX_VALUE;

    /** An item as it was put, without its headers and body. It is committed unless a record before it says otherwise. */
    record ItemHead(
            String queue,
            int priority,
            long putAt,
            long availableAt,
            long expiresAt,
            @Nullable String key) implements QueueRecord {}

    /**
     * How an item stands now. It overrides the item's own record, and a new one releases the last.
     *
     * @param origin the queue from which the item first went to an error queue
     */
    record Mark(
            long item,
            String queue,
            Stage stage,
            int deliveries,
            long availableAt,
            long expiresAt,
            @Nullable String origin,
            @Nullable Failure failure)
            implements QueueRecord {
        public Mark of(long otherItem) {
            return new Mark(otherItem, queue, stage, deliveries, availableAt, expiresAt, origin, failure);
        }

        public Mark at(Stage next) {
            return new Mark(item, queue, next, deliveries, availableAt, expiresAt, origin, failure);
        }

        public Mark delivered() {
            int count = deliveries == Integer.MAX_VALUE ? deliveries : deliveries + 1;
            return new Mark(item, queue, Stage.OUT, count, availableAt, expiresAt, origin, failure);
        }

        public Mark undelivered() {
            return new Mark(item, queue, Stage.RESTING, deliveries - 1, availableAt, expiresAt, origin, failure);
        }

        public Mark failed(String reason, long now) {
            Failure latest = new Failure(queue, reason, deliveries, Instant.ofEpochMilli(now));
            return new Mark(item, queue, stage, deliveries, availableAt, expiresAt, origin, latest);
        }

        public Mark restingUntil(long time) {
            return new Mark(item, queue, Stage.RESTING, deliveries, time, expiresAt, origin, failure);
        }

        /** In another queue the count starts again, and the item is there at once and for good. */
        public Mark movedTo(String target, @Nullable String from, long now) {
            return new Mark(item, target, Stage.RESTING, 0, Math.min(availableAt, now), NEVER, from, failure);
        }
    }

    /** What a mark says is being done with its item. The order is part of the format. */
    enum Stage {
        RESTING,
        HELD,
        /** It has been handed to a consumer. If no prepared branch names it at an opening, that delivery failed. */
        OUT,
        /** The same, and it is bound for the error queue. */
        REJECTED
    }

    /** The next records are items that a large transaction wrote early. Releasing this record commits them. */
    record Uncommitted(int items) implements QueueRecord {}

    /**
     * A branch that has voted yes. Releasing this record ends it.
     *
     * @param items how many of the next records are its items
     * @param earlier the positions of its {@link Uncommitted} records
     * @param taken the ids of the items that it has taken
     */
    record Prepared(BranchName branch, int items, List<Long> earlier, List<Long> taken) implements QueueRecord {}

    /**
     * A queue.
     *
     * @param settings null if it follows the manager's defaults
     */
    record QueueDefinition(
            String name,
            @Nullable QueueSettings settings,
            boolean insertionStopped,
            boolean removalStopped,
            @Nullable String redirect)
            implements QueueRecord {
        public static QueueDefinition plain(String name) {
            return new QueueDefinition(name, null, false, false, null);
        }

        public QueueDefinition withSettings(QueueSettings own) {
            return new QueueDefinition(name, own, insertionStopped, removalStopped, redirect);
        }

        public QueueDefinition withInsertionStopped(boolean stopped) {
            return new QueueDefinition(name, settings, stopped, removalStopped, redirect);
        }

        public QueueDefinition withRemovalStopped(boolean stopped) {
            return new QueueDefinition(name, settings, insertionStopped, stopped, redirect);
        }

        public QueueDefinition withRedirect(@Nullable String target) {
            return new QueueDefinition(name, settings, insertionStopped, removalStopped, target);
        }
    }

    /** A queue set. */
    record SetDefinition(String name, QueueSet set) implements QueueRecord {}
}
