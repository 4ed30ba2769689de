package dev.maynard.spring;

import dev.maynard.adapters.jdbc.TransactionTraits;
import dev.maynard.dtm.TransactionService;
import jakarta.transaction.NotSupportedException;
import jakarta.transaction.SystemException;
import jakarta.transaction.TransactionSynchronizationRegistry;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.jta.JtaTransactionManager;
import org.springframework.transaction.jta.JtaTransactionObject;

/** Carries to the databases what Jakarta Transactions has no words for: the isolation level, and read-only. */
@SuppressWarnings("serial") // Serializable only by inheritance, for servers that find their manager through JNDI.
class MaynardTransactionManager extends JtaTransactionManager {
    private final transient TransactionSynchronizationRegistry registry;

    MaynardTransactionManager(TransactionService service) {
        super(service.userTransaction(), service.transactionManager());
        registry = service.synchronizationRegistry();
        setTransactionSynchronizationRegistry(registry);
        setAllowCustomIsolationLevels(true);
    }

    @Override
    protected void doJtaBegin(JtaTransactionObject transaction, TransactionDefinition definition)
            throws NotSupportedException, SystemException {
        try {
            super.doJtaBegin(transaction, definition);
        } finally {
            // Spring leaves the timeout on the thread until completion, where an inner transaction would inherit it.
            if (determineTimeout(definition) > 0) {
                transaction.getUserTransaction().setTransactionTimeout(0);
            }
        }
        int level = definition.getIsolationLevel();
        boolean usual = level == TransactionDefinition.ISOLATION_DEFAULT;
        if (!usual || definition.isReadOnly()) {
            new TransactionTraits(usual ? TransactionTraits.DEFAULT_ISOLATION : level, definition.isReadOnly())
                    .attachTo(registry);
        }
    }
}
