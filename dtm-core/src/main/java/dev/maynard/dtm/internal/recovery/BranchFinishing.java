package dev.maynard.dtm.internal.recovery;

import dev.maynard.dtm.internal.branch.Branch;
import dev.maynard.dtm.internal.branch.BranchState;
import dev.maynard.dtm.internal.branch.Scan;
import dev.maynard.dtm.internal.recovery.Unfinished.Leg;
import dev.maynard.dtm.operations.TransactionReport.Decision;
import javax.transaction.xa.XAResource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Recovery's steps on one branch. */
final class BranchFinishing {
    private static final Logger LOG = LoggerFactory.getLogger(BranchFinishing.class);

    private BranchFinishing() {}

    /** The branch's server lists it. */
    static void finishListed(Casework casework, Unfinished entry, Leg leg, XAResource xa) {
        Branch branch = leg.branch();
        if (branch.state().isHeuristic()) {
            if (casework.settle(entry)) branch.forget(xa);
        } else if (entry.mayFinish(branch)) {
            step(casework, entry, leg, xa, () -> {
                if (branch.state() == BranchState.SUSPECT) {
                    // Logged before the commit, or a crash just after it would show a suspect branch that is gone.
                    branch.takeScan(true);
                    casework.settle(entry);
                }
                if (entry.decision() == Decision.COMMIT) branch.commitListed(xa);
                else branch.rollBack(xa, true);
                count(casework, entry, branch);
            });
        }
    }

    /** The branch's own resource and server do not list it. */
    static void finishUnlisted(Casework casework, Unfinished entry, Leg leg) {
        if (leg.branch().state().isHeuristic()) leg.branch().noteForgotten();
        step(casework, entry, leg, null, () -> casework.takeScan(leg.branch(), false));
    }

    /** The branch has no resource name, so the object that was enlisted is the only way to it. */
    static void finishOnOriginal(Casework casework, Unfinished entry, Leg leg, XAResource original) {
        Branch branch = leg.branch();
        if (!entry.mayFinish(branch)) return;
        step(casework, entry, leg, original, () -> {
            if (entry.decision() == Decision.COMMIT) {
                branch.commitUnscanned(original);
                count(casework, entry, branch);
                if (!branch.state().isPending()) return;
            }
            try {
                boolean listed = Scan.of(original).lists(branch.id());
                casework.takeScan(branch, listed);
                // Only after a scan: told to roll back a branch that it does not know, H2 rolls back whatever the
                // application has since begun on that connection.
                if (listed && entry.decision() == Decision.ROLL_BACK) {
                    branch.rollBack(original, true);
                    count(casework, entry, branch);
                }
            } catch (Throwable e) {
                branch.noteFailure(e);
            }
        });
    }

    private static void step(Casework casework, Unfinished entry, Leg leg, @Nullable XAResource xa, Runnable call) {
        if (!leg.busy().compareAndSet(false, true)) return;
        try {
            Branch branch = leg.branch();
            if (!branch.state().isPending()) return;
            call.run();
            if (branch.state().isHeuristic()) {
                entry.recall();
                LOG.error(
                        "Transaction {} is not atomic, or may not be: {} ended as {}",
                        entry.id(),
                        branch,
                        branch.state().reported());
            }
            boolean stored = casework.settle(entry);
            if (xa != null && stored && branch.owesForget()) branch.forget(xa);
            boolean unblocksMessages = !branch.state().isPending()
                    && entry.legs().stream()
                            .map(Leg::branch)
                            .anyMatch(other ->
                                    other.site().messages() && other.state().isPending());
            if (unblocksMessages) casework.wakeLanes.run();
        } finally {
            leg.busy().set(false);
        }
    }

    private static void count(Casework casework, Unfinished entry, Branch branch) {
        if (branch.state() != BranchState.FINISHED) return;
        boolean commit = entry.decision() == Decision.COMMIT;
        (commit ? casework.commits : casework.rollbacks).increment();
        LOG.info("Recovery has {} transaction {} on {}", commit ? "committed" : "rolled back", entry.id(), branch);
    }
}
