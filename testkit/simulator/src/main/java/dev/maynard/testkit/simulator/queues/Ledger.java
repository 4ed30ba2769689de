package dev.maynard.testkit.simulator.queues;

import dev.maynard.dtm.resource.Participant;
import dev.maynard.dtm.resource.RecoveryConnection;
import dev.maynard.dtm.resource.ResourceManager;
import dev.maynard.dtm.resource.TwoPhaseResource;
import dev.maynard.queue.internal.format.BranchName;
import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.chance.Fate;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;
import org.jspecify.annotations.Nullable;

/** A database that never loses what it has acknowledged. It may be down, and the process may die during any call. */
final class Ledger {
    private final Fate fate;
    private final Runnable danger;
    private final Map<BranchName, Row> prepared = new LinkedHashMap<>();
    boolean down;

    /** One transaction's work in the database. */
    static final class Row {
        private boolean prepared;
        private boolean committed;

        boolean isInDoubt() {
            return prepared;
        }

        boolean isCommitted() {
            return committed;
        }
    }

    /** The danger is a chance for the process to die. */
    Ledger(Fate fate, Runnable danger) {
        this.fate = fate;
        this.danger = danger;
    }

    boolean hasPrepared() {
        return !prepared.isEmpty();
    }

    /** The database as one process reaches it. */
    final class Pool implements TwoPhaseResource {
        private final BooleanSupplier alive;

        Pool(BooleanSupplier alive) {
            this.alive = alive;
        }

        @Override
        public String name() {
            return "ledger";
        }

        @Override
        public Line connect() {
            return new Line(this, new Row());
        }
    }

    /** A connection. */
    final class Line implements Participant, RecoveryConnection {
        final Row row;
        private final Pool pool;

        private Line(Pool pool, Row row) {
            this.pool = pool;
            this.row = row;
        }

        private void call(String what, Runnable effect) throws XAException {
            reach();
            fate.say("ledger:", what);
            effect.run();
            reach();
        }

        private void reach() throws XAException {
            if (pool.alive.getAsBoolean()) danger.run();
            if (down || !pool.alive.getAsBoolean()) throw new XAException(XAException.XAER_RMFAIL);
        }

        @Override
        public int prepare(Xid xid) throws XAException {
            if (fate.strikes(Event.PREPARE_REFUSED)) throw new XAException(XAException.XA_RBINTEGRITY);
            call("prepare", () -> {
                row.prepared = true;
                prepared.put(BranchName.of(xid), row);
            });
            return XA_OK;
        }

        @Override
        public void commit(Xid xid, boolean onePhase) throws XAException {
            call("commit", () -> end(onePhase ? row : prepared.remove(BranchName.of(xid)), true));
        }

        @Override
        public void rollback(Xid xid) throws XAException {
            call("roll back", () -> end(prepared.remove(BranchName.of(xid)), false));
        }

        private void end(@Nullable Row ending, boolean commit) {
            if (ending == null) return;
            ending.prepared = false;
            ending.committed = commit;
        }

        @Override
        public Xid[] recover(int flags) throws XAException {
            reach();
            return prepared.keySet().toArray(new Xid[0]);
        }

        @Override
        public void start(Xid xid, int flags) {}

        @Override
        public void end(Xid xid, int flags) {}

        @Override
        public void forget(Xid xid) {}

        @Override
        public boolean isSameRM(XAResource other) {
            return false;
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
            return pool;
        }

        @Override
        public XAResource xaResource() {
            return this;
        }

        @Override
        public String serverIdentity() {
            return "";
        }

        @Override
        public void close() {}
    }
}
