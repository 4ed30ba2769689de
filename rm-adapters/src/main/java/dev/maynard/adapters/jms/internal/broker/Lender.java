package dev.maynard.adapters.jms.internal.broker;

import dev.maynard.adapters.internal.pool.Lease;
import jakarta.jms.IllegalStateException;
import jakarta.jms.JMSException;
import jakarta.jms.TransactionRolledBackException;
import jakarta.transaction.Status;
import jakarta.transaction.TransactionManager;
import jakarta.transaction.TransactionSynchronizationRegistry;

/** Finds the loan that a new session works on: its transaction's, or outside a transaction one of its own. */
public final class Lender {
    private final Broker broker;
    private final TransactionManager manager;
    private final TransactionSynchronizationRegistry registry;

    public Lender(Broker broker, TransactionManager manager, TransactionSynchronizationRegistry registry) {
        this.broker = broker;
        this.manager = manager;
        this.registry = registry;
    }

    public String resourceName() {
        return broker.name();
    }

    public void checkOpen() throws JMSException {
        if (broker.isClosed()) throw new IllegalStateException("Resource '" + broker.name() + "' is closed.");
    }

    public boolean inTransaction() {
        return registry.getTransactionKey() != null;
    }

    /** The mode counts only outside a transaction. */
    public Loan lend(int sessionMode) throws JMSException {
        Object transactionKey = registry.getTransactionKey();
        if (transactionKey == null) return lendLocally(sessionMode);
        Branch branch;
        // Threads that share a transaction must share its branch too.
        synchronized (this) {
            branch = (Branch) registry.getResource(this);
            if (branch == null && registry.getTransactionStatus() == Status.STATUS_ACTIVE) {
                branch = new Branch(broker, new Scope(broker.name(), registry, transactionKey));
                registry.putResource(this, branch);
            }
        }
        if (branch != null) return branch.join(manager);
        throw new TransactionRolledBackException("Resource '" + broker.name()
                + "' cannot join a transaction that has ended, has timed out or is marked for rollback.");
    }

    private Loan lendLocally(int sessionMode) throws JMSException {
        Lease<Link> lease = broker.borrow(null);
        try {
            Scope scope = new Scope(broker.name(), registry, null);
            return new Loan(lease, lease.get().takeLocalSession(sessionMode), sessionMode, scope);
        } catch (JMSException | RuntimeException e) {
            lease.reportBroken();
            lease.discard();
            throw e;
        }
    }
}
