package dev.maynard.dtm.internal.jta;

import static java.util.Objects.requireNonNull;

import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.TransactionSynchronizationRegistry;
import org.jspecify.annotations.Nullable;

/** What pools and persistence providers keep with the calling thread's transaction. */
final class Registry implements TransactionSynchronizationRegistry {
    private final Associations associations;

    Registry(Associations associations) {
        this.associations = associations;
    }

    /** The key's text is the transaction's id. */
    @Override
    public @Nullable Object getTransactionKey() {
        GlobalTransaction transaction = associations.current();
        return transaction == null ? null : transaction.id();
    }

    @Override
    public void putResource(Object key, @Nullable Object value) {
        associations.required().putResource(requireNonNull(key, "The key is null."), value);
    }

    @Override
    public @Nullable Object getResource(Object key) {
        return associations.required().getResource(requireNonNull(key, "The key is null."));
    }

    @Override
    public void registerInterposedSynchronization(Synchronization callback) {
        associations.required().registerInterposed(callback);
    }

    @Override
    public int getTransactionStatus() {
        GlobalTransaction transaction = associations.current();
        return transaction == null ? Status.STATUS_NO_TRANSACTION : transaction.getStatus();
    }

    @Override
    public void setRollbackOnly() {
        associations.required().setRollbackOnly();
    }

    @Override
    public boolean getRollbackOnly() {
        return associations.required().isDoomed();
    }
}
