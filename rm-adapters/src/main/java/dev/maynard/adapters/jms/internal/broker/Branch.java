package dev.maynard.adapters.jms.internal.broker;

import dev.maynard.adapters.internal.pool.Lease;
import dev.maynard.adapters.internal.pool.PoolException;
import dev.maynard.dtm.resource.Participant;
import dev.maynard.dtm.resource.ResourceManager;
import jakarta.jms.IllegalStateException;
import jakarta.jms.JMSException;
import jakarta.jms.Session;
import jakarta.transaction.RollbackException;
import jakarta.transaction.SystemException;
import jakarta.transaction.TransactionManager;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;
import org.jspecify.annotations.Nullable;

/** One transaction's work on one broker, on one link that it keeps from the first session to the outcome. */
final class Branch implements Participant {
    private enum Stage {
        /** The provider's session still works in the branch. */
        STARTED,
        /** Prepare or commit was sent, and may have taken effect. */
        OFFERED,
        OVER
    }

    private final Broker broker;
    private final Scope scope;
    private final ReentrantLock joining = new ReentrantLock();

    private @Nullable Lease<Link> lease;
    private volatile @Nullable Loan loan;
    private volatile Stage stage = Stage.STARTED;

    Branch(Broker broker, Scope scope) {
        this.broker = broker;
        this.scope = scope;
    }

    /** Borrows a link and enlists, the first time. */
    Loan join(TransactionManager manager) throws JMSException {
        joining.lock();
        try {
            if (loan == null) enlist(manager);
            Loan joined = loan();
            joined.call(session -> null); // throws if the transaction has ended, or the link is lost
            return joined;
        } finally {
            joining.unlock();
        }
    }

    private void enlist(TransactionManager manager) throws JMSException {
        lease = broker.borrow(scope.transactionKey());
        try {
            if (!manager.getTransaction().enlistResource(this)) throw new SystemException("it was refused");
        } catch (RollbackException | SystemException | RuntimeException e) {
            if (loan != null) release(true);
            else lease.giveBack();
            String message = "Resource '" + broker.name() + "' cannot join the transaction: " + e.getMessage();
            throw Errors.causedBy(new IllegalStateException(message), e);
        }
    }

    @Override
    public void start(Xid xid, int flags) throws XAException {
        if (loan != null) return; // resumed or joined, but it never left
        Lease<Link> candidate = Objects.requireNonNull(lease);
        try {
            try {
                startOn(candidate, xid);
            } catch (XAException | JMSException stale) {
                // Nothing has been sent or received yet, so a link that died while idle can be swapped unnoticed.
                candidate = candidate.replace();
                startOn(candidate, xid);
            }
        } catch (JMSException | PoolException e) {
            throw Errors.xa(XAException.XAER_RMFAIL, "Resource '" + broker.name() + "' is out of reach", e);
        } finally {
            if (loan == null) candidate.discard();
        }
    }

    private void startOn(Lease<Link> candidate, Xid xid) throws XAException, JMSException {
        Session session = candidate.get().branchSession();
        new XaCalls(broker.name(), candidate.get()).start(xid, TMNOFLAGS);
        loan = new Loan(candidate, session, Session.SESSION_TRANSACTED, scope);
    }

    /**
     * The provider hears of this only just before the vote. If this process dies, Artemis rolls back a started branch
     * at once, but keeps an ended one, and the messages that it has received, until its own timeout.
     */
    @Override
    public void end(Xid xid, int flags) {
        if (flags != TMSUSPEND) loan().shut(flags == TMFAIL);
    }

    private void offer(Xid xid) throws XAException {
        loan().shut(false);
        Exception doom = loan().doom();
        if (doom != null) {
            throw Errors.xa(XAException.XA_RBROLLBACK, "Resource '" + broker.name() + "' failed earlier", doom);
        }
        try {
            xa().end(xid, TMSUCCESS);
        } catch (XAException e) {
            String message = "Resource '" + broker.name() + "' no longer has its branch. The connection was lost, or"
                    + " the transaction outlasted the broker's own timeout (transaction-timeout on Artemis)";
            throw Errors.xa(XAException.XA_RBROLLBACK, message, e);
        }
        stage = Stage.OFFERED;
    }

    @Override
    public int prepare(Xid xid) throws XAException {
        offer(xid);
        int vote = xa().prepare(xid);
        if (vote == XA_RDONLY) stage = Stage.OVER;
        return vote;
    }

    @Override
    public void commit(Xid xid, boolean onePhase) throws XAException {
        if (onePhase) offer(xid);
        xa().commit(xid, onePhase);
        stage = Stage.OVER;
    }

    @Override
    public void rollback(Xid xid) throws XAException {
        loan().shut(true);
        try {
            if (stage == Stage.STARTED) xa().end(xid, TMFAIL);
        } catch (XAException e) {
            // A provider may answer TMFAIL with a rollback code, and still need the rollback.
            if (e.errorCode < XAException.XA_RBBASE) {
                broker.rollBackElsewhere(loan().link(), xid);
                return;
            }
        }
        try {
            xa().rollback(xid);
            stage = Stage.OVER;
        } catch (XAException e) {
            if (e.errorCode == XAException.XAER_RMFAIL) broker.rollBackElsewhere(loan().link(), xid);
            if (stage == Stage.OFFERED) throw e;
        }
    }

    @Override
    public Xid[] recover(int flags) throws XAException {
        return xa().recover(flags);
    }

    @Override
    public void forget(Xid xid) throws XAException {
        xa().forget(xid);
    }

    @Override
    public void abandon() {
        var unused = loan().link().cut();
    }

    @Override
    public void release(boolean finished) {
        loan().shut(true);
        loan().giveBack(finished && stage == Stage.OVER);
    }

    @Override
    public ResourceManager resourceManager() {
        return broker;
    }

    @Override
    public String serverIdentity() {
        return loan().link().identity();
    }

    @Override
    public boolean setTransactionTimeout(int seconds) {
        return false;
    }

    @Override
    public int getTransactionTimeout() {
        return 0;
    }

    @Override
    public boolean isSameRM(XAResource other) {
        return equals(other);
    }

    @Override
    public String toString() {
        return broker.name();
    }

    private Loan loan() {
        return Objects.requireNonNull(loan, "the branch has not started");
    }

    private XaCalls xa() {
        return new XaCalls(broker.name(), loan().link());
    }
}
