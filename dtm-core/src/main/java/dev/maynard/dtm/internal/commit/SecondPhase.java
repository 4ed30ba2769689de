package dev.maynard.dtm.internal.commit;

import dev.maynard.dtm.internal.branch.Branch;
import dev.maynard.dtm.internal.branch.BranchState;
import dev.maynard.dtm.internal.branch.Failures;
import dev.maynard.dtm.internal.branch.Scan;
import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.commit.Coordinator.Result;
import dev.maynard.dtm.internal.journal.JournalRecord.Decided;
import dev.maynard.dtm.internal.recovery.Unfinished;
import dev.maynard.dtm.operations.TransactionReport.Decision;
import dev.maynard.dtm.outcome.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells a transaction's branches the outcome, once each, and hands recovery whatever that leaves: branches that did not
 * confirm, and heuristics.
 */
final class SecondPhase {
    private static final Logger LOG = LoggerFactory.getLogger(SecondPhase.class);

    private final Coordinator coordinator;
    private final TransactionId id;
    private final List<Enlistment> branches;

    /** The branches that had work to commit; null where there was only one. */
    private @Nullable List<Enlistment> writers;

    SecondPhase(Coordinator coordinator, TransactionId id, List<Enlistment> branches) {
        this.coordinator = coordinator;
        this.id = id;
        this.branches = branches;
    }

    Result commitLogged(Decided record, long position) {
        commitPrepared();
        if (!isOver()) return handOver(Ending.COMMITTED, entry -> entry.foundInLog(record, position));
        coordinator.journal.releaseLazily(id, position);
        coordinator.recovery.finished(id);
        return release(Ending.COMMITTED, true, false);
    }

    Result commitMarked(Decided marker, Site holder) {
        commitPrepared();
        // The last resource has committed, so a heuristic rollback of all the others is still a mixed outcome.
        writers = branches;
        if (!isOver()) return handOver(Ending.COMMITTED, entry -> entry.foundMarker(marker, holder));
        coordinator.recovery.markerSpent(holder, id);
        return release(Ending.COMMITTED, true, false);
    }

    /** Ends a transaction that had no second phase: every branch is finished, or heuristic. */
    Result conclude(Ending ending) {
        return isOver() ? release(ending, true, false) : handOver(ending, entry -> entry.decide(Decision.COMMIT));
    }

    Result rollBack(Ending why, boolean urgent) {
        coordinator.fanOut.eachUnmeasured(branches, Enlistment::rollBack, urgent);
        return isOver() ? release(why, true, false) : handOver(why, entry -> entry.decide(Decision.ROLL_BACK));
    }

    Result awaitLog(Ending unknown) {
        return handOver(unknown, Unfinished::awaitLog);
    }

    Result awaitMarker(Set<Site> holder, Ending unknown) {
        return handOver(unknown, entry -> entry.awaitMarker(holder));
    }

    /** Databases first. If one of them does not confirm, the messages wait for it in recovery. */
    private void commitPrepared() {
        List<Enlistment> databases = new ArrayList<>(branches.size());
        List<Enlistment> messages = null;
        for (int i = 0; i < branches.size(); i++) {
            Enlistment branch = branches.get(i);
            if (!branch.branch.state().isPending()) continue;
            if (!branch.branch.site().messages()) {
                databases.add(branch);
            } else {
                if (messages == null) messages = new ArrayList<>();
                messages.add(branch);
            }
        }
        writers = databases;
        coordinator.fanOut.each(databases, this::commit);
        if (messages == null) return;
        if (databases.stream().noneMatch(database -> database.branch.state().isPending())) {
            coordinator.fanOut.each(messages, this::commit);
        }
        databases.addAll(messages);
    }

    private void commit(Enlistment enlistment) {
        Branch branch = enlistment.branch;
        branch.commit(enlistment.xa);
        if (branch.state() != BranchState.SUSPECT) return;
        try {
            coordinator.recovery.takeScan(branch, Scan.of(enlistment.xa).lists(branch.id()));
        } catch (Throwable e) {
            LOG.debug("Cannot ask {} whether it still has its branch", branch, e);
        }
    }

    private boolean isOver() {
        for (int i = 0; i < branches.size(); i++) {
            if (branches.get(i).branch.state() != BranchState.FINISHED) return false;
        }
        return true;
    }

    private Result handOver(Ending ending, Consumer<Unfinished> decision) {
        Unfinished entry = new Unfinished(id, coordinator.clock.epochMillis());
        for (Enlistment branch : branches) entry.add(branch.branch, branch.manager == null ? branch.xa : null);
        decision.accept(entry);
        boolean durable = coordinator.recovery.takeOver(entry);
        Ending told = withHeuristics(ending);
        if (!told.equals(ending)) {
            LOG.error("Transaction {} is not atomic, or may not be. {}", id, told.reason());
        } else if (ending.outcome() == Outcome.UNKNOWN) {
            LOG.warn("The outcome of transaction {} is not known yet. {}", id, ending.reason());
        } else {
            for (Enlistment branch : branches) {
                if (branch.branch.state().isPending() && branch.branch.failure() != null) {
                    LOG.warn("Recovery will finish transaction {}. {}", id, blame(branch.branch, "did not confirm"));
                }
            }
        }
        return release(told, durable, true);
    }

    private Ending withHeuristics(Ending ending) {
        List<String> reasons = new ArrayList<>();
        Throwable cause = null;
        int rolledBack = 0;
        for (Enlistment enlistment : branches) {
            Branch branch = enlistment.branch;
            // An unreachable resource is routine. One that is broken, as H2 is after its connection has closed and
            // taken the branch along, is not.
            boolean broken = branch.state() == BranchState.SUSPECT && branch.failure() instanceof RuntimeException;
            if (!branch.state().isHeuristic() && !broken) continue;
            if (branch.state() == BranchState.HEURISTIC_ROLLBACK) rolledBack++;
            if (cause == null) cause = branch.failure();
            reasons.add(blame(branch, misdeed(branch.state())));
        }
        if (reasons.isEmpty()) return ending;
        if (!ending.reason().isEmpty()) reasons.add(0, ending.reason());
        boolean all = rolledBack == (writers == null ? 1 : writers.size());
        return new Ending(all ? Outcome.HEURISTIC_ROLLBACK : Outcome.HEURISTIC_MIXED, String.join(" ", reasons), cause);
    }

    private static String misdeed(BranchState state) {
        return switch (state) {
            case HEURISTIC_COMMIT -> "committed on its own";
            case HEURISTIC_ROLLBACK -> "rolled back on its own";
            case HEURISTIC_MIXED -> "committed only a part of its work";
            default -> "may have lost its branch";
        };
    }

    /** A resource may drop its memory of a heuristic only once ours is durable. */
    private Result release(Ending ending, boolean durable, boolean handedOver) {
        for (int i = 0; i < branches.size(); i++) {
            Enlistment branch = branches.get(i);
            if (durable && branch.branch.owesForget()) branch.branch.forget(branch.xa);
            branch.release();
        }
        return ending.outcome() == Outcome.COMMITTED && !handedOver ? Result.COMMITTED : new Result(ending, handedOver);
    }

    /** A sentence that names a branch, what it did, and its error. */
    static String blame(Branch branch, String what) {
        String name = branch.toString();
        String subject = Character.toUpperCase(name.charAt(0)) + name.substring(1);
        Throwable failure = branch.failure();
        return subject + " " + what + (failure == null ? "." : ": " + Failures.sentence(failure));
    }
}
