package dev.maynard.acms.queued.internal;

import dev.maynard.acms.internal.controller.Verdicts;
import dev.maynard.dtm.TransactionService;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.TransactionManager;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.util.function.BooleanSupplier;

/** The initiator's own transactions, which touch only the queues. */
final class Transactions {
    private final TransactionManager manager;
    private final TransactionSynchronizationRegistry registry;

    Transactions(TransactionService service) {
        manager = service.transactionManager();
        registry = service.synchronizationRegistry();
    }

    /** Runs work in the thread's transaction, or else in a new one. It rolls back unless the work gives true. */
    void run(BooleanSupplier work) {
        Verdicts.judged("A change to a task's queue", () -> {
            boolean own = registry.getTransactionKey() == null;
            if (own) manager.begin();
            boolean keep = false;
            try {
                keep = work.getAsBoolean();
            } finally {
                if (own && keep) manager.commit();
                else if (own) manager.rollback();
                else if (!keep) manager.setRollbackOnly();
            }
            return true;
        });
    }

    /** Runs an action when the thread's transaction ends, or now if it has none that could still commit. */
    void afterwards(Runnable action) {
        if (registry.getTransactionStatus() != Status.STATUS_ACTIVE) {
            action.run();
            return;
        }
        registry.registerInterposedSynchronization(new Synchronization() {
            @Override
            public void beforeCompletion() {}

            @Override
            public void afterCompletion(int status) {
                action.run();
            }
        });
    }
}
