package dev.maynard.dtm.internal.journal;

import dev.maynard.dtm.internal.branch.BranchState;
import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.operations.AuditRecord;
import java.util.List;

/** The kinds of record in a transaction log. {@link RecordCodec} gives their bytes. */
public sealed interface JournalRecord {
    /**
     * A transaction that is decided and not over. A commit has one from its commit point until each branch has
     * confirmed, and releasing it is the end record. A rollback has one only to keep a heuristic.
     *
     * @param forgotten an operator has taken it off the list
     */
    record Decided(TransactionId id, boolean commit, boolean forgotten, long epochMillis, List<Part> parts)
            implements JournalRecord {}

    /** One branch of a decided transaction. */
    record Part(int number, Site site, BranchState state) {}

    /** The openings of this log, oldest first. Only their branches can be presumed aborted. */
    record History(List<Opening> openings) implements JournalRecord {}

    /** One opening. */
    record Opening(long epoch, int nonce) {}

    /** In these epochs, a transaction without a record may have its commit point in this last resource. */
    record LastResourceUse(Site site, long firstEpoch, long lastEpoch) implements JournalRecord {}

    /** Salvage may have lost records from before this epoch, so a missing one proves nothing. */
    record Uncertain(long beforeEpoch) implements JournalRecord {}

    /** An operator's action. A forced outcome also binds branches that are found later. */
    record Audit(AuditRecord action) implements JournalRecord {}
}
