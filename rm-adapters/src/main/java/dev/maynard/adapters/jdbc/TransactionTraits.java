package dev.maynard.adapters.jdbc;

import dev.maynard.adapters.jdbc.internal.session.SessionSettings;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.sql.Connection;

/**
 * How each database branch of one transaction starts.
 *
 * @param isolation one of {@link Connection}'s levels, or {@link #DEFAULT_ISOLATION}
 * @param readOnly on PostgreSQL, MariaDB and MySQL, the server refuses writes and the branch skips the second phase
 */
public record TransactionTraits(int isolation, boolean readOnly) {
    /** The level that the database gives a new connection. */
    public static final int DEFAULT_ISOLATION = SessionSettings.DEFAULT_ISOLATION;

    private static final TransactionTraits DEFAULTS = new TransactionTraits(DEFAULT_ISOLATION, false);

    public TransactionTraits {
        // Drivers add levels of their own, such as snapshot, so any positive number may be one.
        if (isolation <= Connection.TRANSACTION_NONE && isolation != DEFAULT_ISOLATION) {
            throw new IllegalArgumentException(
                    isolation + " is not an isolation level. Use one of java.sql.Connection's, or DEFAULT_ISOLATION.");
        }
    }

    /**
     * Gives these traits to the thread's transaction. Call it just after {@code begin}: a branch that has already
     * started keeps the traits that it started with.
     *
     * @throws IllegalStateException if the thread has no transaction
     */
    public void attachTo(TransactionSynchronizationRegistry registry) {
        registry.putResource(TransactionTraits.class, this);
    }

    static TransactionTraits of(TransactionSynchronizationRegistry registry) {
        return registry.getResource(TransactionTraits.class) instanceof TransactionTraits traits ? traits : DEFAULTS;
    }
}
