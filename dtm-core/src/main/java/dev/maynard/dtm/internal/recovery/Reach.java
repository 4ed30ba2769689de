package dev.maynard.dtm.internal.recovery;

import dev.maynard.dtm.internal.branch.BranchId;
import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.resource.TwoPhaseResource;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.UUID;

/** What this node's recovery can do for a log, and what it has left to do. */
public final class Reach {
    private final Casework casework;
    private final Map<String, Lane> named;
    private final Collection<Lane> lanes;

    /**
     * A log's transactions in the backlog.
     *
     * @param listed how many of them an operator is shown
     * @param settling whether one has just ended, and is about to be dropped
     * @param awaited the named resources that they wait for
     */
    public record Work(int transactions, int listed, boolean settling, Set<Site> awaited) {
        public boolean isDone() {
            return transactions == 0 && awaited.isEmpty();
        }
    }

    Reach(Casework casework, Map<String, Lane> named) {
        this.casework = casework;
        this.named = named;
        this.lanes = named.values();
    }

    /** Recovers one more server of a registered resource, which operators see under this name. */
    public void addLane(String name, TwoPhaseResource resource) {
        Lane lane = new TwoPhaseLane(resource, casework);
        named.put(name, lane);
        lane.poll();
    }

    public void removeLane(String name) {
        Lane lane = named.remove(name);
        if (lane != null) lane.close(Recovery.CLOSING_WAIT);
    }

    /** The registered resources that have ever answered, each with whether it does now. */
    public Map<Site, Boolean> sites() {
        Map<Site, Boolean> sites = new LinkedHashMap<>();
        for (Lane lane : lanes) {
            Site site = lane.site;
            if (site != null) sites.put(site, lane.problem() == null);
        }
        return sites;
    }

    /** The branches of others' logs that working resources listed in their last scans. */
    public Map<BranchId, Site> sightings() {
        Map<BranchId, Site> sightings = new LinkedHashMap<>();
        for (Lane lane : lanes) {
            Site site = lane.site;
            if (site == null || lane.problem() != null || !(lane instanceof TwoPhaseLane twoPhase)) continue;
            for (BranchId branch : twoPhase.unclaimed()) sightings.put(branch, site);
        }
        return sightings;
    }

    /** Says which logs other live nodes hold. */
    public void leaveTo(Set<UUID> tended) {
        casework.tended = tended;
    }

    /** The named resources that the transactions of any of our logs wait for. */
    public Set<Site> awaited() {
        Set<Site> awaited = new LinkedHashSet<>();
        for (Unfinished entry : casework.backlog.all()) awaited.addAll(entry.awaitedSites());
        return awaited;
    }

    public Work workOf(UUID log) {
        int transactions = 0;
        int listed = 0;
        boolean settling = false;
        Set<Site> awaited = new LinkedHashSet<>();
        for (Unfinished entry : casework.backlog.all()) {
            if (!entry.id().origin().log().equals(log)) continue;
            transactions++;
            if (entry.isListed()) listed++;
            awaited.addAll(entry.awaitedSites());
            settling |= entry.isOver(); // Last, since it may end at any moment.
        }
        for (Lane lane : lanes) {
            Site site = lane.site;
            if (site != null && lane instanceof MarkerLane markers && markers.hasMarkersToDelete(log))
                awaited.add(site);
        }
        return new Work(transactions, listed, settling, awaited);
    }

    /** Writes down which branches are done, for a node that has only the other resources and so cannot see that. */
    public void storeProgress(UUID log) {
        for (Unfinished entry : casework.cases()) {
            if (entry.id().origin().log().equals(log) && !casework.settle(entry, true)) return;
        }
    }

    /** Starts a fresh pass over each resource, with prompt ones after it. */
    public Sweep sweep() {
        Map<Lane, Long> passes = new LinkedHashMap<>();
        for (Lane lane : lanes) {
            passes.put(lane, lane.demand());
            lane.wake();
        }
        return new Sweep(passes);
    }

    /** One fresh pass over each resource. */
    public static final class Sweep {
        private final Map<Lane, Long> passes;

        private Sweep(Map<Lane, Long> passes) {
            this.passes = passes;
        }

        /** It does not wait for a resource that is down or hangs. */
        public boolean isOver() {
            return passes.entrySet().stream()
                    .allMatch(pass -> pass.getKey().hasEnded(pass.getValue())
                            || pass.getKey().problem() != null);
        }

        /** The resources whose pass has succeeded. */
        public Set<Site> swept() {
            Set<Site> sites = new LinkedHashSet<>();
            passes.forEach((lane, number) -> {
                Site site = lane.site;
                if (site != null && lane.hasScanned(number)) sites.add(site);
            });
            return sites;
        }
    }
}
