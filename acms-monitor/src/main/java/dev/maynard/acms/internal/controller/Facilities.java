package dev.maynard.acms.internal.controller;

import dev.maynard.acms.demarcation.Demarcation;
import dev.maynard.acms.internal.shape.Shapes;
import dev.maynard.acms.internal.store.Store;
import jakarta.transaction.SystemException;
import jakarta.transaction.Transaction;
import jakarta.transaction.TransactionManager;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.time.Clock;
import org.jspecify.annotations.Nullable;

/** What every run of one monitor shares. */
public record Facilities(
        TransactionManager manager,
        TransactionSynchronizationRegistry registry,
        Demarcation demarcation,
        Shapes shapes,
        Store store,
        Clock clock) {
    @Nullable
    Transaction transaction() {
        try {
            return manager.getTransaction();
        } catch (SystemException e) {
            throw new IllegalStateException("The thread's transaction cannot be found.", e);
        }
    }
}
