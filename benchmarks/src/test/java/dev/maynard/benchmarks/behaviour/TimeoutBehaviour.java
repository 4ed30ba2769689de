package dev.maynard.benchmarks.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import jakarta.transaction.NotSupportedException;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Status;
import jakarta.transaction.Transaction;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Transactions that run out of time. */
abstract class TimeoutBehaviour extends Behaviour {
    TimeoutBehaviour(Subject subject) {
        super(subject);
    }

    /** Returns once the manager, on a thread of its own, has rolled the transaction back. */
    private void awaitTimeout() {
        await().atMost(Duration.ofMinutes(1))
                .pollInterval(Duration.ofMillis(20))
                .until(() -> story.contains("watcher after: rolled back"));
    }

    private Transaction beginForOneSecond() throws Exception {
        manager.setTransactionTimeout(1);
        Transaction transaction = begin(branch());
        transaction.registerSynchronization(synchronization("watcher"));
        return transaction;
    }

    @Test
    void aSleepingOwnersBranchesAreRolledBackAndItsCommitFails() throws Exception {
        Transaction transaction = beginForOneSecond();

        awaitTimeout();

        assertThat(story).containsExactly("start", "end fail", "rollback", "watcher after: rolled back");
        assertThat(manager.getStatus()).isEqualTo(Status.STATUS_ROLLEDBACK);
        assertThatThrownBy(manager::begin).isInstanceOf(NotSupportedException.class);
        assertThatThrownBy(() -> transaction.enlistResource(branch())).isInstanceOf(IllegalStateException.class);
        assertThat(ending(() -> transaction.registerSynchronization(synchronization("late"))))
                .isEqualTo(difference("register-after-timeout", "IllegalStateException", "RollbackException"));
        assertThat(ending(manager::setRollbackOnly)).isEqualTo(RETURNS);
        assertThat(answer(registry::getRollbackOnly))
                .isEqualTo(difference("registry-after-end", "true", "IllegalStateException"));
        assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);
        assertThat(manager.getStatus()).isEqualTo(Status.STATUS_NO_TRANSACTION);
        assertThat(story).hasSize(4);
    }

    @Test
    void aTransactionThatTimedOutWhileSuspendedCanBeResumedAndRolledBack() throws Exception {
        beginForOneSecond();
        Transaction suspended = manager.suspend();
        awaitTimeout();

        manager.resume(suspended);

        assertThat(manager.getStatus()).isEqualTo(Status.STATUS_ROLLEDBACK);
        manager.rollback();
        assertThat(manager.getStatus()).isEqualTo(Status.STATUS_NO_TRANSACTION);
        assertThat(story).containsOnlyOnce("rollback");
    }

    @Test
    void aTimeoutAppliesOnlyToLaterBeginsOnItsThreadUntilZeroResetsIt() throws Exception {
        Transaction earlier = begin();
        manager.setTransactionTimeout(1);
        manager.suspend();
        Transaction elsewhere = onAnotherThread(() -> {
            begin();
            return manager.suspend();
        });
        manager.setTransactionTimeout(0);
        Transaction reset = begin();
        manager.suspend();

        beginForOneSecond();
        awaitTimeout();

        for (Transaction survivor : List.of(earlier, elsewhere, reset)) {
            assertThat(ending(survivor::commit)).isEqualTo(RETURNS);
        }
    }

    @Test
    void onlyMaynardRefusesANegativeTimeout() throws Exception {
        assertThat(ending(() -> manager.setTransactionTimeout(-1)))
                .isEqualTo(difference("negative-timeout", "SystemException", RETURNS));
    }

    @Test
    void onlyNarayanaTellsResourcesTheTimeout() throws Exception {
        Branch branch = branch();
        manager.setTransactionTimeout(300);

        begin(branch);

        assertThat(branch.timeoutSeconds).isEqualTo(difference("resource-timeout", 0, 300));
    }
}
