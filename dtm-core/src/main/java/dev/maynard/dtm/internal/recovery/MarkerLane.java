package dev.maynard.dtm.internal.recovery;

import dev.maynard.dtm.internal.branch.Incarnation;
import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.journal.JournalRecord.Decided;
import dev.maynard.dtm.internal.journal.Presumption;
import dev.maynard.dtm.internal.journal.RecordCodec;
import dev.maynard.dtm.resource.LastResource;
import dev.maynard.dtm.resource.MarkerTable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Recovery on one last resource, whose markers are commit records kept outside the log. A pass:
 *
 * <ol>
 *   <li>On a new connection, and for each log that is opened, takes the markers that earlier runs left into the backlog.
 *   <li>Gets the final word on each marker that an undecided transaction waits for.
 *   <li>Deletes the markers whose branches have all confirmed.
 * </ol>
 */
final class MarkerLane extends Lane {
    private static final int DELETE_BATCH = 500;

    private final LastResource resource;
    private final Set<TransactionId> spent = ConcurrentHashMap.newKeySet();
    private volatile @Nullable MarkerTable table;

    /** The openings of logs whose markers have been read on this connection. */
    private volatile Set<Incarnation> listed = Set.of();

    MarkerLane(LastResource resource, Casework casework) {
        super("last resource '" + resource.name() + "'", casework);
        this.resource = resource;
    }

    void deleteLater(TransactionId id) {
        spent.add(id);
    }

    boolean hasMarkersToDelete() {
        return !spent.isEmpty();
    }

    boolean hasMarkersToDelete(UUID log) {
        return spent.stream().anyMatch(id -> id.origin().log().equals(log));
    }

    @Override
    boolean pass() throws Exception {
        MarkerTable open = table;
        if (open == null) {
            open = resource.connect();
            table = open;
        }
        Site here = new Site(resource.name(), open.serverIdentity(), false);
        site = here;
        List<Incarnation> held = casework.journal.held();
        // Costs next to nothing, and shows whether the resource is still there.
        if (listed.containsAll(held)) open.list(prefixOf(held.get(0)) + "0-");
        for (Incarnation log : held) {
            if (!listed.contains(log)) adoptMarkers(open, here, log);
        }
        listed = Set.copyOf(held);
        boolean deleted = deleteSpent(open);
        Exception unanswered = null;
        for (Unfinished entry : casework.cases()) {
            for (Site holder : entry.awaitedMarkers()) {
                if (!holder.isSameAs(here)) continue;
                try {
                    Optional<Decided> marker = settle(open, entry.id());
                    if (marker.isPresent()) entry.foundMarker(marker.get(), holder);
                    else entry.noMarkerIn(holder);
                    casework.wakeLanes.run();
                } catch (Exception e) {
                    // One marker that a stuck session holds must not keep the others waiting.
                    unanswered = e;
                }
            }
        }
        if (unanswered != null) throw unanswered;
        return deleted;
    }

    private static String prefixOf(Incarnation log) {
        return Incarnation.textOf(log.log()) + "-";
    }

    private void adoptMarkers(MarkerTable open, Site here, Incarnation log) throws Exception {
        for (byte[] bytes : open.list(prefixOf(log))) {
            Decided marker = decode(bytes);
            if (casework.isLive.test(marker.id()) || spent.contains(marker.id())) continue;
            if (casework.journal.presume(marker.id()) instanceof Presumption.Foreign) continue;
            casework.backlog.update(marker.id(), marker.epochMillis(), entry -> entry.foundMarker(marker, here));
        }
        casework.wakeLanes.run();
    }

    private boolean deleteSpent(MarkerTable open) throws Exception {
        List<TransactionId> all = List.copyOf(spent);
        for (int from = 0; from < all.size(); from += DELETE_BATCH) {
            List<TransactionId> batch = all.subList(from, Math.min(all.size(), from + DELETE_BATCH));
            open.delete(batch.stream().map(TransactionId::toString).toList());
            batch.forEach(spent::remove);
        }
        return !all.isEmpty();
    }

    /** The final word on a transaction's marker. */
    static Optional<Decided> settle(MarkerTable open, TransactionId id) throws Exception {
        Optional<byte[]> bytes = open.settle(id.toString());
        return bytes.isPresent() ? Optional.of(decode(bytes.get())) : Optional.empty();
    }

    private static Decided decode(byte[] bytes) throws IOException {
        if (RecordCodec.decode(bytes) instanceof Decided marker) return marker;
        throw new IOException("A row in the marker table is not a marker.");
    }

    @Override
    void disconnect() throws Exception {
        MarkerTable open = table;
        table = null;
        listed = Set.of();
        if (open != null) open.close();
    }
}
