package dev.maynard.benchmarks.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.transaction.RollbackException;
import jakarta.transaction.Status;
import jakarta.transaction.Transaction;
import java.util.List;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import org.junit.jupiter.api.Test;

/** Enlisting, and delisting with each flag. */
abstract class EnlistmentBehaviour extends Behaviour {
    EnlistmentBehaviour(Subject subject) {
        super(subject);
    }

    @Test
    void branchesShareAGlobalIdAndDifferInTheirQualifiers() throws Exception {
        Branch first = branch();
        Branch second = branch();
        Branch later = branch();
        begin(first, second);
        manager.commit();
        begin(later);

        assertThat(first.xid.getGlobalTransactionId())
                .hasSizeBetween(1, 64)
                .isEqualTo(second.xid.getGlobalTransactionId())
                .isNotEqualTo(later.xid.getGlobalTransactionId());
        assertThat(first.xid.getBranchQualifier()).hasSizeBetween(1, 64).isNotEqualTo(second.xid.getBranchQualifier());
    }

    @Test
    void enlistingTwiceStartsOneBranch() throws Exception {
        Branch branch = branch();
        begin(branch, branch);
        manager.commit();

        assertThat(story).containsExactly("start", "end", "one-phase commit");
    }

    @Test
    void aBranchDelistedWithSuccessIsNotEndedAgain() throws Exception {
        Branch branch = branch();
        assertThat(begin(branch).delistResource(branch, XAResource.TMSUCCESS)).isTrue();
        manager.commit();

        assertThat(story).containsExactly("start", "end", "one-phase commit");
    }

    @Test
    void aBranchDelistedWithSuccessIsJoinedWhenEnlistedAgain() throws Exception {
        assertThat(callsWhenEnlistedAgainAfter(XAResource.TMSUCCESS))
                .containsExactly("start", "end", "start join", "end", "one-phase commit");
    }

    @Test
    void aSuspendedBranchIsResumedWhenEnlistedAgain() throws Exception {
        assertThat(callsWhenEnlistedAgainAfter(XAResource.TMSUSPEND))
                .containsExactly("start", "end suspend", "start resume", "end", "one-phase commit");
    }

    private List<String> callsWhenEnlistedAgainAfter(int flag) throws Exception {
        Branch branch = branch();
        Transaction transaction = begin(branch);
        assertThat(transaction.delistResource(branch, flag)).isTrue();
        assertThat(transaction.enlistResource(branch)).isTrue();
        manager.commit();
        return branch.calls;
    }

    @Test
    void aSuspendedBranchIsEndedBeforeItCommits() throws Exception {
        Branch branch = branch();
        begin(branch).delistResource(branch, XAResource.TMSUSPEND);
        manager.commit();

        assertThat(story).containsExactly("start", "end suspend", "end", "one-phase commit");
    }

    @Test
    void onlyMaynardDoomsATransactionThatDelistsWithFailure() throws Exception {
        Branch branch = branch();
        assertThat(begin(branch).delistResource(branch, XAResource.TMFAIL)).isTrue();

        assertThat(story).containsExactly("start", "end fail");
        assertThat(manager.getStatus())
                .isEqualTo(difference("delist-fail", Status.STATUS_MARKED_ROLLBACK, Status.STATUS_ACTIVE));
        assertThat(ending(manager::commit)).isEqualTo(difference("delist-fail", "RollbackException", RETURNS));
        assertThat(story)
                .containsExactly("start", "end fail", difference("delist-fail", "rollback", "one-phase commit"));
    }

    @Test
    void delistingAStrangerDoesNothing() throws Exception {
        Transaction transaction = begin();

        assertThat(transaction.delistResource(branch(), XAResource.TMSUCCESS)).isFalse();

        assertThat(story).isEmpty();
        assertThat(manager.getStatus()).isEqualTo(Status.STATUS_ACTIVE);
    }

    @Test
    void aFailedDelistDoomsTheTransaction() throws Exception {
        Branch branch = branch().failing("end", new XAException(XAException.XAER_RMERR));
        Transaction transaction = begin(branch);

        assertThat(answer(() -> transaction.delistResource(branch, XAResource.TMSUCCESS)))
                .isEqualTo(difference("enlist-error", "SystemException", "false"));

        assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);
        assertThat(story).endsWith("rollback");
    }

    @Test
    void aMarkedTransactionTakesNoBranch() throws Exception {
        Transaction transaction = begin();
        manager.setRollbackOnly();

        assertThatThrownBy(() -> transaction.enlistResource(branch())).isInstanceOf(RollbackException.class);
        assertThat(story).isEmpty();
    }

    @Test
    void aFinishedTransactionTakesNoBranch() throws Exception {
        Transaction transaction = begin();
        manager.commit();

        assertThatThrownBy(() -> transaction.enlistResource(branch())).isInstanceOf(IllegalStateException.class);
        assertThat(story).isEmpty();
    }

    @Test
    void aBranchThatCannotStartDoomsTheTransaction() throws Exception {
        Transaction transaction = begin();
        Branch branch = branch().failing("start", new XAException(XAException.XAER_RMFAIL));

        assertThat(answer(() -> transaction.enlistResource(branch)))
                .isEqualTo(difference("enlist-error", "SystemException", "false"));

        assertThat(manager.getStatus()).isEqualTo(Status.STATUS_MARKED_ROLLBACK);
    }

    @Test
    void twoConnectionsToOneServerBothCommit() throws Exception {
        Branch first = branch();
        Branch second = branch();
        second.server = first;
        begin(first, second);
        manager.commit();

        assertThat(second.calls)
                .isEqualTo(difference(
                        "same-server", List.of("start", "end", "prepare", "commit"), List.of("start join", "end")));
        assertThat(first.calls).endsWith(difference("same-server", "commit", "one-phase commit"));
    }
}
