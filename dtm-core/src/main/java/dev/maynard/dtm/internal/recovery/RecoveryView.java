package dev.maynard.dtm.internal.recovery;

import dev.maynard.dtm.internal.branch.Branch;
import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.recovery.ForeignBranches.Sighting;
import dev.maynard.dtm.internal.recovery.Unfinished.Leg;
import dev.maynard.dtm.operations.ResourceReport;
import dev.maynard.dtm.operations.TransactionReport;
import dev.maynard.dtm.operations.TransactionReport.Decision;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What recovery knows, for an operator. */
public final class RecoveryView {
    private final Casework casework;
    private final Map<String, Lane> lanes;

    /**
     * Counts of the backlog.
     *
     * @param oldestInDoubtMillis the time of day; null when nothing is in doubt
     */
    public record Tally(
            int inDoubt, int heuristic, @Nullable Long oldestInDoubtMillis, long commits, long rollbacks) {}

    RecoveryView(Casework casework, Map<String, Lane> lanes) {
        this.casework = casework;
        this.lanes = lanes;
    }

    public List<TransactionReport> unfinished() {
        return casework.cases().stream()
                .filter(Unfinished::isListed)
                .map(Unfinished::report)
                .toList();
    }

    /** The listed transaction with this id. */
    public @Nullable Unfinished find(TransactionId id) {
        if (casework.isLive.test(id)) return null;
        Unfinished entry = casework.backlog.find(id);
        return entry != null && entry.isListed() ? entry : null;
    }

    /** Whether the transaction has a decision here, listed or forgotten. */
    public boolean knows(TransactionId id) {
        return casework.backlog.find(id) != null;
    }

    public Tally tally() {
        int inDoubt = 0;
        int heuristic = 0;
        Long oldest = null;
        for (Unfinished entry : casework.cases()) {
            if (entry.isListed() && entry.isHeuristic()) heuristic++;
            if (!entry.isInDoubt()) continue;
            inDoubt++;
            if (oldest == null || entry.sinceMillis() < oldest) oldest = entry.sinceMillis();
        }
        return new Tally(inDoubt, heuristic, oldest, casework.commits.sum(), casework.rollbacks.sum());
    }

    public List<TransactionReport> foreign() {
        List<TransactionReport> reports = new ArrayList<>();
        sightings().forEach((id, branches) -> {
            if (branches.stream().noneMatch(Sighting::lingers)) return;
            Instant since = branches.stream()
                    .map(branch -> branch.since)
                    .min(Comparator.naturalOrder())
                    .orElseThrow();
            reports.add(new TransactionReport(
                    id,
                    TransactionReport.State.FOREIGN,
                    branches.get(0).order,
                    since,
                    "Prepared by another log or manager, which alone knows the outcome.",
                    branches.stream().map(Sighting::report).toList()));
        });
        return reports;
    }

    /** Gives the branches of a foreign transaction an operator's order. */
    public void order(String transactionId, Decision order) {
        for (Sighting branch : sightings().getOrDefault(transactionId, List.of())) branch.order = order;
    }

    private Map<String, List<Sighting>> sightings() {
        Map<String, List<Sighting>> byTransaction = new LinkedHashMap<>();
        for (Lane lane : lanes.values()) {
            if (!(lane instanceof TwoPhaseLane twoPhase)) continue;
            for (Sighting branch : twoPhase.foreign().all()) {
                byTransaction
                        .computeIfAbsent(branch.transactionId, id -> new ArrayList<>())
                        .add(branch);
            }
        }
        return byTransaction;
    }

    public List<ResourceReport> resources() {
        Map<String, Integer> waiting = new TreeMap<>();
        for (String name : lanes.keySet()) waiting.put(name, 0);
        for (Unfinished entry : casework.cases()) {
            if (!entry.isInDoubt()) continue;
            for (Site holder : entry.awaitedMarkers()) waiting.merge(holder.resource(), 1, Integer::sum);
            for (Leg leg : entry.legs()) {
                Branch branch = leg.branch();
                if (branch.site().isNamed() && branch.state().isPending()) {
                    waiting.merge(branch.site().resource(), 1, Integer::sum);
                }
            }
        }
        List<ResourceReport> reports = new ArrayList<>();
        waiting.forEach((name, count) -> {
            Lane lane = lanes.get(name);
            reports.add(
                    lane == null
                            ? new ResourceReport(name, false, null, count, null)
                            : new ResourceReport(name, true, lane.lastSuccess(), count, lane.problem()));
        });
        return reports;
    }
}
