package dev.maynard.dtm.internal.jta;

import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.commit.Coordinator;
import dev.maynard.dtm.internal.environment.Environment;
import dev.maynard.dtm.internal.journal.Journal;
import dev.maynard.dtm.internal.jta.Associations.Slot;
import dev.maynard.dtm.outcome.TransactionListener;
import jakarta.transaction.HeuristicMixedException;
import jakarta.transaction.HeuristicRollbackException;
import jakarta.transaction.InvalidTransactionException;
import jakarta.transaction.NotSupportedException;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Status;
import jakarta.transaction.SystemException;
import jakarta.transaction.Transaction;
import jakarta.transaction.TransactionManager;
import jakarta.transaction.TransactionSynchronizationRegistry;
import jakarta.transaction.UserTransaction;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Begins transactions, and works on the calling thread's. */
public final class ThreadTransactions implements TransactionManager {
    private final Context context;
    private final Associations associations;
    private final Journal journal;
    private final long defaultTimeoutNanos;
    private final AtomicLong sequence = new AtomicLong();
    private volatile boolean draining;

    public ThreadTransactions(
            Coordinator coordinator,
            Journal journal,
            LiveTransactions live,
            Environment environment,
            Duration defaultTimeout) {
        Listeners listeners = new Listeners();
        this.associations = new Associations(listeners);
        this.context = new Context(coordinator, live, associations, listeners, environment);
        this.journal = journal;
        this.defaultTimeoutNanos = defaultTimeout.toNanos();
    }

    /** A separate object, so that a container does not find two beans of each type. */
    public UserTransaction newUserTransaction() {
        return new Demarcation(this);
    }

    public TransactionSynchronizationRegistry newRegistry() {
        return new Registry(associations);
    }

    public void addListener(TransactionListener listener) {
        context.listeners().add(listener);
    }

    /** Refuses to begin any more. Each that did begin is among the live ones when this returns. */
    public void stopIntake() {
        draining = true;
    }

    @Override
    public void begin() throws NotSupportedException, SystemException {
        Slot slot = associations.slot();
        if (slot.transaction != null) {
            throw new NotSupportedException("This thread is in transaction " + slot.transaction
                    + " already, and transactions do not nest. End or suspend that one first.");
        }
        LiveTransactions live = context.live();
        if (live.count() >= LiveTransactions.MAX_COUNT) {
            throw new SystemException(LiveTransactions.MAX_COUNT + " transactions are open, which is the limit.");
        }
        long timeoutNanos =
                slot.timeoutSeconds == 0 ? defaultTimeoutNanos : TimeUnit.SECONDS.toNanos(slot.timeoutSeconds);
        TransactionId id = new TransactionId(journal.incarnation(), sequence.incrementAndGet());
        GlobalTransaction transaction = new GlobalTransaction(context, id, timeoutNanos);
        live.add(transaction);
        if (draining) {
            live.remove(id);
            throw new SystemException("The transaction service is shutting down, and begins no more transactions.");
        }
        associations.set(slot, transaction);
    }

    @Override
    public void commit()
            throws RollbackException, HeuristicMixedException, HeuristicRollbackException, SystemException {
        associations.required().commit();
    }

    @Override
    public void rollback() throws SystemException {
        associations.required().rollback();
    }

    @Override
    public void setRollbackOnly() {
        associations.required().setRollbackOnly();
    }

    @Override
    public int getStatus() {
        GlobalTransaction transaction = associations.current();
        return transaction == null ? Status.STATUS_NO_TRANSACTION : transaction.getStatus();
    }

    @Override
    public @Nullable Transaction getTransaction() {
        return associations.current();
    }

    @Override
    public void setTransactionTimeout(int seconds) throws SystemException {
        if (seconds < 0) {
            throw new SystemException("A timeout cannot be " + seconds + " seconds. Give 0 for the default.");
        }
        associations.slot().timeoutSeconds = seconds;
    }

    /** The branches stay active, each on its own connection: JDBC drivers cannot suspend one. */
    @Override
    public @Nullable Transaction suspend() {
        Slot slot = associations.slot();
        GlobalTransaction transaction = slot.transaction;
        associations.set(slot, null);
        return transaction;
    }

    @Override
    public void resume(@Nullable Transaction suspended) throws InvalidTransactionException {
        Slot slot = associations.slot();
        if (slot.transaction != null) {
            throw new IllegalStateException("This thread is in transaction " + slot.transaction + " already.");
        }
        if (suspended == null) return;
        if (!(suspended instanceof GlobalTransaction transaction) || !transaction.belongsTo(context)) {
            throw new InvalidTransactionException("The transaction belongs to another transaction manager.");
        }
        if (!transaction.isResumable()) {
            throw new InvalidTransactionException("Transaction " + transaction + " has ended.");
        }
        associations.set(slot, transaction);
    }
}
