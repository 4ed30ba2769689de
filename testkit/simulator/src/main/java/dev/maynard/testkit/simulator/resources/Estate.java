package dev.maynard.testkit.simulator.resources;

import dev.maynard.dtm.internal.branch.BranchId;
import dev.maynard.dtm.internal.branch.Incarnation;
import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.journal.JournalRecord.Decided;
import dev.maynard.dtm.internal.journal.RecordCodec;
import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.chance.Fate;
import dev.maynard.testkit.simulator.resources.Address.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Predicate;
import javax.transaction.xa.Xid;
import org.jspecify.annotations.Nullable;

/** All of a seed's servers and names, and the things that happen to them unasked. */
public final class Estate {
    /** The name of the resource that delivers messages. */
    public static final String BROKER = "events";

    private final Fate fate;
    private final List<Server> servers = new ArrayList<>();
    private final List<Address> addresses = new ArrayList<>();

    public Estate(Fate fate) {
        this.fate = fate;
        // A vendor may offer no identity, and then nothing protects a name that moves; so this one never does.
        Server shared = server("db-a", !fate.oneIn(3));
        addresses.add(new Address("orders", Kind.DATABASE, shared));
        addresses.add(new Address("ledger", Kind.DATABASE, server("db-b", true), server("db-b2", true)));
        if (fate.oneIn(2)) addresses.add(new Address("audit", Kind.DATABASE, shared));
        if (fate.oneIn(2)) addresses.add(new Address(BROKER, Kind.BROKER, server("broker", true)));
        if (fate.oneIn(2)) {
            addresses.add(new Address("legacy", Kind.LAST_RESOURCE, server("db-c", true), server("db-c2", true)));
        }
    }

    private Server server(String name, boolean identified) {
        Server server = new Server(fate, name, identified);
        servers.add(server);
        return server;
    }

    public List<Address> addresses() {
        return addresses;
    }

    /** Gives one server a chance to fail, come back, or act on its own. */
    public void stir() {
        Address address = fate.oneOf(addresses);
        Server server = address.server();
        if (server.isDown()) {
            if (fate.oneIn(2)) server.start();
        } else if (fate.strikes(Event.SERVER_RESTARTED)) {
            server.stop();
            server.start();
        } else if (fate.strikes(Event.SERVER_DOWN)) {
            server.stop();
        } else if (address.canMove() && fate.strikes(Event.NAME_MOVED)) {
            address.move();
        } else {
            if (fate.oneIn(3)) server.landAll();
            server.temptAdministrator();
        }
    }

    /** May add a branch or marker that is like one of ours, but belongs to another manager, log, or copy of our log. */
    public void admitStrangerLike(TransactionId ours) {
        Address address = fate.oneOf(addresses);
        boolean last = address.kind == Kind.LAST_RESOURCE;
        if (!fate.strikes(last ? Event.FOREIGN_MARKER : Event.FOREIGN_BRANCH)) return;
        Incarnation origin = ours.origin();
        TransactionId id = new TransactionId(
                fate.oneIn(2)
                        ? new Incarnation(origin.log(), origin.epoch(), origin.nonce() + 1)
                        : new Incarnation(new UUID(1, 1), origin.epoch(), origin.nonce()),
                ours.sequence());
        Server server = address.server();
        if (last) {
            server.foreignMarkers.add(id.toString());
            server.markers.put(id.toString(), RecordCodec.encode(new Decided(id, true, false, 0, List.of())));
        } else if (fate.oneIn(3)) {
            Xid twin = new BranchId(ours, 1);
            server.addForeign(new PlainXid(1, twin.getGlobalTransactionId(), twin.getBranchQualifier()));
        } else {
            server.addForeign(PlainXid.copyOf(new BranchId(id, 1)));
        }
    }

    /** A process has died, and the servers notice. */
    public void reap() {
        servers.forEach(Server::reap);
    }

    public void startAll() {
        servers.forEach(Server::start);
    }

    public void landAll() {
        servers.forEach(Server::landAll);
    }

    /** Work may be waiting on either server of a name that has moved, so an operator points it at each in turn. */
    public void revisit() {
        for (Address address : addresses) {
            if (address.hasEverMoved() && fate.oneIn(2)) address.move();
        }
    }

    /** A branch or marker of ours that a server still keeps, or null. */
    public @Nullable String leftover(Predicate<String> markerMayStay) {
        for (Server server : servers) {
            String branch = server.leftover();
            if (branch != null) return branch;
            for (String key : server.markers.keySet()) {
                if (!server.foreignMarkers.contains(key) && !markerMayStay.test(key)) {
                    return server + " still holds the marker " + key;
                }
            }
        }
        return null;
    }
}
