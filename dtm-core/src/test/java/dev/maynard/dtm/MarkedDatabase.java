package dev.maynard.dtm;

import dev.maynard.dtm.resource.LastParticipant;
import dev.maynard.dtm.resource.LastResource;
import dev.maynard.dtm.resource.MarkerTable;
import dev.maynard.testkit.scripted.ScriptedResource;
import dev.maynard.testkit.scripted.Story;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import javax.transaction.xa.XAException;
import javax.transaction.xa.Xid;

/** A last resource in memory. */
final class MarkedDatabase implements LastResource {
    final ScriptedResource server;
    final Map<String, byte[]> markers = new TreeMap<>();
    private final Story story;
    private final Map<String, byte[]> uncommitted = new TreeMap<>();

    /** Whether a commit is cut off after it was sent, and stays in flight until {@link #land}. */
    boolean losesCommit;

    MarkedDatabase(String name, Story story) {
        this.server = new ScriptedResource(name, story);
        this.story = story;
    }

    @Override
    public String name() {
        return server.name();
    }

    void land(boolean commit) {
        if (commit) markers.putAll(uncommitted);
        uncommitted.clear();
    }

    LastParticipant branch() {
        return new Local();
    }

    private final class Local extends NamedResource.Connection implements LastParticipant {
        Local() {
            super(MarkedDatabase.this, server);
        }

        @Override
        public void writeMarker(String key, byte[] marker) {
            story.add(name() + " marker");
            uncommitted.put(key, marker);
        }

        @Override
        public void commit(Xid xid, boolean onePhase) throws XAException {
            if (losesCommit) throw new XAException(XAException.XAER_RMFAIL);
            super.commit(xid, onePhase);
            land(true);
        }

        @Override
        public void rollback(Xid xid) throws XAException {
            land(false);
            super.rollback(xid);
        }
    }

    @Override
    public MarkerTable connect() {
        return new MarkerTable() {
            @Override
            public List<byte[]> list(String prefix) {
                return markers.keySet().stream()
                        .filter(key -> key.startsWith(prefix))
                        .map(markers::get)
                        .toList();
            }

            @Override
            public Optional<byte[]> settle(String key) throws IOException {
                if (uncommitted.containsKey(key)) throw new IOException("lock wait timed out");
                return Optional.ofNullable(markers.get(key));
            }

            @Override
            public void delete(Collection<String> keys) {
                keys.forEach(markers::remove);
            }

            @Override
            public void close() {}
        };
    }
}
