package dev.maynard.dtm.internal.hosting;

import dev.maynard.dtm.internal.branch.BranchId;
import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.internal.recovery.Reach;
import dev.maynard.log.internal.store.Roster;
import dev.maynard.log.internal.store.SharedStore;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;

/** The logs that our scans point to. This is how a late branch finds its log's tombstone. */
final class Sightings {
    private static final int UPDATES_A_MINUTE = 240;

    private final SharedStore store;
    private final Reach reach;

    /** Those that their log, once opened, did not own: a copy of it made them. */
    private final Set<BranchId> disowned = new HashSet<>();

    private final Set<UUID> notInStore = new HashSet<>();
    private Map<UUID, Set<Site>> byLog = Map.of();
    private long updates;

    /** A sighting may be older than the log's draining, so a tombstone is opened only if a fresh scan bears it out. */
    private final Map<UUID, Reach.Sweep> secondLooks = new LinkedHashMap<>();

    private final Set<UUID> borneOut = new HashSet<>();

    Sightings(SharedStore store, Reach reach) {
        this.store = store;
        this.reach = reach;
    }

    void update() {
        borneOut.clear();
        secondLooks.forEach((log, sweep) -> {
            if (sweep.isOver()) borneOut.add(log);
        });
        Map<BranchId, Site> branches = reach.sightings();
        disowned.retainAll(branches.keySet());
        Map<UUID, Set<Site>> logs = new LinkedHashMap<>();
        branches.forEach((branch, site) -> {
            if (!disowned.contains(branch))
                logs.computeIfAbsent(logOf(branch), log -> new LinkedHashSet<>())
                        .add(site);
        });
        // An operator may since have moved one into the store.
        if (++updates % UPDATES_A_MINUTE == 0) notInStore.clear();
        notInStore.retainAll(logs.keySet());
        secondLooks.keySet().removeIf(log -> borneOut.contains(log) || !logs.containsKey(log));
        byLog = logs;
    }

    Set<Site> of(UUID log) {
        return byLog.getOrDefault(log, Set.of());
    }

    /** Takes the branches that the swept resources still found foreign while we held their log. */
    void disown(UUID log, Set<Site> swept) {
        reach.sightings().forEach((branch, site) -> {
            if (logOf(branch).equals(log) && swept.contains(site)) disowned.add(branch);
        });
    }

    /** The tombstones among the sighted logs. */
    List<Roster.Entry> tombstones(Roster roster) throws IOException {
        List<Roster.Entry> found = new ArrayList<>();
        for (UUID log : byLog.keySet()) {
            if (notInStore.contains(log)
                    || roster.logs().stream().anyMatch(entry -> entry.id().equals(log))) continue;
            Roster.Entry entry = store.find(log).orElse(null);
            if (entry == null) notInStore.add(log);
            else if (entry.drained() && borneOut.contains(log)) found.add(entry);
            else if (entry.drained()) secondLooks.computeIfAbsent(log, first -> reach.sweep());
        }
        return found;
    }

    private static UUID logOf(BranchId branch) {
        return branch.transaction().origin().log();
    }
}
