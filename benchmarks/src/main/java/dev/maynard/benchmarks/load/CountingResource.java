package dev.maynard.benchmarks.load;

import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;

/**
 * A resource that does nothing but count, so that a contender cannot look fast by skipping calls.
 *
 * <p>The counts are plain fields, like a real driver's state: a manager that calls from another thread must hand over
 * properly.
 */
public class CountingResource implements XAResource {
    private final int server;
    private long starts;
    private long ends;
    private long prepares;
    private long onePhaseCommits;
    private long twoPhaseCommits;
    private long rollbacks;

    /** Resources with the same number stand for connections to the same server. */
    public CountingResource(int server) {
        this.server = server;
    }

    /** Fails unless this resource saw exactly the calls of that many commits. */
    public final void verify(long transactions, boolean onePhase) {
        long prepared = onePhase ? 0 : transactions;
        Calls expected = new Calls(transactions, transactions, prepared, transactions - prepared, prepared, 0);
        Calls seen = new Calls(starts, ends, prepares, onePhaseCommits, twoPhaseCommits, rollbacks);
        if (!seen.equals(expected)) {
            throw new IllegalStateException("Resource " + server + " should have seen " + expected + ", not " + seen);
        }
    }

    @Override
    public final void start(Xid xid, int flags) {
        starts++;
    }

    @Override
    public final void end(Xid xid, int flags) {
        ends++;
    }

    @Override
    public int prepare(Xid xid) {
        prepares++;
        return XA_OK;
    }

    @Override
    public void commit(Xid xid, boolean onePhase) throws XAException {
        if (onePhase) {
            onePhaseCommits++;
        } else {
            twoPhaseCommits++;
        }
    }

    @Override
    public final void rollback(Xid xid) {
        rollbacks++;
    }

    @Override
    public final void forget(Xid xid) {}

    @Override
    public Xid[] recover(int flags) throws XAException {
        return new Xid[0];
    }

    @Override
    public final boolean isSameRM(XAResource other) {
        return other instanceof CountingResource resource && resource.server == server;
    }

    @Override
    public final int getTransactionTimeout() {
        return 0;
    }

    @Override
    public final boolean setTransactionTimeout(int seconds) {
        return false;
    }

    private record Calls(
            long starts, long ends, long prepares, long onePhaseCommits, long twoPhaseCommits, long rollbacks) {}
}
