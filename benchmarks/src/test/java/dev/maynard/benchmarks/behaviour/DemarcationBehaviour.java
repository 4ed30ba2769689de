package dev.maynard.benchmarks.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.transaction.NotSupportedException;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Status;
import jakarta.transaction.Transaction;
import org.junit.jupiter.api.Test;

/** Begin, commit, rollback, and the status in between. */
abstract class DemarcationBehaviour extends Behaviour {
    DemarcationBehaviour(Subject subject) {
        super(subject);
    }

    @Test
    void aThreadStartsWithNoTransaction() throws Exception {
        assertThat(manager.getStatus()).isEqualTo(Status.STATUS_NO_TRANSACTION);
        assertThat(manager.getTransaction()).isNull();
        assertThatThrownBy(manager::commit).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(manager::rollback).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(manager::setRollbackOnly).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void commitEndsTheTransactionAndFreesTheThread() throws Exception {
        Transaction transaction = begin();
        assertThat(manager.getStatus()).isEqualTo(Status.STATUS_ACTIVE);

        manager.commit();

        assertThat(transaction.getStatus()).isEqualTo(Status.STATUS_COMMITTED);
        assertThat(manager.getStatus()).isEqualTo(Status.STATUS_NO_TRANSACTION);
    }

    @Test
    void rollbackReachesEveryBranchAndFreesTheThread() throws Exception {
        Branch first = branch();
        Branch second = branch();
        Transaction transaction = begin(first, second);

        manager.rollback();

        assertThat(first.calls).isEqualTo(second.calls).containsExactly("start", "end fail", "rollback");
        assertThat(transaction.getStatus()).isEqualTo(Status.STATUS_ROLLEDBACK);
        assertThat(manager.getStatus()).isEqualTo(Status.STATUS_NO_TRANSACTION);
    }

    @Test
    void committingAMarkedTransactionRollsItBack() throws Exception {
        begin(branch());
        manager.setRollbackOnly();
        assertThat(manager.getStatus()).isEqualTo(Status.STATUS_MARKED_ROLLBACK);

        assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);

        assertThat(story).containsExactly("start", "end fail", "rollback");
        assertThat(manager.getStatus()).isEqualTo(Status.STATUS_NO_TRANSACTION);
    }

    @Test
    void nestingIsRefusedAndDoesNoHarm() throws Exception {
        Transaction outer = begin(branch());

        assertThatThrownBy(manager::begin).isInstanceOf(NotSupportedException.class);

        assertThat(manager.getTransaction()).isEqualTo(outer);
        manager.commit();
        assertThat(story).endsWith("one-phase commit");
    }

    @Test
    void theUserTransactionAndTheManagerShareTheThreadsTransaction() throws Exception {
        user.begin();
        Transaction transaction = manager.getTransaction();
        user.setRollbackOnly();
        assertThat(user.getStatus()).isEqualTo(manager.getStatus()).isEqualTo(Status.STATUS_MARKED_ROLLBACK);
        user.rollback();
        assertThat(transaction.getStatus()).isEqualTo(Status.STATUS_ROLLEDBACK);

        begin(branch());
        user.commit();
        assertThat(story).endsWith("one-phase commit");
    }

    @Test
    void aTransactionEqualsOnlyItself() throws Exception {
        Transaction first = begin();
        assertThat(manager.getTransaction()).isEqualTo(first).hasSameHashCodeAs(first);
        manager.commit();

        assertThat(begin()).isNotEqualTo(first);
    }

    @Test
    void aNewThreadDoesNotInheritTheTransaction() throws Exception {
        begin();

        assertThat(onAnotherThread(manager::getStatus)).isEqualTo(Status.STATUS_NO_TRANSACTION);
    }

    @Test
    void aCommittedTransactionCannotBeChanged() throws Exception {
        Transaction transaction = begin(branch());
        manager.commit();

        assertThatThrownBy(transaction::commit).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(transaction::rollback).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(transaction::setRollbackOnly).isInstanceOf(IllegalStateException.class);
        assertThat(story).containsExactly("start", "end", "one-phase commit");
    }

    @Test
    void committingThroughTheTransactionObjectEndsIt() throws Exception {
        begin(branch()).commit();

        assertThat(story).endsWith("one-phase commit");
        assertThat(manager.getStatus())
                .isEqualTo(difference("commit-detaches", Status.STATUS_NO_TRANSACTION, Status.STATUS_COMMITTED));
        manager.suspend();
    }

    @Test
    void theOwnerLearnsOfARollbackByAnotherThread() throws Exception {
        Transaction transaction = begin(branch());

        assertThat(onAnotherThread(() -> ending(transaction::rollback))).isEqualTo(RETURNS);

        assertThat(manager.getStatus()).isEqualTo(Status.STATUS_ROLLEDBACK);
        assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);
        assertThat(manager.getStatus()).isEqualTo(Status.STATUS_NO_TRANSACTION);
        assertThat(story).containsOnlyOnce("rollback");
    }
}
