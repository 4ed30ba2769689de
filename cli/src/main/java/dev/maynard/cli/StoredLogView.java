package dev.maynard.cli;

import dev.maynard.cli.internal.terminal.Table;
import dev.maynard.cli.internal.terminal.Words;
import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.internal.hosting.Note;
import dev.maynard.dtm.internal.operator.StoredLog;
import dev.maynard.log.internal.sql.StoreDesk;
import dev.maynard.log.internal.store.Roster.Member;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A log in a shared store, as the command shows it. What its note would tell is null if that cannot be read. */
record StoredLogView(
        String id,
        String kind,
        StoredLog.State state,
        long epoch,
        @Nullable String application,
        @Nullable String owner,
        @Nullable Holder holder,
        @Nullable Integer unfinished,
        List<String> resources,
        long rows) {

    record Holder(String node, Duration lease, Duration sinceHeartbeat, boolean connected) {}

    static StoredLogView of(StoredLog log, StoreDesk store) throws IOException {
        Note note = log.note();
        Member member = log.holder();
        return new StoredLogView(
                log.id(),
                log.kind(),
                log.state(),
                log.entry().epoch(),
                note == null ? null : note.application(),
                note == null ? null : note.node(),
                member == null
                        ? null
                        : new Holder(member.description(), member.lease(), member.sinceBeat(), member.connected()),
                note == null || !log.isOfTransactions() ? null : Integer.valueOf(note.unfinished()),
                note == null
                        ? List.of()
                        : note.awaited().stream().map(Site::resource).distinct().toList(),
                store.rows(log.entry()));
    }

    static List<String> tableOf(List<StoredLogView> logs) {
        Table table = new Table()
                .row("LOG", "KIND", "APPLICATION", "OWNER", "STATE", "LEASE", "UNFINISHED", "ROWS", "WAITS FOR");
        for (StoredLogView log : logs) {
            boolean waits = log.state != StoredLog.State.OWNED && !log.resources.isEmpty();
            table.row(
                    log.id,
                    log.kind,
                    log.application,
                    log.owner,
                    log.standing(),
                    log.lease(),
                    log.unfinished,
                    log.rows + (log.rows == StoreDesk.MAX_COUNTED_ROWS ? "+" : ""),
                    waits ? String.join(", ", log.resources) : null);
        }
        return table.lines();
    }

    private String standing() {
        return state == StoredLog.State.HOSTED && holder != null ? "hosted by " + holder.node() : Words.of(state);
    }

    private @Nullable String lease() {
        if (holder == null) return null;
        return Words.of(holder.lease()) + ", renewed " + Words.of(holder.sinceHeartbeat()) + " ago"
                + (holder.connected() ? "" : ", disconnected");
    }
}
