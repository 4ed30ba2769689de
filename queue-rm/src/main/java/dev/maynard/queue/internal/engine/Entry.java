package dev.maynard.queue.internal.engine;

import dev.maynard.queue.internal.format.QueueRecord;
import dev.maynard.queue.internal.format.QueueRecord.ItemHead;
import dev.maynard.queue.internal.format.QueueRecord.Mark;
import dev.maynard.queue.internal.format.QueueRecord.Stage;
import dev.maynard.queue.item.QueuedItem.State;

/**
 * What memory holds of one item. There may be millions, so it has only what decides the order. The {@link Inventory}
 * changes it under the lock, except that a transaction may mark the items that it has taken.
 */
final class Entry {
    static final long NO_MARK = 0;

    /** The position of its record, once that is written. */
    long id;

    final long putAt;
    long availableAt;
    long expiresAt;

    // The halves of a KeyDigest, which would take 20 more bytes as an object.
    final long keyHigh;
    final long keyLow;

    final byte priority;

    LiveQueue queue;
    State state = State.READY;

    /** The position of its mark. Volatile for browsers, who read the marks of taken items too. */
    volatile long mark = NO_MARK;

    /** Whether the transaction that has it has rejected it. */
    boolean rejected;

    Entry(LiveQueue queue, ItemHead head) {
        this(queue, KeyDigest.of(head.key()), head.priority(), head.putAt());
        this.availableAt = head.availableAt();
        this.expiresAt = head.expiresAt();
    }

    private Entry(LiveQueue queue, KeyDigest key, int priority, long putAt) {
        this.queue = queue;
        this.keyHigh = key.high();
        this.keyLow = key.low();
        this.priority = (byte) priority;
        this.putAt = putAt;
    }

    /** A place to search from. */
    static Entry probe(LiveQueue queue, KeyDigest key, boolean ready, int priority, long id) {
        Entry probe = new Entry(queue, key, priority, 0);
        probe.state = ready ? State.READY : State.HELD;
        probe.id = id;
        return probe;
    }

    boolean isReady() {
        return state == State.READY;
    }

    boolean hasKey() {
        return !hasKey(KeyDigest.NONE);
    }

    boolean hasKey(KeyDigest key) {
        return keyHigh == key.high() && keyLow == key.low();
    }

    /** When time alone will change it. */
    long dueAt() {
        return switch (state) {
            case READY -> expiresAt;
            case DELAYED -> Math.min(availableAt, expiresAt);
            case HELD, TAKEN -> QueueRecord.NEVER;
        };
    }

    /** Its state if nobody has it. A clock that is set back must not delay an item that never had a delay. */
    State restingState(long now) {
        return availableAt > now && availableAt > putAt ? State.DELAYED : State.READY;
    }

    /** The mark that an item without one would have. */
    Mark firstMark() {
        return new Mark(id, queue.name, Stage.RESTING, 0, availableAt, expiresAt, null, null);
    }
}
