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

/** Which calls a commit makes when no resource fails. */
abstract class CompletionBehaviour extends Behaviour {
    CompletionBehaviour(Subject subject) {
        super(subject);
    }

    private Branch readOnly() {
        Branch branch = branch();
        branch.vote = XAResource.XA_RDONLY;
        return branch;
    }

    @Test
    void aLoneBranchCommitsInOnePhase() throws Exception {
        begin(branch());
        manager.commit();

        assertThat(story).containsExactly("start", "end", "one-phase commit");
    }

    @Test
    void noBranchCommitsUntilAllHavePrepared() throws Exception {
        List<Branch> branches = List.of(branch(), branch(), branch());
        begin(branches.toArray(Branch[]::new));
        manager.commit();

        assertThat(branches)
                .allSatisfy(branch -> assertThat(branch.calls).containsExactly("start", "end", "prepare", "commit"));
        assertThat(story).endsWith("commit", "commit", "commit");
    }

    @Test
    void onlyMaynardEndsEveryBranchBeforeItPreparesAny() throws Exception {
        begin(branch(), branch());
        manager.commit();

        assertThat(story.subList(2, 6))
                .isEqualTo(difference(
                        "end-first",
                        List.of("end", "end", "prepare", "prepare"),
                        List.of("end", "prepare", "end", "prepare")));
    }

    @Test
    void aReadOnlyVoterHearsNothingMore() throws Exception {
        Branch reader = readOnly();
        Branch writer = branch();
        begin(writer, reader, branch());
        manager.commit();

        assertThat(reader.calls).containsExactly("start", "end", "prepare");
        assertThat(writer.calls).endsWith("prepare", "commit");
    }

    @Test
    void aReadOnlyVoterIsNotRolledBack() throws Exception {
        Branch reader = readOnly();
        begin(reader, branch(), branch().failing("prepare", new XAException(XAException.XA_RBROLLBACK)));

        assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);
        assertThat(reader.calls).containsExactly("start", "end", "prepare");
    }

    @Test
    void aTransactionOfReadOnlyVotersCommits() throws Exception {
        Branch first = readOnly();
        Transaction transaction = begin(first, readOnly());
        manager.commit();

        assertThat(transaction.getStatus()).isEqualTo(Status.STATUS_COMMITTED);
        assertThat(first.calls).endsWith("prepare");
        assertThat(story).doesNotContain("commit", "rollback");
    }

    @Test
    void theOnlyWriterAfterReadOnlyVotersCommits() throws Exception {
        Branch writer = branch();
        begin(readOnly(), writer);
        manager.commit();

        assertThat(writer.calls).containsExactly("start", "end", "one-phase commit");
    }
}
