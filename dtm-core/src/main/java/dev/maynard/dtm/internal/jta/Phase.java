package dev.maynard.dtm.internal.jta;

import jakarta.transaction.Status;

/**
 * A transaction's life. Commit's {@code beforeCompletion} callbacks run while it is still ACTIVE, so a timeout can end
 * a flush that waits for a lock.
 *
 * <pre>
 * from                      on                                to
 * ACTIVE                    setRollbackOnly                   MARKED
 * ACTIVE                    commit                            PREPARING
 * ACTIVE, MARKED            rollback, timeout, shutdown       ROLLING_BACK
 * PREPARING                 all voted yes, and in time        COMMITTING
 * PREPARING, COMMITTING     a no, or no commit point reached  ROLLING_BACK
 * COMMITTING, ROLLING_BACK  the branches have been told       COMMITTED, ROLLED_BACK or UNKNOWN
 * </pre>
 */
enum Phase {
    ACTIVE(Status.STATUS_ACTIVE, "is active"),
    MARKED(Status.STATUS_MARKED_ROLLBACK, "is marked for rollback"),
    PREPARING(Status.STATUS_PREPARING, "is preparing"),
    COMMITTING(Status.STATUS_COMMITTING, "is committing"),
    ROLLING_BACK(Status.STATUS_ROLLING_BACK, "is rolling back"),
    COMMITTED(Status.STATUS_COMMITTED, "has committed"),
    ROLLED_BACK(Status.STATUS_ROLLEDBACK, "has rolled back"),
    UNKNOWN(Status.STATUS_UNKNOWN, "has ended with a mixed or unknown outcome");

    final int status;
    final String description;

    Phase(int status, String description) {
        this.status = status;
        this.description = description;
    }

    /** Whether no branch has been asked to vote or told an outcome. */
    boolean isOpen() {
        return this == ACTIVE || this == MARKED;
    }
}
