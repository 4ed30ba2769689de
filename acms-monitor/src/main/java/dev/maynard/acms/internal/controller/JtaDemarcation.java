package dev.maynard.acms.internal.controller;

import dev.maynard.acms.demarcation.Demarcation;
import dev.maynard.adapters.jdbc.TransactionTraits;
import dev.maynard.dtm.TransactionService;
import jakarta.transaction.SystemException;
import jakarta.transaction.Transaction;
import jakarta.transaction.TransactionManager;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Demarcation with Jakarta Transactions alone. */
public final class JtaDemarcation implements Demarcation {
    private final TransactionService service;
    private final TransactionManager manager;

    public JtaDemarcation(TransactionService service) {
        this.service = service;
        this.manager = service.transactionManager();
    }

    @Override
    public Scope begin(Duration timeout, TransactionTraits traits) throws Exception {
        Transaction outer = manager.suspend();
        try {
            manager.setTransactionTimeout((int) Math.min(Integer.MAX_VALUE, timeout.toSeconds() + 1));
            manager.begin();
        } catch (Exception e) {
            manager.resume(outer);
            throw e;
        } finally {
            manager.setTransactionTimeout(0);
        }
        traits.attachTo(service.synchronizationRegistry());
        return new Inner(outer, true);
    }

    @Override
    public Scope suspend() throws SystemException {
        return new Inner(manager.suspend(), false);
    }

    private final class Inner implements Scope {
        private final @Nullable Transaction outer;
        private final boolean began;

        Inner(@Nullable Transaction outer, boolean began) {
            this.outer = outer;
            this.began = began;
        }

        @Override
        public void commit() throws Exception {
            try {
                if (began) manager.commit();
            } finally {
                manager.resume(outer);
            }
        }

        @Override
        public void rollback() throws Exception {
            try {
                if (manager.getTransaction() != null) manager.rollback();
            } finally {
                manager.resume(outer);
            }
        }
    }
}
