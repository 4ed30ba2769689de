package dev.maynard.adapters.jdbc.internal.branch;

import dev.maynard.adapters.jdbc.internal.session.Session;
import dev.maynard.dtm.resource.RecoveryConnection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;

/** Lists and finishes the branches that other connections prepared. */
final class XaRecovery extends BareXaResource implements RecoveryConnection {
    private final Session session;
    private final XAResource driver;
    private final XaErrors errors;

    XaRecovery(String resourceName, Session session) {
        this.session = session;
        driver = session.xaResource();
        errors = new XaErrors(resourceName, session);
    }

    @Override
    public XAResource xaResource() {
        return this;
    }

    @Override
    public String serverIdentity() {
        return session.identity();
    }

    @Override
    public Xid[] recover(int flags) throws XAException {
        try {
            List<Xid> listed = new ArrayList<>(session.vendor().branchesTheDriverHides());
            Collections.addAll(listed, Objects.requireNonNullElse(driver.recover(flags), new Xid[0]));
            return listed.toArray(Xid[]::new);
        } catch (SQLException | XAException | RuntimeException e) {
            throw errors.failed("list its prepared branches", e);
        }
    }

    @Override
    public void commit(Xid xid, boolean onePhase) throws XAException {
        try {
            driver.commit(xid, onePhase);
        } catch (XAException | RuntimeException e) {
            errors.secondPhase("commit", e, false);
        }
    }

    @Override
    public void rollback(Xid xid) throws XAException {
        try {
            session.vendor().beforeRecoveryRollback(driver);
            driver.rollback(xid);
        } catch (XAException | RuntimeException e) {
            errors.secondPhase("roll back", e, false);
        }
    }

    @Override
    public void forget(Xid xid) throws XAException {
        driver.forget(xid);
    }

    @Override
    public void start(Xid xid, int flags) throws XAException {
        throw outOfPlace("start");
    }

    @Override
    public void end(Xid xid, int flags) throws XAException {
        throw outOfPlace("end");
    }

    @Override
    public int prepare(Xid xid) throws XAException {
        throw outOfPlace("prepare");
    }

    @Override
    public void close() {
        session.close();
    }
}
