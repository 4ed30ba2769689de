package dev.maynard.dtm.operations;

import java.time.Instant;
import java.util.List;

/**
 * One transaction that is not over.
 *
 * @param since when it began; after a restart, when it was decided, or else when a scan first found it
 * @param detail what it is doing or waiting for, as a sentence
 */
public record TransactionReport(
        String id, State state, Decision decision, Instant since, String detail, List<BranchReport> branches) {

    /** Why the transaction is listed. */
    public enum State {
        /** An application is working in it, or completing it. */
        ACTIVE,
        /** Recovery is finishing it, or waits to learn its outcome. */
        IN_DOUBT,
        /** A resource went against the decision, or may have. It stays until an operator forgets it. */
        HEURISTIC,
        /** Prepared by another log or another manager, and seen to linger. Only an operator may touch it. */
        FOREIGN
    }

    /** What every branch must do. */
    public enum Decision {
        UNDECIDED,
        COMMIT,
        ROLL_BACK
    }
}
