package dev.maynard.queue.internal.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A sorted set, kept as a list of short sorted arrays. It spends about 6 bytes on an entry where a {@code TreeSet}
 * spends 40, and each item is in up to four. What the order rests on must not change while an entry is in the set.
 */
final class SortedEntries {
    private static final int MAX_RUN = 128;
    private static final int MIN_ROOM = 4;

    private final Comparator<Entry> order;

    /** None is empty. */
    private final List<Run> runs = new ArrayList<>();

    private static final class Run {
        Entry[] entries = new Entry[MIN_ROOM];
        int size;

        Entry last() {
            return entries[size - 1];
        }
    }

    SortedEntries(Comparator<Entry> order) {
        this.order = order;
    }

    void add(Entry entry) {
        int index = Math.min(runReaching(entry), runs.size() - 1);
        if (index < 0) runs.add(++index, new Run());
        Run run = runs.get(index);
        int at = -search(run, entry) - 1;
        if (at < 0) throw new IllegalStateException("Item " + entry.id + " is in the set already.");
        if (run.size == MAX_RUN) {
            // Entries mostly come in order, and then the runs behind them should stay full.
            int kept = at == MAX_RUN ? MAX_RUN : MAX_RUN / 2;
            Run upper = new Run();
            upper.entries = Arrays.copyOfRange(run.entries, kept, Math.max(MAX_RUN, kept + MIN_ROOM));
            upper.size = MAX_RUN - kept;
            Arrays.fill(run.entries, kept, MAX_RUN, null);
            run.size = kept;
            runs.add(index + 1, upper);
            if (at >= kept) {
                run = upper;
                at -= kept;
            }
        }
        if (run.size == run.entries.length) run.entries = Arrays.copyOf(run.entries, 2 * run.size);
        System.arraycopy(run.entries, at, run.entries, at + 1, run.size - at);
        run.entries[at] = entry;
        run.size++;
    }

    void remove(Entry entry) {
        int index = runReaching(entry);
        int at = index == runs.size() ? -1 : search(runs.get(index), entry);
        if (at < 0) throw new IllegalStateException("Item " + entry.id + " is not in the set.");
        Run run = runs.get(index);
        run.size--;
        System.arraycopy(run.entries, at + 1, run.entries, at, run.size - at);
        Arrays.fill(run.entries, run.size, run.size + 1, null);
        if (run.size == 0) {
            runs.remove(index);
        } else if (run.size < run.entries.length / MIN_ROOM) {
            run.entries = Arrays.copyOf(run.entries, run.entries.length / 2);
        }
    }

    @Nullable
    Entry first() {
        return runs.isEmpty() ? null : runs.get(0).entries[0];
    }

    @Nullable
    Entry last() {
        return runs.isEmpty() ? null : runs.get(runs.size() - 1).last();
    }

    /** The first entry that comes after the probe. */
    @Nullable
    Entry after(Entry probe) {
        int index = runReaching(probe);
        if (index == runs.size()) return null;
        Run run = runs.get(index);
        int found = search(run, probe);
        int at = found < 0 ? -found - 1 : found + 1;
        if (at < run.size) return run.entries[at];
        return index + 1 < runs.size() ? runs.get(index + 1).entries[0] : null;
    }

    void clear() {
        runs.clear();
    }

    /** The first run that does not end before an entry, or the number of runs. A queue is busiest at its two ends. */
    private int runReaching(Entry entry) {
        int high = runs.size();
        if (high == 0 || order.compare(runs.get(0).last(), entry) >= 0) return 0;
        if (order.compare(runs.get(high - 1).last(), entry) < 0) return high;
        int low = 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (order.compare(runs.get(middle).last(), entry) < 0) low = middle + 1;
            else high = middle;
        }
        return low;
    }

    private int search(Run run, Entry entry) {
        if (run.size == 0 || order.compare(run.last(), entry) < 0) return -run.size - 1;
        return Arrays.binarySearch(run.entries, 0, run.size, entry, order);
    }
}
