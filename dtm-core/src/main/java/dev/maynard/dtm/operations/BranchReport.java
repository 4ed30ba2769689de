package dev.maynard.dtm.operations;

import org.jspecify.annotations.Nullable;

/**
 * One resource's part in a transaction.
 *
 * @param xid the format id, the global id in hex and the qualifier in hex, joined by colons
 * @param resource the resource's name; empty if it was enlisted without one
 */
public record BranchReport(
        String xid, String resource, State state, @Nullable String lastError) {

    /** How far the branch has come. */
    public enum State {
        /** Not yet prepared. */
        ACTIVE,
        /** Prepared, as far as is known, and waiting for the decision to reach it. */
        PREPARED,
        /** It has followed the decision, or had nothing to commit. */
        FINISHED,
        /** The resource committed against the decision. */
        HEURISTIC_COMMIT,
        /** The resource rolled back against the decision. */
        HEURISTIC_ROLLBACK,
        /** The resource committed a part and rolled back the rest. */
        HEURISTIC_MIXED,
        /** The branch is gone, and nothing shows which way it went. */
        HEURISTIC_HAZARD
    }
}
