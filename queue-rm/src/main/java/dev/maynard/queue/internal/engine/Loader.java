package dev.maynard.queue.internal.engine;

import dev.maynard.log.internal.store.Change;
import dev.maynard.log.internal.store.Log;
import dev.maynard.queue.internal.format.QueueCodec;
import dev.maynard.queue.internal.format.QueueRecord;
import dev.maynard.queue.internal.format.QueueRecord.ItemHead;
import dev.maynard.queue.internal.format.QueueRecord.Mark;
import dev.maynard.queue.internal.format.QueueRecord.Prepared;
import dev.maynard.queue.internal.format.QueueRecord.QueueDefinition;
import dev.maynard.queue.internal.format.QueueRecord.SetDefinition;
import dev.maynard.queue.internal.format.QueueRecord.Stage;
import dev.maynard.queue.internal.format.QueueRecord.Uncommitted;
import dev.maynard.queue.item.QueuedItem.State;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;

/**
 * Builds an {@link Opening} from its log:
 *
 * <ol>
 *   <li>Read every record, in order. A mark comes after its item, and a guard before the items that it covers.
 *   <li>Release the items of transactions that never voted.
 *   <li>Put the committed items in their queues. Those that a prepared branch has taken stay taken.
 *   <li>Fail each other delivery that was under way, which may move its item to the error queue.
 * </ol>
 */
final class Loader {
    private static final String CUT_SHORT = "The process ended, or its log failed, while the item was being delivered.";

    private final Opening opening;

    /** Every name that a record gives. An item's own record may name a queue that was deleted after it left. */
    private final Map<String, LiveQueue> named = new LinkedHashMap<>();

    /** By id. */
    private final List<Entry> committed = new ArrayList<>();

    private final Map<Long, List<Entry>> guarded = new LinkedHashMap<>();
    private final Map<Long, Prepared> votes = new LinkedHashMap<>();

    private List<Entry> latestGuarded = new ArrayList<>();
    private long lastGuardedPosition;

    private Loader(Opening opening) {
        this.opening = opening;
    }

    static void load(Log log, Opening opening, Map<String, Tally> earlier) throws IOException {
        Loader loader = new Loader(opening);
        log.replay(loader::read);
        loader.named.forEach((name, queue) -> queue.tally = earlier.getOrDefault(name, queue.tally));
        Set<Entry> inDoubt = loader.restoreBranches();
        opening.update(() -> loader.restoreItems(inDoubt));
        log.flush();
    }

    private void read(long position, byte[] bytes) throws IOException {
        QueueRecord record = QueueCodec.decode(bytes);
        if (record instanceof ItemHead head) {
            Entry entry = new Entry(named(head.queue()), head);
            entry.id = position;
            (position <= lastGuardedPosition ? latestGuarded : committed).add(entry);
        } else if (record instanceof Mark mark) {
            apply(mark, position);
        } else if (record instanceof Uncommitted early) {
            guard(position, early.items());
        } else if (record instanceof Prepared vote) {
            guard(position, vote.items());
            votes.put(position, vote);
        } else if (record instanceof QueueDefinition queue) {
            opening.catalog.restore(named(queue.name()), queue, position);
        } else {
            opening.catalog.restore((SetDefinition) record, position);
        }
    }

    private LiveQueue named(String name) {
        return named.computeIfAbsent(name, any -> new LiveQueue(name, opening.catalog.defaults()));
    }

    private void guard(long position, int items) {
        latestGuarded = new ArrayList<>();
        lastGuardedPosition = position + items;
        guarded.put(position, latestGuarded);
    }

    private void apply(Mark mark, long position) throws IOException {
        Entry entry = item(mark.item());
        entry.mark = position;
        entry.queue = named(mark.queue());
        entry.availableAt = mark.availableAt();
        entry.expiresAt = mark.expiresAt();
        entry.rejected = mark.stage() == Stage.REJECTED;
        entry.state = switch (mark.stage()) {
            case RESTING -> State.READY;
            case HELD -> State.HELD;
            case OUT, REJECTED -> State.TAKEN;
        };
    }

    private Entry item(long id) throws IOException {
        int low = 0;
        int high = committed.size() - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            Entry entry = committed.get(middle);
            if (entry.id == id) return entry;
            if (entry.id < id) low = middle + 1;
            else high = middle - 1;
        }
        // An item that comes from another node's log has its mark before it commits.
        for (Map.Entry<Long, List<Entry>> guard : guarded.entrySet()) {
            long index = id - guard.getKey() - 1;
            if (index >= 0 && index < guard.getValue().size())
                return guard.getValue().get((int) index);
        }
        throw missing(id);
    }

    /** Returns the items that prepared branches have taken. */
    private Set<Entry> restoreBranches() throws IOException {
        Set<Entry> inDoubt = new HashSet<>();
        for (Map.Entry<Long, Prepared> vote : votes.entrySet()) {
            Work work = new Work(opening);
            work.guards.addAll(vote.getValue().earlier());
            work.guards.add(vote.getKey());
            for (long guard : work.guards) {
                List<Entry> items = guarded.remove(guard);
                if (items == null) throw missing(guard);
                work.puts.addAll(items);
            }
            for (Entry put : work.puts) opening.inventory.reserve(defined(put.queue));
            for (long id : vote.getValue().taken()) work.taken.put(item(id), null);
            for (Entry taken : work.taken.keySet()) taken.state = State.TAKEN;
            inDoubt.addAll(work.taken.keySet());
            opening.prepared.put(vote.getValue().branch(), work);
        }
        guarded.forEach((guard, items) -> opening.log.appendLazily(Change.release(
                LongStream.rangeClosed(guard, guard + items.size()).toArray())));
        return inDoubt;
    }

    private void restoreItems(Set<Entry> inDoubt) {
        long now = opening.clock.epochMillis();
        List<Entry> cutShort = new ArrayList<>();
        named.values().forEach(LiveQueue::beginLoading);
        for (Entry entry : committed) {
            defined(entry.queue);
            opening.inventory.add(entry, entry.isReady() ? entry.restingState(now) : entry.state);
            if (entry.state == State.TAKEN && !inDoubt.contains(entry)) cutShort.add(entry);
        }
        named.values().forEach(LiveQueue::endLoading);
        for (Entry entry : cutShort) opening.inventory.fail(entry, null, CUT_SHORT, now);
    }

    /** Only a salvaged log can lack the record of a queue that has items. */
    private LiveQueue defined(LiveQueue queue) {
        if (queue.position == 0) opening.catalog.define(queue, queue.definition);
        return queue;
    }

    private static IOException missing(long position) {
        return new IOException("A record in the queues' log refers to record " + position + ", which is not there.");
    }
}
