package dev.maynard.dtm;

import static dev.maynard.testkit.scripted.ScriptedResource.Call.PREPARE;
import static dev.maynard.testkit.scripted.ScriptedResource.Call.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.testkit.scripted.ScriptedResource;
import dev.maynard.testkit.scripted.ScriptedResource.Fate;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.Transaction;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class TimeoutTest extends Stage {
    private final ScriptedResource orders = resource("orders");

    @Test
    void aSleepingOwnersBranchesAreRolledBackAndItStaysAttachedUntilItAsks() throws Exception {
        begin(orders);
        manager.getTransaction().registerSynchronization(callback(() -> {}));
        elapse(TIMEOUT.minusSeconds(1));
        assertThat(story()).isEmpty();

        elapse(Duration.ofSeconds(1));

        assertThat(story()).containsExactly("orders rollback", "after " + Status.STATUS_ROLLEDBACK);
        assertThat(manager.getStatus()).isEqualTo(Status.STATUS_ROLLEDBACK);
        assertThatThrownBy(() -> manager.getTransaction().enlistResource(resource("late")))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("timed out after 60 s");
        assertThatThrownBy(manager::commit)
                .isInstanceOf(RollbackException.class)
                .hasMessageContaining("timed out");
        assertThat(manager.getStatus()).isEqualTo(Status.STATUS_NO_TRANSACTION);
        assertThat(story()).hasSize(2);
    }

    @Test
    void aCommitPastTheDeadlineFailsEvenIfNoSweepHasRun() throws Exception {
        manager.setTransactionTimeout(2);
        begin(orders);
        nanos.addAndGet(Duration.ofSeconds(2).toNanos());

        assertThatThrownBy(manager::commit)
                .isInstanceOf(RollbackException.class)
                .hasMessageContaining("after 2 s");
    }

    @Test
    void aFlushThatOutlastsTheTimeoutLosesItsLocksAndHearsOfItOnlyAfterItReturns() throws Exception {
        begin(orders);
        manager.getTransaction().registerSynchronization(callback(() -> {
            elapse(TIMEOUT);
            story.add("flush returns");
        }));

        assertThatThrownBy(manager::commit)
                .isInstanceOf(RollbackException.class)
                .hasMessageContaining("timed out");
        assertThat(story()).containsExactly("orders rollback", "flush returns", "after " + Status.STATUS_ROLLEDBACK);
    }

    @Test
    void aPrepareThatOutlastsTheTimeoutIsBrokenOff() {
        NamedResource ledger = registered("ledger");
        ledger.onAbandon = () -> story.add("ledger abandon");
        ledger.server.once(PREPARE, xid -> elapse(TIMEOUT));

        assertThatThrownBy(() -> commit(orders, ledger.branch())).hasMessageContaining("timed out");
        assertThat(story()).endsWith("ledger abandon", "ledger prepare: yes", "orders rollback", "ledger rollback");
    }

    @Test
    void aDecidedTransactionNeverTimesOut() throws Exception {
        store.beforeForce = () -> elapse(TIMEOUT.multipliedBy(2));

        commit(orders, resource("ledger"));

        assertThat(orders.fates()).containsExactly(Fate.COMMITTED);
    }

    @Test
    void aBranchThatStartsAsTheTransactionTimesOutIsRolledBack() {
        orders.once(START, xid -> elapse(TIMEOUT));

        assertThatThrownBy(() -> begin(orders)).isInstanceOf(IllegalStateException.class);
        assertThat(orders.fates()).containsExactly(Fate.ROLLED_BACK);
    }

    @Test
    void aTransactionThatTimedOutWhileSuspendedCanBeResumedToLearnOfIt() throws Exception {
        begin(orders);
        Transaction suspended = manager.suspend();
        elapse(TIMEOUT);

        manager.resume(suspended);
        manager.rollback();

        assertThat(story()).containsExactly("orders rollback");
        assertThat(operations.service().active()).isZero();
    }

    private Synchronization callback(Runnable before) {
        return new Synchronization() {
            @Override
            public void beforeCompletion() {
                before.run();
            }

            @Override
            public void afterCompletion(int status) {
                story.add("after " + status);
            }
        };
    }
}
