package dev.maynard.adapters.jms.internal.broker;

import jakarta.jms.IllegalStateException;
import jakarta.jms.JMSException;
import jakarta.transaction.TransactionSynchronizationRegistry;
import org.jspecify.annotations.Nullable;

/** The transaction that a loan serves, or none. */
record Scope(
        String resourceName,
        TransactionSynchronizationRegistry registry,
        @Nullable Object transactionKey) {
    private static final String CURE = " Create the session inside the transaction that uses it. The factory pools"
            + " sessions itself, so do not put a CachingConnectionFactory in front of it, and leave a listener"
            + " container's cache level at CACHE_NONE or CACHE_CONNECTION.";

    /** Refuses a caller who would take the work for part of a transaction that it is no part of. */
    void checkCaller() throws JMSException {
        Object current = registry.getTransactionKey();
        if (current == null || current.equals(transactionKey)) return;
        String origin = transactionKey == null ? "outside any transaction" : "in transaction " + transactionKey;
        throw new IllegalStateException("This session of resource '" + resourceName + "' was created " + origin
                + ", and cannot work in transaction " + current + "." + CURE);
    }

    JMSException over() {
        String session = "This session of resource '" + resourceName + "'";
        return new IllegalStateException(
                transactionKey == null
                        ? session + " is closed."
                        : session + " belongs to transaction " + transactionKey + ", which has ended or timed out."
                                + (registry.getTransactionKey() == null ? CURE : ""));
    }
}
