package dev.maynard.queue.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.maynard.queue.internal.format.QueueRecord.QueueDefinition;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueuedItem.State;
import dev.maynard.queue.operations.QueueReport;
import dev.maynard.queue.operations.QueueSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One queue in memory: its committed items in each order that a take or a browse may want. The lock guards it. */
final class LiveQueue {
    /** Above every priority, so that a probe with it comes before all entries. */
    static final int TOP = Item.MAX_PRIORITY + 1;

    final String name;
    final Set<Waiter> waiters = new LinkedHashSet<>();

    QueueDefinition definition;

    /** The position of the definition's record, or 0 while it has none. */
    long position;

    QueueSettings settings;
    Tally tally = new Tally();

    /** Puts that have been accepted, and whose transactions have not ended. */
    long reserved;

    private final SortedEntries byAge = new SortedEntries((a, b) -> Long.compare(a.id, b.id));
    private final SortedEntries byUrgency = new SortedEntries(LiveQueue::readyFirst);
    private final SortedEntries byKey = new SortedEntries(LiveQueue::keyFirst);

    /** While the log is being loaded, the entries that wait to enter {@link #byKey}. */
    private @Nullable List<Entry> unindexed;

    private long depth;
    private long delayed;
    private long held;
    private long taken;
    private long oldestWhenDiscarded;

    LiveQueue(String name, QueueSettings defaults) {
        this.name = name;
        this.definition = QueueDefinition.plain(name);
        this.settings = defaults;
    }

    static int urgentFirst(Entry a, Entry b) {
        return a.priority != b.priority ? Integer.compare(b.priority, a.priority) : Long.compare(a.id, b.id);
    }

    private static int readyFirst(Entry a, Entry b) {
        return a.isReady() != b.isReady() ? Boolean.compare(b.isReady(), a.isReady()) : urgentFirst(a, b);
    }

    private static int keyFirst(Entry a, Entry b) {
        if (a.keyHigh != b.keyHigh) return Long.compare(a.keyHigh, b.keyHigh);
        return a.keyLow != b.keyLow ? Long.compare(a.keyLow, b.keyLow) : readyFirst(a, b);
    }

    /** Nothing but {@link #add} may be called until {@link #endLoading}. */
    void beginLoading() {
        unindexed = new ArrayList<>();
    }

    /** Enters the keys in about their own order. In the order of their items, each would cost a dozen cache misses. */
    void endLoading() {
        List<Entry> entries = requireNonNull(unindexed);
        unindexed = null;
        long[] order = new long[entries.size()];
        Arrays.setAll(order, i -> (entries.get(i).keyHigh & 0xFFFF_FFFF_0000_0000L) | i);
        Arrays.sort(order);
        for (long place : order) byKey.add(entries.get((int) place));
    }

    void add(Entry entry) {
        byAge.add(entry);
        depth++;
        file(entry);
    }

    void remove(Entry entry) {
        unfile(entry);
        depth--;
        byAge.remove(entry);
    }

    void setState(Entry entry, State state) {
        unfile(entry);
        entry.state = state;
        file(entry);
    }

    private void file(Entry entry) {
        byUrgency.add(entry);
        if (entry.hasKey() && unindexed != null) unindexed.add(entry);
        else if (entry.hasKey()) byKey.add(entry);
        count(entry.state, 1);
    }

    private void unfile(Entry entry) {
        byUrgency.remove(entry);
        if (entry.hasKey()) byKey.remove(entry);
        count(entry.state, -1);
    }

    private void count(State state, int change) {
        switch (state) {
            case DELAYED -> delayed += change;
            case HELD -> held += change;
            case TAKEN -> taken += change;
            case READY -> {}
        }
    }

    long depth() {
        return depth;
    }

    /** Whether a take could find something here. */
    boolean offers() {
        return depth > delayed + held + taken && !definition.removalStopped();
    }

    /** The ready item that a take should get, of one key or of any. */
    @Nullable
    Entry firstReady(KeyDigest key, boolean byPriority) {
        Entry first = after(key, true, TOP, 0);
        if (byPriority) return first;
        for (Entry next = first; next != null; next = after(key, true, next.priority, Long.MAX_VALUE)) {
            if (first == null || next.id < first.id) first = next;
        }
        return first;
    }

    /** The next item by priority and then age, in any state. */
    @Nullable
    Entry nextByPriority(KeyDigest key, int priority, long id) {
        Entry ready = after(key, true, priority, id);
        Entry other = after(key, false, priority, id);
        return ready == null || (other != null && urgentFirst(other, ready) < 0) ? other : ready;
    }

    private @Nullable Entry after(KeyDigest key, boolean ready, int priority, long id) {
        boolean any = key.equals(KeyDigest.NONE);
        Entry next = (any ? byUrgency : byKey).after(Entry.probe(this, key, ready, priority, id));
        return next != null && next.isReady() == ready && (any || next.hasKey(key)) ? next : null;
    }

    /** The next item by age, in any state. */
    @Nullable
    Entry nextByAge(long id) {
        return byAge.after(Entry.probe(this, KeyDigest.NONE, true, 0, id));
    }

    @Nullable
    Entry find(long id) {
        Entry entry = nextByAge(id - 1);
        return entry != null && entry.id == id ? entry : null;
    }

    /** The id of its youngest item, or 0. */
    long newestId() {
        Entry newest = byAge.last();
        return newest == null ? 0 : newest.id;
    }

    /** Lets go of the items, and keeps what a report needs. */
    void discardItems() {
        oldestWhenDiscarded = oldestPutAt();
        byAge.clear();
        byUrgency.clear();
        byKey.clear();
    }

    private long oldestPutAt() {
        Entry oldest = byAge.first();
        return oldest == null ? oldestWhenDiscarded : oldest.putAt;
    }

    QueueReport report(long now) {
        Duration age = Duration.ofMillis(depth == 0 ? 0 : Math.max(0, now - oldestPutAt()));
        List<String> alerts = new ArrayList<>();
        if (settings.alertDepth() > 0 && depth >= settings.alertDepth()) {
            alerts.add("Queue '" + name + "' holds " + depth + " items, and its alert is set at "
                    + settings.alertDepth() + ".");
        }
        if (!settings.alertAge().isZero() && age.compareTo(settings.alertAge()) >= 0) {
            alerts.add("The oldest item of queue '" + name + "' is " + inWords(age) + " old, and its alert is set at "
                    + inWords(settings.alertAge()) + ".");
        }
        return new QueueReport(
                name,
                depth,
                depth - delayed - held - taken,
                delayed,
                held,
                taken,
                age,
                waiters.size(),
                definition.insertionStopped(),
                definition.removalStopped(),
                definition.redirect(),
                settings,
                List.copyOf(alerts),
                tally.totals());
    }

    private static String inWords(Duration time) {
        return time.toSeconds() < 10 ? time.toMillis() + " ms" : time.toSeconds() + " s";
    }
}
