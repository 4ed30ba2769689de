package dev.maynard.dtm.internal.recovery;

import static java.util.Objects.requireNonNull;

import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.journal.JournalRecord.Decided;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The transactions that recovery looks after. Every decided record in the log is here, or else its transaction is live:
 * a committing thread hands its transaction over before it stops being live.
 */
public final class Backlog {
    private final Map<TransactionId, Unfinished> entries = new ConcurrentHashMap<>();

    /** Takes a record from a log that has just been opened. */
    public void adopt(Decided record, long position) {
        update(record.id(), record.epochMillis(), entry -> entry.foundInLog(record, position));
    }

    /** Changes an entry, and makes it if need be. A new one is seen only after the change. */
    Unfinished update(TransactionId id, long sinceMillis, Consumer<Unfinished> change) {
        return requireNonNull(updateIf(id, sinceMillis, entry -> {
            change.accept(entry);
            return true;
        }));
    }

    /** The same, with a change that may decline by returning false. Then no entry is made. */
    @Nullable
    Unfinished updateIf(TransactionId id, long sinceMillis, Predicate<Unfinished> change) {
        return entries.compute(id, (key, known) -> {
            Unfinished entry = known == null ? new Unfinished(id, sinceMillis) : known;
            return change.test(entry) ? entry : known;
        });
    }

    void put(Unfinished entry) {
        entries.merge(entry.id(), entry, (earlier, later) -> {
            later.inherit(earlier);
            return later;
        });
    }

    /** Brings back an entry that was dropped as over just before it got a new branch. */
    void keep(Unfinished entry) {
        entries.putIfAbsent(entry.id(), entry);
    }

    /** Drops an entry if it is over, and returns whether this call did. */
    boolean dropIfOver(Unfinished entry) {
        boolean[] dropped = {false};
        entries.computeIfPresent(entry.id(), (key, known) -> {
            dropped[0] = known.equals(entry) && known.isOver();
            return dropped[0] ? null : known;
        });
        return dropped[0];
    }

    void drop(TransactionId id) {
        entries.remove(id);
    }

    public @Nullable Unfinished find(TransactionId id) {
        return entries.get(id);
    }

    public Collection<Unfinished> all() {
        return Collections.unmodifiableCollection(entries.values());
    }

    public int size() {
        return entries.size();
    }
}
