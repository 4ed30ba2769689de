package dev.maynard.dtm.operations;

import java.time.Instant;

/** One action by an operator, as the log keeps it. */
public record AuditRecord(Instant at, Action action, String transactionId, String operator, String reason) {
    /** The longest operator name, in characters. */
    public static final int MAX_OPERATOR_LENGTH = 255;

    /** The longest reason, in characters. */
    public static final int MAX_REASON_LENGTH = 1000;

    /** What was done. */
    public enum Action {
        FORCE_COMMIT,
        FORCE_ROLLBACK,
        FORGET,
        /** A corrupt log was salvaged. The transaction id is empty. */
        SALVAGE
    }
}
