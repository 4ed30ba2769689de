package dev.maynard.dtm.internal.commit;

import static java.util.Objects.requireNonNull;

import dev.maynard.dtm.internal.branch.Branch;
import dev.maynard.dtm.internal.branch.BranchState;
import dev.maynard.dtm.internal.branch.Failures;
import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.commit.Coordinator.Result;
import dev.maynard.dtm.internal.journal.Journal;
import dev.maynard.dtm.internal.journal.JournalRecord.Decided;
import dev.maynard.dtm.internal.journal.JournalRecord.Part;
import dev.maynard.dtm.internal.journal.RecordCodec;
import dev.maynard.dtm.internal.recovery.Recovery;
import dev.maynard.dtm.operations.TransactionReport.Decision;
import dev.maynard.dtm.outcome.Outcome;
import dev.maynard.dtm.resource.LastParticipant;
import dev.maynard.dtm.resource.LastResource;
import dev.maynard.log.internal.store.AppendException;
import dev.maynard.log.internal.store.FateUnknownException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import javax.transaction.xa.XAResource;
import org.jspecify.annotations.Nullable;

/**
 * One commit, up to its decision. It presumes abort, so only a commit is ever written down.
 *
 * <pre>
 * branches that write           commit point                       forced writes
 * none                          none                               0
 * one, and it is asked last     its own one-phase commit           0
 * several, all of them XA       the commit record in the log       1
 * several, with a last resource that one's commit, with a marker   0
 * </pre>
 */
final class CommitProtocol {
    private final Coordinator coordinator;
    private final TransactionId id;
    private final List<Enlistment> branches;
    private final Progress progress;

    /** The first branch that voted no. */
    private volatile @Nullable Enlistment refuser;

    CommitProtocol(Coordinator coordinator, TransactionId id, List<Enlistment> branches, Progress progress) {
        this.coordinator = coordinator;
        this.id = id;
        this.branches = branches;
        this.progress = progress;
    }

    Result run() {
        for (int i = 0; i < branches.size(); i++) {
            Enlistment branch = branches.get(i);
            if (!branch.end(XAResource.TMSUCCESS)) return rollBack(because(branch, "could not end its work"));
        }
        if (branches.size() == 1) return onePhase(branches.get(0));
        if (branches.size() > 1 && coordinator.recovery.isFull()) {
            return rollBack(Ending.rolledBack(
                    "Recovery has " + Recovery.MAX_BACKLOG + " transactions to finish, which is its limit.", null));
        }

        Enlistment last = gatherVotes();
        Enlistment no = refuser;
        if (no != null) return rollBack(because(no, "could not prepare"));
        List<Part> prepared = prepared();
        if (last != null && prepared.isEmpty()) return onePhase(last);
        if (prepared.isEmpty()) return nothingToCommit();

        progress.deciding();
        Decided record = new Decided(id, true, false, coordinator.clock.epochMillis(), prepared);
        return last == null ? decideInLog(record) : decideInLastResource(last, record);
    }

    /** Returns the branch that was not asked: the last resource, or the final one if all before it were read-only. */
    private @Nullable Enlistment gatherVotes() {
        Enlistment last = null;
        List<Enlistment> voters = branches;
        for (int i = 0; i < branches.size(); i++) {
            if (!branches.get(i).isLastResource()) continue;
            last = branches.get(i);
            voters = new ArrayList<>(branches);
            voters.remove(i);
        }
        if (coordinator.fanOut.pays(voters)) {
            coordinator.fanOut.together(voters, this::askVote);
            return last;
        }
        boolean anyPrepared = false;
        for (int i = 0; i < voters.size() && refuser == null; i++) {
            Enlistment voter = voters.get(i);
            if (last == null && !anyPrepared && i == voters.size() - 1) return voter;
            coordinator.fanOut.measure(voter, this::askVote);
            anyPrepared |= voter.branch.state().isPending();
        }
        return last;
    }

    private void askVote(Enlistment voter) {
        if (refuser == null && !voter.branch.prepare(voter.xa) && refuser == null) refuser = voter;
    }

    private List<Part> prepared() {
        List<Part> parts = new ArrayList<>(branches.size());
        for (int i = 0; i < branches.size(); i++) {
            Branch branch = branches.get(i).branch;
            if (branch.state().isPending())
                parts.add(new Part(branch.id().number(), branch.site(), BranchState.PREPARED));
        }
        return parts;
    }

    private Result nothingToCommit() {
        Ending stop = progress.passPointOfNoReturn();
        return stop != null ? rollBack(stop) : secondPhase().conclude(Ending.COMMITTED);
    }

    private Result onePhase(Enlistment only) {
        Ending stop = progress.passPointOfNoReturn();
        if (stop != null) return rollBack(stop);
        progress.finishing(true);
        return switch (only.branch.commitOnePhase(only.xa)) {
            case COMMITTED, HEURISTIC -> secondPhase().conclude(Ending.COMMITTED);
            case ROLLED_BACK -> rollBack(because(only, "could not commit"));
            case UNKNOWN -> {
                // The rollback frees the connection if the commit never arrived, but its answer proves nothing.
                Ending unknown = unknown(only, "Look at its data before you repeat the work.");
                only.rollBack();
                only.spoil();
                yield secondPhase().conclude(unknown);
            }
        };
    }

    private Result decideInLog(Decided record) {
        Ending stop = progress.passPointOfNoReturn();
        if (stop != null) return rollBack(stop);
        long position;
        try {
            position = coordinator.journal.forceCommit(record);
        } catch (FateUnknownException e) {
            if (!coordinator.journal.reopenAfter(id.origin(), e)) {
                String reason = "The log failed while it wrote the commit record: " + Failures.describe(e)
                        + ". The branches stay prepared, and all end the same way once a node opens the log again.";
                return secondPhase().awaitLog(new Ending(Outcome.UNKNOWN, reason, e));
            }
            position = coordinator.recovery.positionInLog(id);
            if (position == Journal.NO_POSITION) return rollBack(notLogged(e));
        } catch (AppendException | IllegalArgumentException e) {
            return rollBack(notLogged(e));
        }
        progress.finishing(true);
        return secondPhase().commitLogged(record, position);
    }

    private Result decideInLastResource(Enlistment last, Decided marker) {
        Site holder = last.branch.site();
        try {
            coordinator.journal.declareLastResource(id, holder);
            ((LastParticipant) last.xa).writeMarker(id.toString(), RecordCodec.encode(marker));
            // After the insert: whoever takes the log from now on finds the marker's key taken, and waits for us.
            coordinator.journal.confirmOwnership(id);
        } catch (AppendException e) {
            return rollBack(notLogged(e));
        } catch (Throwable e) {
            last.branch.noteFailure(e);
            return rollBack(because(last, "could not write its commit marker"));
        }
        Ending stop = progress.passPointOfNoReturn();
        if (stop != null) return rollBack(stop);

        Decision decision = commitLastResource(last);
        if (decision == Decision.ROLL_BACK) return rollBack(because(last, "could not commit"));
        if (decision == Decision.UNDECIDED) {
            Ending unknown = unknown(last, "The other branches stay prepared, and follow it once it can be reached.");
            return secondPhase().awaitMarker(Set.of(holder), unknown);
        }
        progress.finishing(true);
        return secondPhase().commitMarked(marker, holder);
    }

    private Decision commitLastResource(Enlistment last) {
        try {
            last.xa.commit(last.branch.id(), true);
            last.branch.associate(BranchState.FINISHED);
            return Decision.COMMIT;
        } catch (Throwable e) {
            last.branch.noteFailure(e);
            if (Failures.isRollbackCode(Failures.codeOf(e))) return Decision.ROLL_BACK;
        }
        // Its connection goes first, since a transaction left open there would hold the marker's key.
        last.branch.associate(BranchState.FINISHED);
        last.spoil();
        last.release();
        return coordinator.recovery.askMarker((LastResource) requireNonNull(last.manager), last.branch.site(), id);
    }

    private Result rollBack(Ending why) {
        progress.finishing(false);
        return secondPhase().rollBack(why, false);
    }

    private SecondPhase secondPhase() {
        return new SecondPhase(coordinator, id, branches);
    }

    private static Ending because(Enlistment culprit, String what) {
        return Ending.rolledBack(SecondPhase.blame(culprit.branch, what), culprit.branch.failure());
    }

    private static Ending unknown(Enlistment culprit, String advice) {
        String reason = SecondPhase.blame(culprit.branch, "gave no clear answer to commit") + " " + advice;
        return new Ending(Outcome.UNKNOWN, reason, culprit.branch.failure());
    }

    private static Ending notLogged(Exception e) {
        return Ending.rolledBack("The decision could not be logged: " + Failures.sentence(e), e);
    }
}
