package dev.maynard.queue.internal.engine;

import dev.maynard.queue.internal.format.QueueRecord.Mark;
import dev.maynard.queue.internal.format.StoredItem;
import dev.maynard.queue.item.Delivery;
import dev.maynard.queue.item.QueuedItem.State;

/** An item in a consumer's hands. */
final class TakenItem extends ReadItem implements Delivery {
    private final UnitOfWork unit;
    private final Entry entry;

    TakenItem(StoredItem stored, Mark mark, UnitOfWork unit, Entry entry) {
        super(stored, mark, State.TAKEN);
        this.unit = unit;
        this.entry = entry;
    }

    @Override
    public void fail(String reason) {
        unit.fail(entry, reason);
    }

    @Override
    public void reject(String reason) {
        unit.reject(entry, mark, reason);
    }

    @Override
    public void excuse() {
        unit.excuse(entry);
    }
}
