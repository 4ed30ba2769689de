package dev.maynard.dtm.outcome;

import java.util.function.Consumer;

/** Hears of every transaction, for metrics and tracing. Its methods must be quick. What they throw is only logged. */
public interface TransactionListener {
    /** The calling thread has begun or resumed a transaction. */
    default void attached(String transactionId) {}

    /** The calling thread has ended or suspended its transaction. */
    default void detached() {}

    /**
     * The calling thread is about to commit.
     *
     * @return what to call, on this same thread, when the commit has ended
     */
    default Consumer<Outcome> committing(String transactionId) {
        return outcome -> {};
    }

    /** A transaction has ended, in any way and on any thread. Called once for each. */
    default void completed(Completion completion) {}
}
