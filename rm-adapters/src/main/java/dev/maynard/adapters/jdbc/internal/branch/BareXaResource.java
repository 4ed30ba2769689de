package dev.maynard.adapters.jdbc.internal.branch;

import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;

/** The parts of XA that no JDBC driver does well: branches are never shared, and timeouts are the coordinator's. */
abstract class BareXaResource implements XAResource {
    @Override
    public final boolean isSameRM(XAResource other) {
        return other == this;
    }

    @Override
    public final int getTransactionTimeout() {
        return 0;
    }

    @Override
    public final boolean setTransactionTimeout(int seconds) {
        return false;
    }

    static XAException outOfPlace(String call) {
        XAException error = new XAException(call + " has no place on this connection.");
        error.errorCode = XAException.XAER_PROTO;
        return error;
    }
}
