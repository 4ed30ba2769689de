package dev.maynard.testkit.simulator.resources;

import dev.maynard.dtm.resource.MarkerTable;
import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.chance.Fate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import javax.transaction.xa.XAException;

/** Recovery's connection to a last resource. */
final class MarkerConnection implements MarkerTable {
    private final Link link;
    private final Server server;
    private final Fate fate;

    MarkerConnection(Link link) {
        this.link = link;
        this.server = link.server;
        this.fate = server.fate;
    }

    @Override
    public List<byte[]> list(String keyPrefix) throws XAException {
        List<byte[]> found = new ArrayList<>();
        link.call("list", "markers", () -> {
            found.addAll(server.markers
                    .subMap(keyPrefix, keyPrefix + Character.MAX_VALUE)
                    .values());
            return Answer.OK;
        });
        return found;
    }

    @Override
    public Optional<byte[]> settle(String key) throws XAException {
        List<byte[]> found = new ArrayList<>();
        link.call("settle marker", key, () -> {
            Holding writer = server.writerOf(key);
            if (writer != null) {
                if (writer.inFlight == null || fate.strikes(Event.MARKER_WAIT_RAN_OUT)) return Answer.XAER_RMERR;
                server.land(writer);
            }
            byte[] marker = server.markers.get(key);
            if (marker != null) found.add(marker);
            fate.count(marker == null ? Event.MARKER_ABSENT : Event.MARKER_FOUND);
            return Answer.OK;
        });
        return found.stream().findFirst();
    }

    @Override
    public void delete(Collection<String> keys) throws XAException {
        link.call("delete markers", keys, () -> {
            for (String key : keys) {
                if (server.foreignMarkers.contains(key)) fate.violated("Another log's marker was deleted.");
                if (server.markers.remove(key) != null) fate.count(Event.MARKER_DELETED);
            }
            return Answer.OK;
        });
    }

    @Override
    public String serverIdentity() {
        return server.identity;
    }

    @Override
    public void close() {
        link.cut();
    }
}
