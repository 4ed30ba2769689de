package dev.maynard.benchmarks.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.transaction.InvalidTransactionException;
import jakarta.transaction.Status;
import jakarta.transaction.Transaction;
import java.lang.reflect.Proxy;
import org.junit.jupiter.api.Test;

/** Suspend and resume. */
abstract class SuspensionBehaviour extends Behaviour {
    SuspensionBehaviour(Subject subject) {
        super(subject);
    }

    @Test
    void suspendingNothingGivesNullAndNullCanBeResumed() throws Exception {
        assertThat(manager.suspend()).isNull();

        manager.resume(null);

        assertThat(manager.getStatus()).isEqualTo(Status.STATUS_NO_TRANSACTION);
    }

    @Test
    void aSuspendedTransactionOutlivesAnotherAndItsBranchesHearNothing() throws Exception {
        Branch outerBranch = branch();
        Transaction outer = begin(outerBranch);

        assertThat(manager.suspend()).isEqualTo(outer);
        assertThat(manager.getStatus()).isEqualTo(Status.STATUS_NO_TRANSACTION);
        begin(branch());
        manager.rollback();
        assertThat(outer.getStatus()).isEqualTo(Status.STATUS_ACTIVE);
        manager.resume(outer);
        manager.commit();

        assertThat(outerBranch.calls).containsExactly("start", "end", "one-phase commit");
    }

    @Test
    void anotherThreadMayResumeAndCommit() throws Exception {
        begin(branch());
        Transaction transaction = manager.suspend();

        onAnotherThread(() -> {
            manager.resume(transaction);
            manager.commit();
            return null;
        });

        assertThat(transaction.getStatus()).isEqualTo(Status.STATUS_COMMITTED);
        assertThat(story).endsWith("one-phase commit");
    }

    @Test
    void twoThreadsMayShareATransaction() throws Exception {
        Transaction transaction = begin(branch());

        onAnotherThread(() -> {
            manager.resume(transaction);
            manager.getTransaction().enlistResource(branch());
            return manager.suspend();
        });
        manager.commit();

        assertThat(story).endsWith("commit", "commit");
    }

    @Test
    void resumingOverAnotherTransactionIsRefused() throws Exception {
        begin();
        Transaction suspended = manager.suspend();
        Transaction current = begin();

        assertThatThrownBy(() -> manager.resume(suspended)).isInstanceOf(IllegalStateException.class);

        assertThat(manager.getTransaction()).isEqualTo(current);
        suspended.rollback();
    }

    @Test
    void anotherManagersTransactionIsInvalid() throws Exception {
        Transaction foreign = (Transaction) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Transaction.class}, (proxy, method, arguments) -> null);

        assertThatThrownBy(() -> manager.resume(foreign)).isInstanceOf(InvalidTransactionException.class);

        assertThat(manager.getStatus()).isEqualTo(Status.STATUS_NO_TRANSACTION);
    }

    @Test
    void onlyMaynardRefusesToResumeACommittedTransaction() throws Exception {
        Transaction transaction = begin();
        manager.commit();

        assertThat(ending(() -> manager.resume(transaction)))
                .isEqualTo(difference("resume-finished", "InvalidTransactionException", RETURNS));
        manager.suspend();
    }

    @Test
    void aSuspendedTransactionCanBeCommittedWithoutDisturbingTheCurrentOne() throws Exception {
        begin(branch());
        Transaction suspended = manager.suspend();
        Transaction current = begin();

        suspended.commit();

        assertThat(story).endsWith("one-phase commit");
        assertThat(manager.getTransaction()).isEqualTo(current);
        assertThat(manager.getStatus()).isEqualTo(Status.STATUS_ACTIVE);
    }
}
