package dev.maynard.queue.internal.xa;

import dev.maynard.dtm.resource.Participant;
import dev.maynard.dtm.resource.ResourceManager;
import dev.maynard.queue.internal.engine.UnitOfWork;
import dev.maynard.queue.internal.format.BranchName;
import dev.maynard.queue.item.QueueException;
import dev.maynard.queue.item.QueueException.Reason;
import java.util.UUID;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;
import org.jspecify.annotations.Nullable;

/** One association with the queues' branches. The queues never decide on their own, so there are no heuristics. */
public final class QueueXaResource implements Participant {
    private final QueueResource queues;
    private final @Nullable UUID onlyLog;
    private volatile @Nullable Association association;

    private record Association(BranchName branch, UnitOfWork unit) {}

    QueueXaResource(QueueResource queues, @Nullable UUID onlyLog) {
        this.queues = queues;
        this.onlyLog = onlyLog;
    }

    private UUID log() {
        return onlyLog == null ? queues.engine().logId() : onlyLog;
    }

    /** Call it after asking: a new log's silence about a branch says nothing of the old one. */
    private void requireSameLog() throws XAException {
        if (log().equals(queues.engine().logId())) return;
        throw error(XAException.XAER_RMFAIL, "Another node has taken over the queues' log.");
    }

    /** The work of the branch that is started here. */
    public UnitOfWork associated() {
        Association current = association;
        if (current != null) return current.unit();
        throw new QueueException(
                Reason.ROLLED_BACK,
                "This session is in no transaction: its XAResource was not enlisted, or the transaction has ended.");
    }

    @Override
    public void start(Xid xid, int flags) throws XAException {
        BranchName branch = nameOf(xid);
        Association current = association;
        if (current != null && queues.open.containsKey(current.branch())) {
            throw error(XAException.XAER_PROTO, "This session is still in branch " + current.branch() + ".");
        }
        UnitOfWork unit;
        if (flags == TMNOFLAGS) {
            unit = queues.engine().beginIn(log());
            if (queues.engine().isPrepared(branch) || queues.open.putIfAbsent(branch, unit) != null) {
                throw error(XAException.XAER_DUPID, "The queues already have branch " + branch + ".");
            }
        } else if (flags == TMJOIN || flags == TMRESUME) {
            unit = unprepared(branch);
            if (unit.isRolledBack()) throw error(XAException.XA_RBROLLBACK, "Branch " + branch + " has rolled back.");
        } else {
            throw error(XAException.XAER_INVAL, "A branch cannot start with flags " + flags + ".");
        }
        association = new Association(branch, unit);
    }

    @Override
    public void end(Xid xid, int flags) throws XAException {
        BranchName branch = nameOf(xid);
        if (flags != TMSUCCESS && flags != TMFAIL && flags != TMSUSPEND) {
            throw error(XAException.XAER_INVAL, "A branch cannot end with flags " + flags + ".");
        }
        Association current = association;
        if (current != null && current.branch().equals(branch)) association = null;
        UnitOfWork unit = unprepared(branch);
        if (flags == TMFAIL) unit.rollback();
    }

    @Override
    public int prepare(Xid xid) throws XAException {
        BranchName branch = nameOf(xid);
        UnitOfWork unit = unprepared(branch);
        try {
            return unit.prepare(branch) ? XA_OK : XA_RDONLY;
        } catch (QueueException e) {
            throw undecided(unit, e);
        } finally {
            queues.open.remove(branch);
        }
    }

    @Override
    public void commit(Xid xid, boolean onePhase) throws XAException {
        BranchName branch = nameOf(xid);
        if (!onePhase) {
            if (queues.open.containsKey(branch) && !queues.engine().isPrepared(branch)) {
                throw error(XAException.XAER_PROTO, "Branch " + branch + " has not been prepared.");
            }
            finish(branch, true);
            return;
        }
        UnitOfWork unit = unprepared(branch);
        try {
            unit.commit();
        } catch (QueueException e) {
            throw undecided(unit, e);
        } finally {
            queues.open.remove(branch);
        }
    }

    @Override
    public void rollback(Xid xid) throws XAException {
        BranchName branch = nameOf(xid);
        UnitOfWork unit = queues.open.remove(branch);
        if (unit != null) {
            unit.rollback();
            if (unit.isRolledBack()) return;
        }
        finish(branch, false);
    }

    private void finish(BranchName branch, boolean commit) throws XAException {
        try {
            if (queues.engine().finish(branch, commit)) return;
            requireSameLog();
            throw unknown(branch);
        } catch (QueueException e) {
            throw error(XAException.XAER_RMFAIL, e);
        }
    }

    @Override
    public Xid[] recover(int flags) throws XAException {
        if ((flags & ~(TMSTARTRSCAN | TMENDRSCAN)) != 0) {
            throw error(XAException.XAER_INVAL, "A scan cannot have flags " + flags + ".");
        }
        if ((flags & TMSTARTRSCAN) == 0) return new Xid[0];
        try {
            Xid[] prepared = queues.engine().preparedBranches().toArray(new Xid[0]);
            requireSameLog();
            return prepared;
        } catch (QueueException e) {
            throw error(XAException.XAER_RMFAIL, e);
        }
    }

    @Override
    public void forget(Xid xid) throws XAException {
        throw error(XAException.XAER_NOTA, "The queues have no heuristic outcome of branch " + nameOf(xid) + ".");
    }

    @Override
    public boolean isSameRM(@Nullable XAResource other) {
        return other instanceof QueueXaResource that && queues.equals(that.queues);
    }

    @Override
    public int getTransactionTimeout() {
        return 0;
    }

    @Override
    public boolean setTransactionTimeout(int seconds) {
        return false;
    }

    @Override
    public ResourceManager resourceManager() {
        return queues;
    }

    @Override
    public String serverIdentity() {
        return log().toString();
    }

    private UnitOfWork unprepared(BranchName branch) throws XAException {
        UnitOfWork unit = queues.open.get(branch);
        if (unit != null) return unit;
        if (!queues.engine().isPrepared(branch)) throw unknown(branch);
        throw error(XAException.XAER_PROTO, "Branch " + branch + " is prepared already.");
    }

    private static BranchName nameOf(@Nullable Xid xid) throws XAException {
        if (xid == null) throw error(XAException.XAER_INVAL, "The Xid is null.");
        try {
            return BranchName.of(xid);
        } catch (IllegalArgumentException e) {
            throw error(XAException.XAER_INVAL, e);
        }
    }

    /** A prepare or a one-phase commit has failed. */
    private static XAException undecided(UnitOfWork unit, QueueException cause) {
        return error(unit.isRolledBack() ? XAException.XA_RBROLLBACK : XAException.XAER_RMFAIL, cause);
    }

    private static XAException unknown(BranchName branch) {
        return error(XAException.XAER_NOTA, "The queues have no branch " + branch + ".");
    }

    private static XAException error(int code, RuntimeException cause) {
        XAException error = error(code, String.valueOf(cause.getMessage()));
        error.initCause(cause);
        return error;
    }

    private static XAException error(int code, String message) {
        XAException error = new XAException(message);
        error.errorCode = code;
        return error;
    }
}
