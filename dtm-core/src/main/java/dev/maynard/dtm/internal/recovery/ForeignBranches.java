package dev.maynard.dtm.internal.recovery;

import dev.maynard.dtm.internal.branch.BranchId;
import dev.maynard.dtm.internal.branch.Failures;
import dev.maynard.dtm.operations.BranchReport;
import dev.maynard.dtm.operations.TransactionReport.Decision;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The branches on one resource that belong to another log or another manager. */
final class ForeignBranches {
    private static final Logger LOG = LoggerFactory.getLogger(ForeignBranches.class);

    /** A neighbour's healthy commits show in a scan too, so a branch is reported only once two scans this far apart list it. */
    private static final long LINGERING_NANOS = Duration.ofSeconds(1).toNanos();

    private static final long WARNING_NANOS = Duration.ofMinutes(1).toNanos();

    private final String resource;
    private final Casework casework;

    /** By Xid. Each scan replaces the map. */
    private volatile Map<String, Sighting> sightings = Map.of();

    /** One foreign branch. */
    static final class Sighting {
        final String transactionId;
        final Instant since;
        private final Xid xid;
        private final String resource;
        private final long firstSeenNanos;
        private volatile long ageNanos;
        private volatile @Nullable String lastError;

        /** An operator's order. */
        volatile Decision order = Decision.UNDECIDED;

        private Sighting(Xid xid, String resource, Instant since, long firstSeenNanos) {
            this.transactionId = BranchId.transactionTextOf(xid);
            this.xid = xid;
            this.resource = resource;
            this.since = since;
            this.firstSeenNanos = firstSeenNanos;
        }

        boolean lingers() {
            return ageNanos >= LINGERING_NANOS;
        }

        BranchReport report() {
            return new BranchReport(BranchId.textOf(xid), resource, BranchReport.State.PREPARED, lastError);
        }
    }

    ForeignBranches(String resource, Casework casework) {
        this.resource = resource;
        this.casework = casework;
    }

    List<Sighting> all() {
        return List.copyOf(sightings.values());
    }

    /** Takes a scan's foreign branches, and carries out orders. Returns whether an order is still open. */
    boolean update(List<Xid> listed, XAResource xa) {
        long now = casework.environment.clock().nanos();
        Map<String, Sighting> seen = new LinkedHashMap<>();
        boolean orderOpen = false;
        for (Xid xid : listed) {
            String key = BranchId.textOf(xid);
            Sighting sighting = sightings.get(key);
            if (sighting == null) {
                sighting =
                        new Sighting(xid, resource, casework.environment.clock().instantOf(now), now);
                sighting.order = casework.journal.forcedDecision(sighting.transactionId);
            }
            long age = now - sighting.firstSeenNanos;
            if (age >= WARNING_NANOS && sighting.ageNanos < WARNING_NANOS) {
                LOG.warn(
                        "Resource '{}' has held prepared transaction {} for a minute, with its locks. It belongs to"
                                + " another log or manager, so only that one or an operator can finish it.",
                        resource,
                        sighting.transactionId);
            }
            sighting.ageNanos = age;
            if (sighting.order != Decision.UNDECIDED) {
                if (obey(sighting, xa)) continue;
                orderOpen = true;
            }
            seen.put(key, sighting);
        }
        sightings = seen;
        return orderOpen;
    }

    private boolean obey(Sighting sighting, XAResource xa) {
        try {
            if (sighting.order == Decision.COMMIT) xa.commit(sighting.xid, false);
            else xa.rollback(sighting.xid);
            LOG.info("Finished foreign transaction {} on resource '{}', as ordered", sighting.transactionId, resource);
            return true;
        } catch (Throwable e) {
            sighting.lastError = Failures.describe(e);
            return false;
        }
    }
}
