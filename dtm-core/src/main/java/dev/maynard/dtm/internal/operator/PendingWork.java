package dev.maynard.dtm.internal.operator;

import dev.maynard.dtm.internal.branch.BranchState;
import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.internal.hosting.Note;
import dev.maynard.dtm.internal.journal.JournalRecord;
import dev.maynard.dtm.internal.journal.RecordCodec;
import dev.maynard.dtm.internal.recovery.Backlog;
import dev.maynard.dtm.internal.recovery.Unfinished;
import dev.maynard.log.internal.store.Log.RecordVisitor;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.Set;

/** Gathers what is left to do from a transaction log's records. */
final class PendingWork implements RecordVisitor {
    private final Backlog backlog = new Backlog();
    private final Set<Site> awaited = new LinkedHashSet<>();

    @Override
    public void visit(long position, byte[] record) throws IOException {
        if (!(RecordCodec.decode(record) instanceof JournalRecord.Decided decided)) return;
        backlog.adopt(decided, position);
        for (JournalRecord.Part part : decided.parts()) {
            if (part.state() == BranchState.PREPARED && part.site().isNamed()) awaited.add(part.site());
        }
    }

    /** The transactions that are in doubt or heuristic, and that no operator has forgotten. */
    int unfinished() {
        return (int) backlog.all().stream().filter(Unfinished::isListed).count();
    }

    /** The note for a log that no host has read yet. */
    Note note(String application, String node) {
        return new Note(application, node, false, unfinished(), awaited, Set.of());
    }
}
