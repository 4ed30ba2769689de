package dev.maynard.queue.internal.engine;

import dev.maynard.log.internal.store.Change;
import dev.maynard.queue.internal.format.BranchName;
import dev.maynard.queue.internal.format.QueueCodec;
import dev.maynard.queue.internal.format.QueueRecord;
import dev.maynard.queue.internal.format.QueueRecord.ItemHead;
import dev.maynard.queue.internal.format.QueueRecord.Mark;
import dev.maynard.queue.internal.format.QueueRecord.Prepared;
import dev.maynard.queue.internal.format.QueueRecord.Stage;
import dev.maynard.queue.internal.format.QueueRecord.Uncommitted;
import dev.maynard.queue.internal.format.StoredItem;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueueException;
import dev.maynard.queue.item.QueueException.Reason;
import dev.maynard.queue.item.QueuedItem.State;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * One transaction's puts and takes, and their way to the log. One thread at a time calls it.
 *
 * <pre>
 * step               writes                                                   waits for a sync
 * put                nothing; past 1 MB, the items behind an Uncommitted      no
 * take               a mark that counts the delivery                          no
 * one-phase commit   the items; releases what was taken                       yes
 * prepare            a Prepared, and the items behind it                      yes
 * commit             releases the Prepared and what was taken                 yes
 * rollback           releases what was put; marks what was taken              if it was prepared
 * </pre>
 */
final class Work {
    /** The most puts and takes together. Releasing them all must fit one change. */
    static final int MAX_ITEMS = 100_000;

    final Opening opening;

    /** Keeps a coordinator's and recovery's calls on a prepared branch apart. */
    final ReentrantLock finishing = new ReentrantLock();

    /** The last of these are {@link #unwritten}, and have no id yet. */
    final List<Entry> puts = new ArrayList<>();

    /** Each with the reason that its consumer gave for a failure, if it did. */
    final Map<Entry, @Nullable String> taken = new LinkedHashMap<>();

    /** The taken items whose deliveries a rollback does not count. */
    final Set<Entry> excused = new HashSet<>();

    /** The positions of the records that keep the written puts uncommitted. */
    final List<Long> guards = new ArrayList<>();

    /** The puts that come from another log, where they had these marks. */
    private final Map<Entry, Mark> arrivals = new LinkedHashMap<>();

    private final List<byte[]> unwritten = new ArrayList<>();
    private int unwrittenBytes;

    Work(Opening opening) {
        this.opening = opening;
    }

    boolean isEmpty() {
        return puts.isEmpty() && taken.isEmpty();
    }

    void put(String name, Item item) {
        byte[] body = item.body();
        List<LiveQueue> targets = opening.locked(() -> {
            List<LiveQueue> queues = new ArrayList<>(opening.catalog.behind(name));
            queues.replaceAll(opening.catalog::destinationOf);
            requireRoomFor(queues.size());
            opening.inventory.reserve(queues, body.length);
            return queues;
        });
        long now = opening.clock.epochMillis();
        long availableAt = now + item.delay().toMillis();
        long expiresAt = item.timeToLive().map(life -> now + life.toMillis()).orElse(QueueRecord.NEVER);
        int added = 0;
        try {
            for (LiveQueue queue : targets) {
                ItemHead head = new ItemHead(
                        queue.name,
                        item.priority(),
                        now,
                        availableAt,
                        expiresAt,
                        item.key().orElse(null));
                byte[] record = QueueCodec.encode(head, item.headers(), body);
                if (added == 0) opening.log.requireRoom((long) record.length * targets.size());
                puts.add(new Entry(queue, head));
                unwritten.add(record);
                added++;
                unwrittenBytes += record.length;
                if (unwrittenBytes > opening.limits.unwrittenBytes()) writeEarly();
            }
        } catch (RuntimeException | Error e) {
            // Half a broadcast must never commit.
            if (added > 0) opening.log.fail(e);
            else opening.reflect(() -> targets.forEach(opening.inventory::unreserve));
            throw e;
        }
    }

    /** Puts an item that another node's queues had accepted, as it stood there. The work must go on to vote. Returns its size. */
    int admit(StoredItem item, Mark mark) {
        LiveQueue queue = opening.locked(() -> {
            LiveQueue target = opening.catalog.ensure(mark.queue());
            opening.inventory.requireHeapFor(1);
            opening.inventory.reserve(target);
            return target;
        });
        ItemHead old = item.head();
        ItemHead head =
                new ItemHead(queue.name, old.priority(), old.putAt(), mark.availableAt(), mark.expiresAt(), old.key());
        Entry entry = new Entry(queue, head);
        if (mark.stage() == Stage.HELD) entry.state = State.HELD;
        if (!mark.of(entry.id).equals(entry.firstMark())) arrivals.put(entry, mark);
        byte[] record = QueueCodec.encode(head, item.headers(), item.body());
        puts.add(entry);
        unwritten.add(record);
        unwrittenBytes += record.length;
        if (unwrittenBytes > opening.limits.unwrittenBytes()) writeEarly();
        return record.length;
    }

    /** Only now do they have ids. If this is lost, so is the vote. */
    private void markArrivals() {
        List<byte[]> marks = new ArrayList<>();
        arrivals.forEach((entry, mark) -> marks.add(QueueCodec.encode(mark.of(entry.id))));
        long position = opening.log.force(Change.of(marks));
        for (Entry entry : arrivals.keySet()) entry.mark = position++;
    }

    void requireRoomFor(int more) {
        if (puts.size() + taken.size() + more <= MAX_ITEMS) return;
        throw new QueueException(
                Reason.TOO_LARGE,
                "A transaction can put and take at most " + MAX_ITEMS + " items. Commit it, and begin another.");
    }

    private void writeEarly() {
        long guard = opening.log.appendLazily(behind(QueueCodec.encode(new Uncommitted(unwritten.size()))));
        guards.add(guard);
        written(guard + 1);
    }

    private Change behind(byte[] guard) {
        List<byte[]> records = new ArrayList<>(unwritten.size() + 1);
        records.add(guard);
        records.addAll(unwritten);
        return Change.of(records);
    }

    private void written(long firstPosition) {
        int first = puts.size() - unwritten.size();
        for (int i = 0; i < unwritten.size(); i++) puts.get(first + i).id = firstPosition + i;
        unwritten.clear();
        unwrittenBytes = 0;
    }

    /** Gives a taken item a mark that outlasts the process, in case the item is about to kill it. */
    void mark(Entry entry, Mark mark) {
        entry.mark = opening.log.appendPromptly(QueueLog.marking(entry, mark));
    }

    void prepare(BranchName branch) {
        List<Long> ids = taken.keySet().stream().map(entry -> entry.id).toList();
        long guard = opening.log.force(behind(QueueCodec.encode(new Prepared(branch, unwritten.size(), guards, ids))));
        guards.add(guard);
        written(guard + 1);
        if (!arrivals.isEmpty()) markArrivals();
        opening.prepared.put(branch, this);
    }

    /** In one phase, or after {@link #prepare}. Nothing shows before it is durable. */
    void commit() {
        List<Long> releases = new ArrayList<>(guards);
        for (Entry entry : taken.keySet()) {
            if (entry.rejected) continue;
            releases.add(entry.id);
            if (entry.mark != Entry.NO_MARK) releases.add(entry.mark);
        }
        written(opening.log.force(Change.of(unwritten, unboxed(releases))));
        opening.reflect(() -> {
            long now = opening.clock.epochMillis();
            for (Entry entry : puts) {
                opening.inventory.unreserve(entry.queue);
                opening.inventory.add(entry, entry.state == State.HELD ? State.HELD : entry.restingState(now));
                entry.queue.tally.added++;
            }
            for (Entry entry : taken.keySet()) {
                if (entry.rejected) {
                    opening.inventory.fail(entry, null, "", now);
                } else {
                    opening.inventory.remove(entry);
                    entry.queue.tally.removed++;
                }
            }
        });
    }

    /** The rollback of a branch that has voted. It throws unless that is durable. */
    void rollBackPrepared() {
        opening.log.force(releasingPuts());
        giveBack();
    }

    /** Cannot fail: whatever this leaves unwritten, the next opening does. */
    void rollBack() {
        try {
            if (!guards.isEmpty()) opening.log.appendLazily(releasingPuts());
        } catch (QueueException e) {
            opening.log.fail(e);
        }
        giveBack();
    }

    private Change releasingPuts() {
        List<Long> releases = new ArrayList<>(guards);
        for (Entry entry : puts.subList(0, puts.size() - unwritten.size())) {
            releases.add(entry.id);
            if (entry.mark != Entry.NO_MARK) releases.add(entry.mark);
        }
        return Change.release(unboxed(releases));
    }

    private void giveBack() {
        opening.reflect(() -> {
            long now = opening.clock.epochMillis();
            for (Entry entry : puts) opening.inventory.unreserve(entry.queue);
            taken.forEach((entry, reason) -> {
                if (excused.contains(entry) && !entry.rejected) opening.inventory.excuse(entry, now);
                else opening.inventory.fail(entry, reason, "The transaction that took it rolled back.", now);
            });
        });
        try {
            if (!taken.isEmpty()) opening.log.appendPromptly(Change.NOTHING);
        } catch (QueueException e) {
            opening.log.fail(e);
        }
    }

    private static long[] unboxed(List<Long> positions) {
        long[] array = new long[positions.size()];
        for (int i = 0; i < array.length; i++) array[i] = positions.get(i);
        return array;
    }
}
