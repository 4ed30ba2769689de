package dev.maynard.benchmarks.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.transaction.Status;
import jakarta.transaction.Transaction;
import org.junit.jupiter.api.Test;

/** The synchronization registry. */
abstract class RegistryBehaviour extends Behaviour {
    RegistryBehaviour(Subject subject) {
        super(subject);
    }

    @Test
    void withoutATransactionItHasNoKeyAndRefusesTheRest() throws Exception {
        assertThat(registry.getTransactionKey()).isNull();
        assertThat(registry.getTransactionStatus()).isEqualTo(Status.STATUS_NO_TRANSACTION);
        assertThatThrownBy(() -> registry.putResource("key", "value")).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(() -> registry.getResource("key")).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(registry::setRollbackOnly).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(registry::getRollbackOnly).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(() -> registry.registerInterposedSynchronization(synchronization("a")))
                .isInstanceOf(IllegalStateException.class);
    }

    @Test
    void theKeyAndTheValuesFollowTheirTransaction() throws Exception {
        begin();
        Object key = registry.getTransactionKey();
        registry.putResource("key", "outer");
        Transaction outer = manager.suspend();

        begin();
        assertThat(registry.getTransactionKey()).isNotNull().isNotEqualTo(key);
        assertThat(registry.getResource("key")).isNull();
        manager.commit();

        manager.resume(outer);
        assertThat(registry.getTransactionKey()).isEqualTo(key).hasSameHashCodeAs(key);
        assertThat(registry.getResource("key")).isEqualTo("outer");
    }

    @Test
    void aValueMayBeNullButAKeyMayNot() throws Exception {
        begin();
        registry.putResource("key", "value");
        registry.putResource("key", null);

        assertThat(registry.getResource("key")).isNull();
        assertThatThrownBy(() -> registry.putResource(null, "value")).isInstanceOf(NullPointerException.class);
        assertThatThrownBy(() -> registry.getResource(null)).isInstanceOf(NullPointerException.class);
    }

    @Test
    void itMarksTheThreadsTransaction() throws Exception {
        begin();
        assertThat(registry.getRollbackOnly()).isFalse();

        registry.setRollbackOnly();

        assertThat(registry.getRollbackOnly()).isTrue();
        assertThat(registry.getTransactionStatus())
                .isEqualTo(manager.getStatus())
                .isEqualTo(Status.STATUS_MARKED_ROLLBACK);
    }
}
