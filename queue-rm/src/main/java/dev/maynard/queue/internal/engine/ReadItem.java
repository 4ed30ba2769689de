package dev.maynard.queue.internal.engine;

import dev.maynard.queue.internal.format.QueueRecord;
import dev.maynard.queue.internal.format.QueueRecord.Mark;
import dev.maynard.queue.internal.format.StoredItem;
import dev.maynard.queue.item.QueuedItem;
import dev.maynard.queue.item.QueuedItem.Failure;
import dev.maynard.queue.item.QueuedItem.State;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;

/** An item's record and its mark, as they were read from the log. */
class ReadItem implements QueuedItem {
    private final StoredItem stored;
    final Mark mark;
    private final State state;

    ReadItem(StoredItem stored, Mark mark, State state) {
        this.stored = stored;
        this.mark = mark;
        this.state = state;
    }

    @Override
    public long id() {
        return mark.item();
    }

    @Override
    public String queue() {
        return mark.queue();
    }

    @Override
    public byte[] body() {
        return stored.body();
    }

    @Override
    public Map<String, String> headers() {
        return stored.headers();
    }

    @Override
    public Optional<String> key() {
        return Optional.ofNullable(stored.head().key());
    }

    @Override
    public int priority() {
        return stored.head().priority();
    }

    @Override
    public Instant putAt() {
        return Instant.ofEpochMilli(stored.head().putAt());
    }

    @Override
    public Instant availableAt() {
        return Instant.ofEpochMilli(mark.availableAt());
    }

    @Override
    public Optional<Instant> expiresAt() {
        long time = mark.expiresAt();
        return time == QueueRecord.NEVER ? Optional.empty() : Optional.of(Instant.ofEpochMilli(time));
    }

    @Override
    public int deliveryCount() {
        return mark.deliveries();
    }

    @Override
    public State state() {
        return state;
    }

    @Override
    public Optional<Failure> failure() {
        return Optional.ofNullable(mark.failure());
    }

    @Override
    public String toString() {
        return "item " + id() + " of queue '" + queue() + "'";
    }
}
