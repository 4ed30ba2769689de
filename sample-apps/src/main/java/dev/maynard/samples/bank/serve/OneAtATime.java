package dev.maynard.samples.bank.serve;

import dev.maynard.acms.demarcation.Demarcation;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.adapters.jdbc.TransactionTraits;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Runs the monitor's transactions in turn, for H2. With writers side by side, a rollback there can undo another's
 * commit, and a kill can keep half of a transaction. One server would not do: it is let go before the commit.
 */
final class OneAtATime implements Demarcation {
    private static final Duration RETRY_AFTER = Duration.ofSeconds(1);

    private final ReentrantLock turn = new ReentrantLock(true);
    private final Demarcation transactions;

    OneAtATime(Demarcation transactions) {
        this.transactions = transactions;
    }

    @Override
    @SuppressWarnings("LockNotBeforeTry") // The scope unlocks.
    public Scope begin(Duration timeout, TransactionTraits traits) throws Exception {
        if (!turn.tryLock(timeout.toNanos(), TimeUnit.NANOSECONDS)) {
            throw new TaskException(
                    TaskException.Reason.BUSY, "The database is busy. Try again.", List.of(), RETRY_AFTER, null);
        }
        try {
            return endingTheTurn(transactions.begin(timeout, traits));
        } catch (Exception | Error e) {
            turn.unlock();
            throw e;
        }
    }

    private Scope endingTheTurn(Scope scope) {
        return new Scope() {
            @Override
            public void commit() throws Exception {
                try {
                    scope.commit();
                } finally {
                    turn.unlock();
                }
            }

            @Override
            public void rollback() throws Exception {
                try {
                    scope.rollback();
                } finally {
                    turn.unlock();
                }
            }
        };
    }

    @Override
    public Scope suspend() throws Exception {
        return transactions.suspend();
    }
}
