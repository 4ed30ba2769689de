package dev.maynard.spring;

import dev.maynard.acms.demarcation.Demarcation;
import dev.maynard.adapters.jdbc.TransactionTraits;
import jakarta.transaction.HeuristicMixedException;
import jakarta.transaction.HeuristicRollbackException;
import jakarta.transaction.RollbackException;
import jakarta.transaction.SystemException;
import java.time.Duration;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.core.Ordered;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionException;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.support.DefaultTransactionDefinition;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Begins the monitor's transactions through Spring, so that a procedure finds what a transactional method would. */
final class SpringDemarcation implements Demarcation {
    private static final Log LOG = LogFactory.getLog(SpringDemarcation.class);

    private final PlatformTransactionManager manager;

    SpringDemarcation(PlatformTransactionManager manager) {
        this.manager = manager;
    }

    @Override
    public Scope begin(Duration timeout, TransactionTraits traits) {
        return new SpringScope(manager.getTransaction(new Definition(timeout, traits)));
    }

    @Override
    public Scope suspend() {
        return new SpringScope(manager.getTransaction(
                new DefaultTransactionDefinition(TransactionDefinition.PROPAGATION_NOT_SUPPORTED)));
    }

    /** Spring's own definition refuses the isolation levels that drivers add. */
    private record Definition(Duration timeout, TransactionTraits traits) implements TransactionDefinition {
        @Override
        public int getPropagationBehavior() {
            return PROPAGATION_REQUIRES_NEW;
        }

        /** Rounded up, so that the monitor's own limit comes first. */
        @Override
        public int getTimeout() {
            return (int) Math.min(Integer.MAX_VALUE, timeout.toSeconds() + 1);
        }

        @Override
        public int getIsolationLevel() {
            return traits.isolation() == TransactionTraits.DEFAULT_ISOLATION ? ISOLATION_DEFAULT : traits.isolation();
        }

        @Override
        public boolean isReadOnly() {
            return traits.readOnly();
        }
    }

    private final class SpringScope implements Scope {
        private final TransactionStatus status;
        private final CommitWitness witness = new CommitWitness();

        SpringScope(TransactionStatus status) {
            this.status = status;
            if (TransactionSynchronizationManager.isSynchronizationActive()) {
                TransactionSynchronizationManager.registerSynchronization(witness);
            }
        }

        @Override
        public void commit() throws Exception {
            try {
                manager.commit(status);
            } catch (RuntimeException | Error e) {
                if (!witness.committed) {
                    if (e instanceof TransactionException
                            && e.getCause() instanceof Exception cause
                            && isOutcome(cause)) {
                        throw cause;
                    }
                    throw e;
                }
                // To report this would tell the caller that committed work was undone, or even run it again.
                LOG.error("A task committed, and then one of its after-commit callbacks failed.", e);
            }
        }

        @Override
        public void rollback() {
            manager.rollback(status);
        }
    }

    /** The monitor tells "rolled back" from "unknown" by the exceptions of Jakarta Transactions. */
    private static boolean isOutcome(Exception cause) {
        return cause instanceof RollbackException
                || cause instanceof HeuristicMixedException
                || cause instanceof HeuristicRollbackException
                || cause instanceof SystemException;
    }

    private static final class CommitWitness implements TransactionSynchronization {
        private boolean committed;

        @Override
        public int getOrder() {
            return Ordered.HIGHEST_PRECEDENCE;
        }

        @Override
        public void afterCommit() {
            committed = true;
        }
    }
}
