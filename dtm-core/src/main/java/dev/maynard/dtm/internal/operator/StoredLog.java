package dev.maynard.dtm.internal.operator;

import dev.maynard.dtm.internal.branch.Incarnation;
import dev.maynard.dtm.internal.hosting.Note;
import dev.maynard.dtm.internal.journal.Journal;
import dev.maynard.log.internal.sql.StoreDesk;
import dev.maynard.log.internal.store.Roster;
import dev.maynard.log.internal.store.Roster.Entry;
import dev.maynard.log.internal.store.Roster.Member;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A log in a shared store, as an operator sees it.
 *
 * @param note null if a later release wrote it
 * @param holder null if the log is vacant, or its holder has left the roster
 */
public record StoredLog(
        Entry entry, @Nullable Note note, @Nullable Member holder) {
    /** Who looks after a log. */
    public enum State {
        /** The node that made it. */
        OWNED,
        /** Another live node. */
        HOSTED,
        /** Its holder has left, or been silent for its whole lease by the store's clock. */
        LAPSED,
        VACANT,
        /** Nobody need: it is a tombstone. */
        DRAINED
    }

    public static List<StoredLog> list(StoreDesk store, boolean tombstones) throws IOException {
        Roster roster = store.roster(tombstones);
        return roster.logs().stream()
                .map(log -> new StoredLog(
                        log,
                        Note.decode(log.note()),
                        roster.members().stream()
                                .filter(member -> member.id().equals(log.holder()))
                                .findFirst()
                                .orElse(null)))
                .toList();
    }

    /** As the ids of its transactions start. */
    public String id() {
        return Incarnation.textOf(entry.id());
    }

    public String kind() {
        return entry.name().replace("-" + entry.id(), "");
    }

    public boolean isOfTransactions() {
        return entry.isOfKind(Journal.LOG_NAME);
    }

    public State state() {
        if (entry.holder() == null) return entry.drained() ? State.DRAINED : State.VACANT;
        if (holder == null || holder.sinceBeat().compareTo(holder.lease()) >= 0) return State.LAPSED;
        boolean others = note != null && (note.visited() || !note.node().equals(holder.description()));
        return others ? State.HOSTED : State.OWNED;
    }

    /**
     * Gives the note of a log that may be retired. It reads the records, since a note may lag.
     *
     * @throws IllegalStateException if it may not be
     */
    public Note requireRetirable(StoreDesk store) throws IOException {
        if (!isOfTransactions()) {
            throw refusal("is not a transaction log, and may hold items. Start a node of its application");
        }
        if (note == null) throw refusal("was last held by a later release. Use that release's command");
        if (holder != null && state() != State.LAPSED) {
            throw refusal("is held by the live node '" + holder.description() + "', which lets it go when it can");
        }
        PendingWork work = new PendingWork();
        store.read(entry, work);
        if (work.unfinished() == 0) return note;
        throw refusal("has " + work.unfinished() + " unfinished transaction(s). Start a node of the application '"
                + note.application() + "', which will finish them, or list them for 'maynard forget'");
    }

    /**
     * Makes the log a tombstone. Until that expires, a node whose scan lists one of its branches still opens it.
     *
     * @throws IllegalStateException if it may not be retired, or has changed hands since it was listed
     */
    public void retire(StoreDesk store) throws IOException {
        Note last = requireRetirable(store);
        if (entry.holder() != null) {
            // The holder may only be slow. It can add a commit record until it is fenced, so look again after that.
            new StoredLog(vacate(store, entry.note(), false), last, null).retire(store);
            return;
        }
        vacate(store, new Note(last.application(), last.node(), true, 0, Set.of(), Set.of()).encode(), true);
    }

    private Entry vacate(StoreDesk store, byte[] newNote, boolean drained) throws IOException {
        return store.vacate(entry, newNote, drained).orElseThrow(() -> refusal("has just changed hands. Look again"));
    }

    private IllegalStateException refusal(String why) {
        return new IllegalStateException("The log " + id() + " " + why + ". It was not retired.");
    }
}
