package dev.maynard.queue.internal.engine;

import dev.maynard.queue.internal.format.QueueRecord.QueueDefinition;
import dev.maynard.queue.internal.format.StoredItem;
import dev.maynard.queue.item.QueuedItem.State;
import java.util.ArrayList;
import java.util.List;

/** Carries queues and their items from one node's log to another's. */
public final class Relocation {
    /** A queue whose name starts like this ends with its node. */
    public static final String TEMPORARY_PREFIX = "jms-temporary-";

    private static final int BATCH_ITEMS = 1000;
    private static final int BATCH_BYTES = 4 * 1024 * 1024;

    private Relocation() {}

    /** Copies the queues and sets whose names the other does not know. */
    public static void copyCatalog(QueueEngine from, QueueEngine to) {
        copyCatalog(from.opening(), to.opening());
        to.opening().log.flush();
    }

    static void copyCatalog(Opening from, Opening to) {
        List<QueueDefinition> queues = from.look(() ->
                from.catalog.queues().stream().map(queue -> queue.definition).toList());
        var sets = from.look(from.catalog::sets);
        to.update(() -> {
            for (QueueDefinition queue : queues) {
                if (isNew(queue.name(), to) && !queue.name().startsWith(TEMPORARY_PREFIX)) {
                    to.catalog.define(to.catalog.ensure(queue.name()), queue);
                }
            }
            sets.forEach((name, set) -> {
                if (isNew(name, to)) to.catalog.defineSet(name, set);
            });
        });
    }

    private static boolean isNew(String name, Opening in) {
        return in.catalog.find(name) == null && in.catalog.findSet(name) == null;
    }

    /** Whether any item is not in a prepared branch's hands. */
    public static boolean canMove(QueueEngine from) {
        Opening opening = from.opening();
        return !opening.locked(() -> oldest(opening, 1)).isEmpty();
    }

    /** Takes the oldest items in one unit and puts them in another, with their counts, holds, delays and failures. */
    public static void moveBatch(UnitOfWork from, UnitOfWork to) {
        from.with(source -> {
            Opening opening = source.opening;
            long bytes = 0;
            for (Entry entry : opening.locked(() -> oldest(opening, BATCH_ITEMS))) {
                if (bytes >= BATCH_BYTES) break;
                if (!opening.locked(() -> take(opening, entry))) continue;
                source.taken.put(entry, null);
                if (entry.queue.name.startsWith(TEMPORARY_PREFIX)) continue;
                StoredItem item = opening.log.readItem(entry.id);
                bytes += to.with(target -> target.admit(item, opening.log.markOf(entry)));
            }
            return bytes;
        });
    }

    /** Returns false if the item has expired since it was chosen. */
    private static boolean take(Opening opening, Entry entry) {
        if (entry.queue.find(entry.id) == null) return false;
        opening.inventory.setState(entry, State.TAKEN);
        return true;
    }

    private static List<Entry> oldest(Opening opening, int most) {
        List<Entry> entries = new ArrayList<>();
        for (LiveQueue queue : opening.catalog.queues()) {
            for (Entry entry = queue.nextByAge(0); entry != null; entry = queue.nextByAge(entry.id)) {
                if (entries.size() == most) return entries;
                if (entry.state != State.TAKEN) entries.add(entry);
            }
        }
        return entries;
    }
}
