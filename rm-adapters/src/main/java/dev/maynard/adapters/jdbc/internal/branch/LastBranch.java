package dev.maynard.adapters.jdbc.internal.branch;

import dev.maynard.adapters.jdbc.internal.session.Session;
import dev.maynard.adapters.jdbc.internal.session.Terms;
import dev.maynard.dtm.resource.LastParticipant;
import java.sql.SQLException;
import javax.transaction.xa.XAException;
import javax.transaction.xa.Xid;

/** A local transaction that commits after every other branch has prepared. */
final class LastBranch extends Branch implements LastParticipant {
    private final LastDatabase database;

    LastBranch(LastDatabase database, Terms terms, int isolation) {
        super(database, terms, isolation);
        this.database = database;
    }

    @Override
    boolean isXa() {
        return false;
    }

    @Override
    void startOn(Session session, Xid xid) {}

    @Override
    void endOn(Session session, Xid xid, int flags) {}

    @Override
    void commitOn(Session session, Xid xid) throws SQLException {
        session.connection().commit();
    }

    @Override
    void rollBackOn(Session session, Xid xid) throws SQLException {
        session.connection().rollback();
    }

    @Override
    public void writeMarker(String key, byte[] marker) throws XAException {
        checkSound("commit");
        try {
            // The server would refuse the marker, and there is no work for it to be atomic with.
            if (cannotWrite) session().connection().commit();
            database.markerSql().insert(session().connection(), key, marker, 0);
        } catch (SQLException | RuntimeException e) {
            throw errors().rolledBack("write its commit marker", e);
        }
    }

    @Override
    public int prepare(Xid xid) throws XAException {
        throw outOfPlace("prepare");
    }

    @Override
    public void commit(Xid xid, boolean onePhase) throws XAException {
        if (!onePhase) throw outOfPlace("A second phase");
        checkSound("commit");
        commitInOnePhase(xid);
    }

    @Override
    void rollBackOffered(Xid xid) throws XAException {
        throw errors().error(
                        XAException.XAER_RMFAIL, "roll back", null, new SQLException("It may have committed already."));
    }

    @Override
    public Xid[] recover(int flags) {
        return new Xid[0];
    }

    @Override
    public void forget(Xid xid) {}
}
