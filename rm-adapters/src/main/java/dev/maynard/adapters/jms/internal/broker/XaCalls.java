package dev.maynard.adapters.jms.internal.broker;

import static javax.transaction.xa.XAException.XAER_NOTA;
import static javax.transaction.xa.XAException.XAER_RMFAIL;
import static javax.transaction.xa.XAException.XA_HEURHAZ;
import static javax.transaction.xa.XAException.XA_HEURMIX;
import static javax.transaction.xa.XAException.XA_RBBASE;
import static javax.transaction.xa.XAException.XA_RBEND;

import dev.maynard.dtm.resource.RecoveryConnection;
import jakarta.jms.JMSException;
import java.util.Objects;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;

/**
 * The XA calls of one link, with error codes that the coordinator can trust: whatever may be a lost answer is {@code
 * XAER_RMFAIL}. On a link outside the pool, this is recovery's connection.
 */
final class XaCalls implements XAResource, RecoveryConnection, AutoCloseable {
    private final String resourceName;
    private final Link link;
    private final XAResource provider;

    private interface Step<T> {
        T take() throws XAException;
    }

    private interface Order {
        void give() throws XAException;
    }

    XaCalls(String resourceName, Link link) {
        this.resourceName = resourceName;
        this.link = link;
        provider = link.xaResource();
    }

    @Override
    public void start(Xid xid, int flags) throws XAException {
        tell("start a branch", false, () -> provider.start(xid, flags));
    }

    @Override
    public void end(Xid xid, int flags) throws XAException {
        tell("end its branch", false, () -> provider.end(xid, flags));
    }

    @Override
    public int prepare(Xid xid) throws XAException {
        return ask("prepare", false, () -> provider.prepare(xid));
    }

    @Override
    public void commit(Xid xid, boolean onePhase) throws XAException {
        // In one phase the coordinator takes XAER_RMERR and XA_RETRY for a rollback, which no broker promises.
        tell("commit", onePhase, () -> provider.commit(xid, onePhase));
    }

    @Override
    public void rollback(Xid xid) throws XAException {
        tell("roll back", false, () -> provider.rollback(xid));
    }

    @Override
    public void forget(Xid xid) throws XAException {
        tell("forget a branch", false, () -> provider.forget(xid));
    }

    @Override
    public Xid[] recover(int flags) throws XAException {
        return ask("list its branches", false, () -> Objects.requireNonNullElse(provider.recover(flags), new Xid[0]));
    }

    private void tell(String what, boolean verdictsOnly, Order order) throws XAException {
        ask(what, verdictsOnly, () -> {
            order.give();
            return true;
        });
    }

    private <T> T ask(String what, boolean verdictsOnly, Step<T> step) throws XAException {
        JMSException lost = link.failure();
        // A provider that has reconnected by itself may now be talking to another broker.
        if (lost != null) throw failed(XAER_RMFAIL, what, lost);
        try {
            return step.take();
        } catch (XAException e) {
            boolean trusted = link.failure() == null && e.errorCode != 0 && (!verdictsOnly || isVerdict(e.errorCode));
            throw failed(trusted ? e.errorCode : XAER_RMFAIL, what, e);
        } catch (RuntimeException e) {
            throw failed(XAER_RMFAIL, what, e);
        }
    }

    private static boolean isVerdict(int code) {
        return code == XAER_NOTA
                || (code >= XA_RBBASE && code <= XA_RBEND)
                || (code >= XA_HEURMIX && code <= XA_HEURHAZ);
    }

    private XAException failed(int code, String what, Exception cause) {
        return Errors.xa(code, "Resource '" + resourceName + "' could not " + what, cause);
    }

    @Override
    public boolean isSameRM(XAResource other) {
        return equals(other);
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
    public XAResource xaResource() {
        return this;
    }

    @Override
    public String serverIdentity() {
        return link.identity();
    }

    @Override
    public void close() {
        link.close();
    }
}
