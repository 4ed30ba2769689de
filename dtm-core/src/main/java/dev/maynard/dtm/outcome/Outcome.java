package dev.maynard.dtm.outcome;

/** How a transaction ended, as its caller was told. */
public enum Outcome {
    /** Committed. Recovery may still be finishing a branch whose resource was out of reach. */
    COMMITTED,
    /** Rolled back, for any reason but a timeout. */
    ROLLED_BACK,
    /** Rolled back because it ran out of time. */
    TIMED_OUT,
    /** Every resource rolled back on its own, against a decision to commit. */
    HEURISTIC_ROLLBACK,
    /** Some branches went against the decision, or may have. */
    HEURISTIC_MIXED,
    /** Atomic, but which way is not known yet. See {@link OutcomeUnknownException}. */
    UNKNOWN
}
