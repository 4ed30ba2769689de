package dev.maynard.adapters.internal.pool;

import org.jspecify.annotations.Nullable;

/** Whoever holds a {@link Lease}. */
public interface Borrower {
    /** The key of the transaction that the loan serves, or null outside one. Error messages show it. */
    @Nullable
    Object transactionKey();

    /** Called if the pool closes during the loan, which the borrower should then end. */
    default void poolClosed() {}
}
