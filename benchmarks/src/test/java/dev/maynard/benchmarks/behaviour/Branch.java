package dev.maynard.benchmarks.behaviour;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;

/** A plain resource that neither manager knows. It lists the calls that it gets, and can fail each of them once. */
final class Branch implements XAResource {
    private static final Map<Integer, String> FLAGS = Map.of(
            TMNOFLAGS, "", TMSUCCESS, "", TMJOIN, " join", TMRESUME, " resume", TMSUSPEND, " suspend", TMFAIL, " fail");

    final List<String> calls = new CopyOnWriteArrayList<>();
    private final List<String> story;
    private final Map<String, Exception> failures = new ConcurrentHashMap<>();
    volatile Xid xid;
    volatile int vote = XA_OK;
    volatile int timeoutSeconds;
    volatile Object server = this;
    /** Whether the branch is still prepared after a commit that threw. */
    volatile boolean survivesFailure;

    private volatile boolean prepared;

    /** Its calls also go into {@code story}, among those of other branches and of synchronizations. */
    Branch(List<String> story) {
        this.story = story;
    }

    /** Makes the next call that is listed as {@code call} throw. */
    Branch failing(String call, Exception failure) {
        failures.put(call, failure);
        return this;
    }

    private void hear(String call) throws XAException {
        calls.add(call);
        story.add(call);
        Exception failure = failures.remove(call);
        if (failure instanceof XAException checked) {
            throw checked;
        }
        if (failure != null) {
            throw (RuntimeException) failure;
        }
    }

    @Override
    public void start(Xid branch, int flags) throws XAException {
        xid = branch;
        hear("start" + FLAGS.get(flags));
    }

    @Override
    public void end(Xid branch, int flags) throws XAException {
        hear("end" + FLAGS.get(flags));
    }

    @Override
    public int prepare(Xid branch) throws XAException {
        hear("prepare");
        prepared = vote == XA_OK;
        return vote;
    }

    @Override
    public void commit(Xid branch, boolean onePhase) throws XAException {
        prepared &= survivesFailure;
        hear(onePhase ? "one-phase commit" : "commit");
        prepared = false;
    }

    @Override
    public void rollback(Xid branch) throws XAException {
        prepared = false;
        hear("rollback");
    }

    @Override
    public void forget(Xid branch) throws XAException {
        hear("forget");
    }

    @Override
    public Xid[] recover(int flags) {
        return prepared ? new Xid[] {xid} : new Xid[0];
    }

    @Override
    public boolean isSameRM(XAResource other) {
        return other instanceof Branch branch && branch.server.equals(server);
    }

    @Override
    public int getTransactionTimeout() {
        return timeoutSeconds;
    }

    @Override
    public boolean setTransactionTimeout(int seconds) {
        timeoutSeconds = seconds;
        return true;
    }
}
