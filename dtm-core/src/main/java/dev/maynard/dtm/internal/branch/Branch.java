package dev.maynard.dtm.internal.branch;

import static javax.transaction.xa.XAException.XAER_NOTA;
import static javax.transaction.xa.XAException.XAER_PROTO;
import static javax.transaction.xa.XAException.XAER_RMERR;
import static javax.transaction.xa.XAException.XA_HEURCOM;
import static javax.transaction.xa.XAException.XA_HEURHAZ;
import static javax.transaction.xa.XAException.XA_HEURMIX;
import static javax.transaction.xa.XAException.XA_HEURRB;
import static javax.transaction.xa.XAException.XA_RETRY;

import dev.maynard.dtm.operations.BranchReport;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import org.jspecify.annotations.Nullable;

/**
 * One resource's part in a transaction, from the vote onward. Each method makes one XA call, on whichever connection it
 * is given, and turns the answer into a {@link BranchState}. None throws: whatever a driver throws is an answer.
 *
 * <p>One thread at a time calls the methods that take a connection. Any thread may look.
 */
public final class Branch {
    private final BranchId id;
    private final Site site;

    private volatile BranchState state;
    private volatile @Nullable Throwable failure;
    private volatile boolean owesForget;
    private volatile boolean commitSent;

    /** How a one-phase commit ended. */
    public enum OnePhase {
        COMMITTED,
        ROLLED_BACK,
        HEURISTIC,
        UNKNOWN
    }

    public Branch(BranchId id, Site site, BranchState state) {
        this.id = id;
        this.site = site;
        this.state = state;
        // The log does not say whether the resource has forgotten a heuristic; a scan of it will.
        this.owesForget = state.isHeuristic();
    }

    /** Asks for the vote. After a no, the branch must still be rolled back. */
    public boolean prepare(XAResource resource) {
        state = BranchState.PREPARED; // Even a call that fails may have got through.
        try {
            int vote = resource.prepare(id);
            if (vote == XAResource.XA_RDONLY) state = BranchState.FINISHED;
            else if (vote != XAResource.XA_OK) throw new XAException("prepare gave " + vote + ", which is no vote");
            return true;
        } catch (Throwable e) {
            failure = e;
            if (Failures.isRollbackCode(Failures.codeOf(e))) state = BranchState.ENDED;
            return false;
        }
    }

    /** Commits without a vote. Unless that is committed or heuristic, the branch must still be rolled back. */
    public OnePhase commitOnePhase(XAResource resource) {
        try {
            resource.commit(id, true);
            state = BranchState.FINISHED;
            return OnePhase.COMMITTED;
        } catch (Throwable e) {
            failure = e;
            int code = Failures.codeOf(e);
            if (takeHeuristic(code, true)) return state.isHeuristic() ? OnePhase.HEURISTIC : OnePhase.COMMITTED;
            if (Failures.isRollbackCode(code)) return OnePhase.ROLLED_BACK;
            if (Failures.hasLostLinkCause(e)) return OnePhase.UNKNOWN;
            boolean refused = code == XAER_RMERR || code == XAER_PROTO || code == XAER_NOTA || code == XA_RETRY;
            return refused || Failures.hasRollbackCause(e) ? OnePhase.ROLLED_BACK : OnePhase.UNKNOWN;
        }
    }

    /** The first attempt to commit. Nobody else can have committed the branch, so the resource should know it. */
    public void commit(XAResource resource) {
        Throwable unclear = tryCommit(resource);
        if (unclear != null && !Failures.isLostLink(unclear)) state = BranchState.SUSPECT;
    }

    /** Commits a branch that a scan has just listed. An earlier attempt may land meanwhile, so NOTA is no alarm. */
    public void commitListed(XAResource resource) {
        Throwable unclear = tryCommit(resource);
        if (unclear != null
                && !Failures.isLostLink(unclear)
                && !Failures.isBusy(unclear)
                && Failures.codeOf(unclear) != XAER_NOTA) {
            state = BranchState.SUSPECT;
        }
    }

    /** Commits without a scan. If an earlier attempt may have committed the branch, a refusal shows nothing. */
    public void commitUnscanned(XAResource resource) {
        if (commitSent) tryCommit(resource);
        else commit(resource);
    }

    /** Returns the failure, if it leaves the branch's fate open. */
    private @Nullable Throwable tryCommit(XAResource resource) {
        commitSent = true;
        try {
            resource.commit(id, false);
            state = BranchState.FINISHED;
            return null;
        } catch (Throwable e) {
            failure = e;
            int code = Failures.codeOf(e);
            if (code == XA_HEURCOM) {
                // Until the resource forgets the branch it lists it, and without our record that would be an orphan.
                state = forget(resource) ? BranchState.FINISHED : BranchState.PREPARED;
                return null;
            }
            if (takeHeuristic(code, true)) return null;
            if (!Failures.isRollbackCode(code)) return e;
            state = BranchState.HEURISTIC_ROLLBACK;
            return null;
        }
    }

    /**
     * Rolls back, and returns whether the resource confirmed that. A branch that was never prepared is finished either
     * way, since it cannot commit.
     *
     * @param listed whether a scan has just listed it. Then NOTA is no confirmation: MariaDB says that of a branch that
     *     another connection still holds.
     */
    public boolean rollBack(XAResource resource, boolean listed) {
        try {
            resource.rollback(id);
        } catch (Throwable e) {
            int code = Failures.codeOf(e);
            if (!Failures.isRollbackCode(code) && (listed || code != XAER_NOTA)) {
                boolean heuristic = takeHeuristic(code, false);
                if (failure == null || listed || heuristic) failure = e;
                if (!heuristic && !state.isPending()) state = BranchState.FINISHED;
                return heuristic;
            }
        }
        state = BranchState.FINISHED;
        return true;
    }

    private boolean takeHeuristic(int code, boolean committing) {
        switch (code) {
            case XA_HEURCOM -> state = committing ? BranchState.FINISHED : BranchState.HEURISTIC_COMMIT;
            case XA_HEURRB -> state = committing ? BranchState.HEURISTIC_ROLLBACK : BranchState.FINISHED;
            case XA_HEURMIX -> state = BranchState.HEURISTIC_MIXED;
            case XA_HEURHAZ -> state = BranchState.HAZARD;
            default -> {
                return false;
            }
        }
        owesForget = true;
        return true;
    }

    /** Lets the resource drop its memory of a heuristic. Call it only once ours is durable, or not needed. */
    public boolean forget(XAResource resource) {
        try {
            resource.forget(id);
            owesForget = false;
            return true;
        } catch (Throwable e) {
            // The resource goes on listing the branch, and recovery tries again.
            if (failure == null) failure = e;
            return false;
        }
    }

    /** Takes the word of a scan that began after the last call on this branch, and ran on the branch's own server. */
    public void takeScan(boolean listed) {
        if (state == BranchState.SUSPECT) state = listed ? BranchState.PREPARED : BranchState.HAZARD;
        else if (state == BranchState.PREPARED && !listed) state = BranchState.FINISHED;
    }

    /** Another node has had the same decision to deliver, so the resource's refusal is no cause for alarm. */
    public void excuse() {
        if (state == BranchState.SUSPECT) state = BranchState.PREPARED;
    }

    /** The branch's own server no longer lists it. */
    public void noteForgotten() {
        owesForget = false;
    }

    /** The branch had counted as finished, and a later scan lists it. */
    public void reopen() {
        if (state == BranchState.FINISHED) state = BranchState.PREPARED;
    }

    /** Moves between the states that come before the vote. */
    public void associate(BranchState association) {
        state = association;
    }

    public void noteFailure(Throwable e) {
        failure = e;
    }

    public BranchId id() {
        return id;
    }

    public Site site() {
        return site;
    }

    public BranchState state() {
        return state;
    }

    public @Nullable Throwable failure() {
        return failure;
    }

    /** Whether the resource keeps a heuristic of this branch until it is told to forget it. */
    public boolean owesForget() {
        return owesForget;
    }

    public BranchReport report() {
        Throwable last = failure;
        return new BranchReport(
                BranchId.textOf(id), site.resource(), state.reported(), last == null ? null : Failures.describe(last));
    }

    /** The branch as a message names it. */
    @Override
    public String toString() {
        return site.isNamed() ? "resource '" + site.resource() + "'" : "unnamed resource " + id.number();
    }
}
