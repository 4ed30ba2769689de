package dev.maynard.spring;

import dev.maynard.acms.demarcation.Demarcation;
import dev.maynard.adapters.jdbc.TransactionTraits;
import java.time.Duration;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.support.DefaultTransactionDefinition;

/** Begins the monitor's transactions through Spring, so that a procedure finds what a transactional method would. */
final class SpringDemarcation implements Demarcation {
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

    /** The monitor asks the transaction itself how it ended, so Spring's exceptions need no translating. */
    private final class SpringScope implements Scope {
        private final TransactionStatus status;

        SpringScope(TransactionStatus status) {
            this.status = status;
        }

        @Override
        public void commit() {
            manager.commit(status);
        }

        @Override
        public void rollback() {
            manager.rollback(status);
        }
    }
}
