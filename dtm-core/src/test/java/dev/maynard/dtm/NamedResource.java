package dev.maynard.dtm;

import dev.maynard.dtm.resource.Participant;
import dev.maynard.dtm.resource.RecoveryConnection;
import dev.maynard.dtm.resource.ResourceManager;
import dev.maynard.dtm.resource.TwoPhaseResource;
import dev.maynard.testkit.scripted.ScriptedResource;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;

/** A scripted resource as a pool would present it. */
final class NamedResource implements TwoPhaseResource {
    final ScriptedResource server;
    final List<Boolean> releases = new CopyOnWriteArrayList<>();
    volatile String identity = "server-1";
    volatile boolean messages;
    volatile boolean pinned;
    volatile Runnable onAbandon = () -> {};
    volatile Runnable onServiceClosed = () -> {};

    NamedResource(ScriptedResource server) {
        this.server = server;
    }

    @Override
    public String name() {
        return server.name();
    }

    @Override
    public boolean deliversMessages() {
        return messages;
    }

    @Override
    public boolean staysOnCallerThread() {
        return pinned;
    }

    @Override
    public void serviceClosed() {
        onServiceClosed.run();
    }

    @Override
    public RecoveryConnection connect() {
        return new RecoveryConnection() {
            @Override
            public XAResource xaResource() {
                return server;
            }

            @Override
            public String serverIdentity() {
                return identity;
            }

            @Override
            public void close() {}
        };
    }

    Participant branch() {
        return new Connection(this, server) {
            @Override
            public String serverIdentity() {
                return identity;
            }

            @Override
            public void abandon() {
                onAbandon.run();
            }

            @Override
            public void release(boolean finished) {
                releases.add(finished);
            }
        };
    }

    /** Passes every XA call to a scripted server. */
    static class Connection implements Participant {
        private final ResourceManager manager;
        private final XAResource server;

        Connection(ResourceManager manager, XAResource server) {
            this.manager = manager;
            this.server = server;
        }

        @Override
        public ResourceManager resourceManager() {
            return manager;
        }

        @Override
        public void start(Xid xid, int flags) throws XAException {
            server.start(xid, flags);
        }

        @Override
        public void end(Xid xid, int flags) throws XAException {
            server.end(xid, flags);
        }

        @Override
        public int prepare(Xid xid) throws XAException {
            return server.prepare(xid);
        }

        @Override
        public void commit(Xid xid, boolean onePhase) throws XAException {
            server.commit(xid, onePhase);
        }

        @Override
        public void rollback(Xid xid) throws XAException {
            server.rollback(xid);
        }

        @Override
        public void forget(Xid xid) throws XAException {
            server.forget(xid);
        }

        @Override
        public Xid[] recover(int flags) throws XAException {
            return server.recover(flags);
        }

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
    }
}
