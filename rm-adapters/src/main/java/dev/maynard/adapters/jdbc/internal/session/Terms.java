package dev.maynard.adapters.jdbc.internal.session;

import jakarta.transaction.TransactionSynchronizationRegistry;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import org.jspecify.annotations.Nullable;

/**
 * Whom a loan serves, and the words in which it refuses everyone and everything else.
 *
 * @param transactionKey null for a loan outside a transaction
 */
public record Terms(
        String resourceName,
        TransactionSynchronizationRegistry registry,
        @Nullable Object transactionKey,
        boolean readOnly) {

    public boolean inTransaction() {
        return transactionKey != null;
    }

    /** Refuses work that the caller would wrongly take to be part of its thread's transaction. */
    public void checkCaller() throws SQLException {
        Object current = registry.getTransactionKey();
        if (current == null || current.equals(transactionKey)) return;
        throw new SQLNonTransientException(
                "This connection of '" + resourceName + "' was taken "
                        + (inTransaction() ? "in another transaction" : "outside a transaction")
                        + ", so its work would not be part of the current one."
                        + " Get a connection after the transaction begins.",
                "25000");
    }

    public SQLException refusal(String what) {
        return new SQLNonTransientException(
                "Resource '" + resourceName + "' is in a global transaction, where " + what
                        + " is not allowed. Leave the outcome to the transaction manager, or do this outside the"
                        + " transaction.",
                "2D000");
    }

    public SQLException closed() {
        return new SQLNonTransientException("This connection of '" + resourceName + "' is closed.", "08003");
    }

    public SQLException over() {
        if (!inTransaction()) return closed();
        return new SQLNonTransientException(
                "Resource '" + resourceName + "' takes no more work in this transaction, which has ended or timed out."
                        + " End it with commit or rollback if the thread still has it, and get a new connection.",
                "25000");
    }
}
