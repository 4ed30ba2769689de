package dev.maynard.dtm.internal.hosting;

import dev.maynard.dtm.internal.branch.Failures;
import dev.maynard.dtm.internal.branch.Incarnation;
import dev.maynard.dtm.internal.environment.Clock;
import dev.maynard.dtm.internal.journal.Journal;
import dev.maynard.dtm.internal.recovery.Reach;
import dev.maynard.dtm.operations.HostingReport.Cause;
import dev.maynard.log.internal.store.AppendException;
import dev.maynard.log.internal.store.Log;
import dev.maynard.log.internal.store.Roster.Entry;
import dev.maynard.log.internal.store.SharedStore;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Takes up dead nodes' transaction logs, and lets them go. One thread at a time uses it. For each log:
 *
 * <ol>
 *   <li>Claim it, which fences its owner or its last host. Of all who try, the store lets one succeed.
 *   <li>Give its records to ordinary recovery, and have each of our resources scanned.
 *   <li>Keep it while something is unfinished, and say in its note what is missing.
 *   <li>Leave it vacant if others have resources to scan, and as a tombstone if nobody has.
 * </ol>
 */
final class Host {
    private static final int MAX_HOSTED = 256;

    /** A host keeps a log at least this long, however much another wants it. */
    private static final long TURN_NANOS = Duration.ofSeconds(1).toNanos();

    /** Two nodes may each lack what the other has, so the turn doubles each time that we take a log, up to this often. */
    private static final int MAX_DOUBLINGS = 6;

    /** The head start of a node that has all of a log's databases. */
    private static final long DEFERENCE_NANOS = Duration.ofMillis(500).toNanos();

    private static final long FIRST_RETRY_NANOS = Duration.ofMillis(250).toNanos();
    private static final long LAST_RETRY_NANOS = Duration.ofMinutes(1).toNanos();

    private record Since(long epoch, boolean vacant, long nanos) {}

    private record Setback(String problem, long retryNanos, long pauseNanos) {}

    private final SharedStore store;
    private final Journal journal;
    private final Reach reach;
    private final Clock clock;
    private final Takeovers takeovers;
    private final Predicate<UUID> isOwn;
    private final Sightings sightings;
    private final Map<UUID, Visit> visits = new LinkedHashMap<>();
    private final Map<UUID, Since> turns = new HashMap<>();
    private final Map<UUID, Integer> timesWrested = new HashMap<>();
    private final Map<UUID, Setback> unreadable = new LinkedHashMap<>();
    private volatile @Nullable String problem;

    Host(SharedStore store, Journal journal, Reach reach, Clock clock, Takeovers takeovers, Predicate<UUID> isOwn) {
        this.store = store;
        this.journal = journal;
        this.reach = reach;
        this.clock = clock;
        this.takeovers = takeovers;
        this.isOwn = isOwn;
        this.sightings = new Sightings(store, reach);
    }

    /** Why some log that we want cannot be read, or null. */
    @Nullable
    String problem() {
        return problem;
    }

    void act(Census census, Claims claims) throws IOException {
        for (Visit visit : List.copyOf(visits.values())) tend(visit, census, claims);
        sightings.update();
        List<Entry> logs = new ArrayList<>(census.roster().logs());
        logs.addAll(sightings.tombstones(census.roster()));
        List<UUID> ids = logs.stream().map(Entry::id).toList();
        turns.keySet().retainAll(ids);
        timesWrested.keySet().retainAll(ids);
        unreadable.keySet().retainAll(ids);
        IOException failure = null;
        for (Entry log : logs) {
            try {
                consider(log, census, claims);
            } catch (IOException e) {
                failure = e; // One log that cannot be claimed must not keep the others waiting.
            }
        }
        problem = unreadable.values().stream().map(Setback::problem).findFirst().orElse(null);
        if (failure != null) throw failure;
    }

    private void consider(Entry log, Census census, Claims claims) throws IOException {
        if (!log.isOfKind(Journal.LOG_NAME) || isOwn.test(log.id()) || visits.containsKey(log.id())) return;
        Note note = Note.decode(log.note());
        Setback setback = unreadable.get(log.id());
        if (note == null || visits.size() >= MAX_HOSTED) return;
        if (setback != null && clock.nanos() - setback.retryNanos() < 0) return;
        Cause cause = causeToTake(log, note, census, claims);
        if (cause == null) return;
        // Until we have counted, whoever comes after us must take it that something is unfinished.
        Note ours = new Note(
                note.application(),
                note.node(),
                true,
                Math.max(1, note.unfinished()),
                note.awaited(),
                claims.working());
        Log claimed = store.claim(log, ours.encode()).orElse(null);
        if (claimed == null) return;
        try {
            journal.host(claimed);
        } catch (IOException | RuntimeException e) {
            noteUnreadable(log.id(), setback, e);
            store.release(claimed, log.note(), log.drained());
            return;
        }
        unreadable.remove(log.id());
        visits.put(log.id(), new Visit(claimed, ours, reach));
        if (cause == Cause.HOST_LACKS_RESOURCE) timesWrested.merge(log.id(), 1, Integer::sum);
        takeovers.began(log.id(), note.node(), cause);
    }

    private @Nullable Cause causeToTake(Entry log, Note note, Census census, Claims claims) {
        // We lost the store while we held it, or the answer to our claim.
        if (store.member().equals(log.holder())) return Cause.RESUMED;
        Cause vacancy = census.vacancy(log);
        boolean vacant = vacancy != null;
        Since since = turns.get(log.id());
        if (since == null || since.epoch() != log.epoch() || since.vacant() != vacant) {
            since = new Since(log.epoch(), vacant, clock.nanos());
            turns.put(log.id(), since);
        }
        long turn = TURN_NANOS << Math.min(MAX_DOUBLINGS, timesWrested.getOrDefault(log.id(), 0));
        long wait = (vacant ? 0 : turn) + (claims.fallsShort(note) ? DEFERENCE_NANOS : 0);
        if (clock.nanos() - since.nanos() < wait) return null;
        if (vacant) return claims.wantsVacant(note, sightings.of(log.id())) ? vacancy : null;
        return claims.wantsHosted(note, sightings.of(log.id())) ? Cause.HOST_LACKS_RESOURCE : null;
    }

    private void noteUnreadable(UUID log, @Nullable Setback earlier, Exception e) {
        String why = "The dead node's log " + Incarnation.textOf(log) + " cannot be read: " + Failures.describe(e);
        if (earlier == null) LoggerFactory.getLogger(Host.class).error("{}", why);
        long pause = earlier == null ? FIRST_RETRY_NANOS : Math.min(2 * earlier.pauseNanos(), LAST_RETRY_NANOS);
        unreadable.put(log, new Setback(why, clock.nanos() + pause, pause));
    }

    private void tend(Visit visit, Census census, Claims claims) throws IOException {
        UUID id = visit.log.id();
        try {
            if (!census.shows(visit.log)) visit.log.confirmOwnership();
            visit.log.flush();
        } catch (AppendException e) {
            end(visit, Failures.describe(e));
            return;
        }
        if (!visit.advance(claims.working())) return;
        reach.storeProgress(id);
        Reach.Work work = reach.workOf(id);
        if (work.settling()) return;
        Note note = visit.note(work, claims.working());
        if (!claims.keeps(note, work)) {
            sightings.disown(id, visit.swept());
            release(visit, work);
        } else if (!note.equals(visit.published)) {
            store.annotate(visit.log, note.encode());
            visit.published = note;
        }
    }

    private void release(Visit visit, Reach.Work work) throws IOException {
        Note note = visit.note(work, Set.of());
        boolean drained = work.transactions() == 0 && note.awaited().isEmpty();
        end(visit, drained ? "it is drained" : "the rest is for a node with other resources");
        store.release(visit.log, note.encode(), drained);
    }

    private void end(Visit visit, String how) {
        journal.stopHosting(visit.log.id());
        visits.remove(visit.log.id());
        takeovers.ended(visit.log.id(), how);
    }

    void releaseAll() throws IOException {
        for (Visit visit : List.copyOf(visits.values())) {
            reach.storeProgress(visit.log.id());
            release(visit, reach.workOf(visit.log.id()));
        }
    }
}
