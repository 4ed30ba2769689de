package dev.maynard.acms.demarcation;

import dev.maynard.adapters.jdbc.TransactionTraits;
import java.time.Duration;

/**
 * Begins and ends the monitor's transactions on the calling thread. The monitor's own uses Jakarta Transactions. The
 * Spring starter supplies one that goes through Spring's transaction manager, so that Spring's callbacks run too.
 */
public interface Demarcation {
    /** Begins a transaction of the monitor's service. One that the thread has already is suspended for the scope. */
    Scope begin(Duration timeout, TransactionTraits traits) throws Exception;

    /** Suspends the thread's transaction, if it has one, for the scope. */
    Scope suspend() throws Exception;

    /** One of its methods is called, once. Both resume what was suspended, even when they throw. */
    interface Scope {
        void commit() throws Exception;

        void rollback() throws Exception;
    }
}
