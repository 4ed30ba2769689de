package dev.maynard.testkit.simulator.resources;

import dev.maynard.dtm.resource.LastResource;
import dev.maynard.dtm.resource.MarkerTable;
import dev.maynard.dtm.resource.RecoveryConnection;
import dev.maynard.dtm.resource.ResourceManager;
import dev.maynard.dtm.resource.TwoPhaseResource;
import dev.maynard.testkit.simulator.truth.Deal;
import dev.maynard.testkit.simulator.truth.Work;
import java.util.List;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;

/** A resource's name, and the server that it leads to for now. */
public final class Address {
    enum Kind {
        DATABASE,
        BROKER,
        LAST_RESOURCE
    }

    final Kind kind;
    private final String name;
    private final List<Server> servers;
    private int current;
    private boolean everMoved;

    Address(String name, Kind kind, Server... servers) {
        this.name = name;
        this.kind = kind;
        this.servers = List.of(servers);
    }

    Server server() {
        return servers.get(current);
    }

    public boolean isLastResource() {
        return kind == Kind.LAST_RESOURCE;
    }

    boolean canMove() {
        return servers.size() > 1;
    }

    boolean hasEverMoved() {
        return everMoved;
    }

    void move() {
        server().dropConnections();
        current = (current + 1) % servers.size();
        everMoved = true;
        server().fate.say("the name", name, "now leads to", server());
    }

    /** What one process knows of this resource. */
    public Pool poolFor(Client client) {
        return kind == Kind.LAST_RESOURCE ? new LastPool(client) : new XaPool(client, true);
    }

    /** The same, for a process that never enlists it as a plain {@code XAResource}. */
    public Pool namedPoolFor(Client client) {
        return kind == Kind.LAST_RESOURCE ? new LastPool(client) : new XaPool(client, false);
    }

    @Override
    public String toString() {
        return name;
    }

    /** A process's source of connections. */
    public abstract class Pool {
        final Client client;

        Pool(Client client) {
            this.client = client;
        }

        public abstract ResourceManager manager();

        /** A connection for a new branch of a transaction. */
        public abstract BranchConnection connectionFor(Deal deal);

        public final String name() {
            return name;
        }

        final Work newWork(Deal deal) {
            return deal.newBranch(server().toString(), kind == Kind.BROKER);
        }

        final Link recoveryLink() throws XAException {
            Link link = new Link(server(), client, client.label("recovery of " + name));
            if (!link.isOpen()) Answer.XAER_RMFAIL.throwIfError();
            return link;
        }
    }

    private final class XaPool extends Pool implements TwoPhaseResource {
        private final boolean pinned = server().fate.oneIn(8);

        /** Only where the name stays put, since nothing records which server an unnamed branch is on. */
        private final boolean sometimesUnnamed;

        XaPool(Client client, boolean mayBeUnnamed) {
            super(client);
            sometimesUnnamed = mayBeUnnamed
                    && kind == Kind.DATABASE
                    && !canMove()
                    && server().fate.oneIn(4);
        }

        @Override
        public ResourceManager manager() {
            return this;
        }

        @Override
        public BranchConnection connectionFor(Deal deal) {
            Work work = newWork(deal);
            if (!sometimesUnnamed || server().fate.oneIn(2)) {
                return new PooledConnection(new Link(server(), client, client.label(name)), work, this);
            }
            return new BranchConnection(new Link(server(), client, "an unnamed resource"), work);
        }

        @Override
        public RecoveryConnection connect() throws XAException {
            return new ScanConnection(new XaConnection(recoveryLink()));
        }

        @Override
        public boolean deliversMessages() {
            return kind == Kind.BROKER;
        }

        @Override
        public boolean staysOnCallerThread() {
            return pinned;
        }
    }

    private final class LastPool extends Pool implements LastResource {
        LastPool(Client client) {
            super(client);
        }

        @Override
        public ResourceManager manager() {
            return this;
        }

        @Override
        public BranchConnection connectionFor(Deal deal) {
            return new LastConnection(new Link(server(), client, client.label(name)), newWork(deal), this);
        }

        @Override
        public MarkerTable connect() throws XAException {
            return new MarkerConnection(recoveryLink());
        }
    }

    private record ScanConnection(XaConnection connection) implements RecoveryConnection {
        @Override
        public XAResource xaResource() {
            return connection;
        }

        @Override
        public String serverIdentity() {
            return connection.server.identity;
        }

        @Override
        public void close() {
            connection.link.cut();
        }
    }
}
