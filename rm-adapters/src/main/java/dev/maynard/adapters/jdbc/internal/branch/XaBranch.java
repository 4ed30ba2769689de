package dev.maynard.adapters.jdbc.internal.branch;

import dev.maynard.adapters.jdbc.internal.session.Session;
import dev.maynard.adapters.jdbc.internal.session.Terms;
import java.sql.SQLException;
import javax.transaction.xa.XAException;
import javax.transaction.xa.Xid;

/** A branch on a database that can prepare. */
final class XaBranch extends Branch {
    private boolean askedToPrepare;

    XaBranch(Database database, Terms terms, int isolation) {
        super(database, terms, isolation);
    }

    @Override
    boolean isXa() {
        return true;
    }

    @Override
    void startOn(Session session, Xid xid) throws XAException {
        session.xaResource().start(xid, TMNOFLAGS);
    }

    @Override
    void endOn(Session session, Xid xid, int flags) throws XAException {
        session.xaResource().end(xid, flags);
    }

    @Override
    void commitOn(Session session, Xid xid) throws XAException {
        session.xaResource().commit(xid, true);
    }

    @Override
    void rollBackOn(Session session, Xid xid) throws XAException {
        session.xaResource().rollback(xid);
    }

    @Override
    public int prepare(Xid xid) throws XAException {
        checkSound("prepare");
        if (cannotWrite) {
            // A commit, and not a rollback, because only its success vouches for serializable reads.
            commitInOnePhase(xid);
            return XA_RDONLY;
        }
        Session session = session();
        try {
            session.vendor().checkCanPrepare();
        } catch (SQLException e) {
            throw errors().rolledBack("prepare", e);
        }
        stage = Stage.OFFERED;
        askedToPrepare = true;
        try {
            int vote = session.vendor().vote(session.xaResource().prepare(xid));
            if (vote == XA_RDONLY) stage = Stage.OVER;
            return vote;
        } catch (XAException | RuntimeException e) {
            throw refused(true, e);
        }
    }

    @Override
    public void commit(Xid xid, boolean onePhase) throws XAException {
        if (onePhase) {
            checkSound("commit");
            commitInOnePhase(xid);
            return;
        }
        try {
            session().xaResource().commit(xid, false);
        } catch (XAException | RuntimeException e) {
            errors().secondPhase("commit", e, true);
        }
        stage = Stage.OVER;
    }

    @Override
    void rollBackOffered(Xid xid) throws XAException {
        if (!askedToPrepare || session().isBroken()) {
            throw errors().error(XAException.XAER_RMFAIL, "roll back", null, new SQLException("It did not answer."));
        }
        try {
            session().xaResource().rollback(xid);
        } catch (XAException | RuntimeException e) {
            errors().secondPhase("roll back", e, false);
        }
    }

    @Override
    public Xid[] recover(int flags) throws XAException {
        return new XaRecovery(toString(), session()).recover(flags);
    }

    @Override
    public void forget(Xid xid) throws XAException {
        session().xaResource().forget(xid);
    }
}
