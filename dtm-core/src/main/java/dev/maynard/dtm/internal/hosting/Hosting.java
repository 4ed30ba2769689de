package dev.maynard.dtm.internal.hosting;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.maynard.dtm.internal.branch.Failures;
import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.internal.environment.Clock;
import dev.maynard.dtm.internal.environment.Environment;
import dev.maynard.dtm.internal.journal.Journal;
import dev.maynard.dtm.internal.recovery.Reach;
import dev.maynard.dtm.operations.HostingReport;
import dev.maynard.log.internal.store.Log;
import dev.maynard.log.internal.store.NotWrittenException;
import dev.maynard.log.internal.store.Roster;
import dev.maynard.log.internal.store.SharedStore;
import jakarta.transaction.TransactionManager;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A node's life on a shared store. Four times a second it beats and judges the roster. It acts on that on another
 * thread, so that reading a dead node's log never makes this one look dead.
 */
public final class Hosting {
    private static final long BEAT_NANOS = Duration.ofMillis(250).toNanos();
    private static final Duration TOMBSTONE_LIFE = Duration.ofDays(7);
    private static final long EXPIRY_PAUSE_NANOS = Duration.ofHours(1).toNanos();

    final SharedStore store;
    final Note identity;
    final Reach reach;
    final Takeovers takeovers;
    private final Seat seat;
    private final Journal journal;
    private final Environment environment;
    private final Clock clock;
    private final Vigil vigil;
    private final List<Tenancy> tenancies = new CopyOnWriteArrayList<>();
    private final Host host;
    private final Chore heartbeat;
    private final Chore upkeep;

    /** Null while the store is out of reach. */
    private volatile @Nullable Census census;

    private long nextBeatNanos;

    // The upkeep's own.
    private final Set<Site> everUsed = new LinkedHashSet<>();
    private long nextExpiryNanos;

    /** The journal must have opened its log from the seat. */
    public Hosting(Seat seat, Duration lease, Journal journal, Reach reach, Environment environment) {
        this.store = seat.store;
        this.identity = seat.firstNote;
        this.seat = seat;
        this.journal = journal;
        this.reach = reach;
        this.environment = environment;
        this.clock = environment.clock();
        this.vigil = new Vigil(store.member(), lease);
        this.takeovers = new Takeovers(clock);
        this.host = new Host(store, journal, reach, clock, takeovers, this::isOwn);
        this.upkeep = new Chore("Hosted recovery", environment, this::act);
        this.heartbeat = new Chore("The heartbeat", environment, this::beat);
        this.nextBeatNanos = clock.nanos();
        this.nextExpiryNanos = clock.nanos();
    }

    /** The seat is asked first, since it moves to a new log before the journal does. */
    private boolean isOwn(UUID log) {
        return seat.has(log) || journal.incarnation().log().equals(log);
    }

    /** Gives a tenant its log. It may wait a few seconds, to learn whether a predecessor is dead. */
    public Tenancy lodge(StoreTenant tenant, TransactionManager manager) {
        Tenancy tenancy = new Tenancy(tenant, this, environment, manager);
        tenancy.begin();
        tenancies.add(tenancy);
        return tenancy;
    }

    boolean forget(Tenancy tenancy) {
        return tenancies.remove(tenancy);
    }

    public void endTenancies() {
        tenancies.forEach(Tenancy::end);
    }

    @Nullable
    Census census() {
        return census;
    }

    Reach.Work ownWork() {
        return reach.workOf(journal.incarnation().log());
    }

    /** Starts a heartbeat if one is due. It never blocks, and one thread calls it. */
    public void tick() {
        long now = clock.nanos();
        if (now - nextBeatNanos >= 0 && heartbeat.start()) nextBeatNanos = now + BEAT_NANOS;
    }

    private void beat() throws IOException {
        try {
            Roster roster = store.beat();
            census = vigil.judge(roster, clock.nanos());
        } catch (IOException | RuntimeException e) {
            census = null;
            vigil.linkBroke();
            throw e;
        }
        upkeep.start();
        for (Tenancy tenancy : tenancies) tenancy.chore.start();
    }

    private void act() throws IOException {
        Census latest = census;
        if (latest == null) return;
        Map<Site, Boolean> sites = reach.sites();
        // A tenant's log finds its own host, whose scan then leads to ours.
        for (Site site : sites.keySet()) {
            if (tenancies.stream().noneMatch(tenancy -> tenancy.tenant.name().equals(site.resource())))
                everUsed.add(site);
        }
        Set<Site> working = new LinkedHashSet<>(sites.keySet());
        working.removeIf(site -> !sites.getOrDefault(site, false));
        reach.leaveTo(latest.roster().logs().stream()
                .filter(log -> latest.vacancy(log) == null && !store.member().equals(log.holder()))
                .map(Roster.Entry::id)
                .collect(toSet()));
        tendOwnLog(latest);
        host.act(latest, new Claims(identity.application(), working));
        tidy(latest);
    }

    private void tendOwnLog(Census latest) throws IOException {
        Log own = requireNonNull(seat.log());
        try {
            // An idle node learns here that it was fenced. The log stops, and the journal replaces it.
            if (!latest.shows(own)) own.confirmOwnership();
        } catch (NotWrittenException e) {
            return;
        }
        Note note = ownNote(false, reach.workOf(own.id()), everUsed);
        for (Roster.Entry log : latest.roster().logs()) {
            if (log.id().equals(own.id()) && !note.equals(Note.decode(log.note()))) store.annotate(own, note.encode());
        }
    }

    private Note ownNote(boolean visited, Reach.Work work, Set<Site> unswept) {
        Set<Site> awaited = new LinkedHashSet<>(unswept);
        awaited.addAll(work.awaited());
        return new Note(identity.application(), identity.node(), visited, work.listed(), awaited, Set.of());
    }

    private void tidy(Census latest) throws IOException {
        for (Roster.Member member : latest.roster().members()) {
            boolean holdsNothing =
                    latest.roster().logs().stream().noneMatch(log -> member.id().equals(log.holder()));
            if (holdsNothing && latest.dead().containsKey(member.id())) store.dismiss(member);
        }
        if (clock.nanos() - nextExpiryNanos < 0) return;
        nextExpiryNanos = clock.nanos() + EXPIRY_PAUSE_NANOS;
        store.expire(TOMBSTONE_LIFE);
    }

    public HostingReport report() {
        Census latest = census;
        int nodes = 0;
        int waiting = 0;
        if (latest != null) {
            nodes = (int) latest.roster().members().stream()
                    .filter(member -> !latest.dead().containsKey(member.id()))
                    .count();
            waiting = (int) latest.roster().logs().stream()
                    .filter(log -> latest.vacancy(log) != null && isOurApplications(log))
                    .count();
        }
        String problem = Stream.concat(
                        Stream.of(heartbeat.problem(), upkeep.problem(), host.problem()),
                        tenancies.stream().map(tenancy -> tenancy.chore.problem()))
                .filter(each -> each != null)
                .findFirst()
                .orElse(null);
        return new HostingReport(nodes, waiting, takeovers.count(), journal.timesFenced(), takeovers.recent(), problem);
    }

    boolean isOurApplications(Roster.Entry log) {
        Note note = Note.decode(log.note());
        return note != null && note.application().equals(identity.application());
    }

    /**
     * Leaves every log vacant, so that others need not wait to take it.
     *
     * @param quiet whether all of this node's own transactions have ended, or been handed to recovery
     */
    public void handOver(boolean quiet, Duration grace) {
        boolean idle = upkeep.close(grace);
        heartbeat.close(Duration.ZERO);
        if (!idle || heartbeat.problem() != null) return;
        try {
            host.releaseAll();
            Log own = requireNonNull(seat.log());
            // A log that has stopped may hold a record that we do not know of.
            boolean known = quiet && journal.problem() == null;
            reach.storeProgress(own.id());
            Reach.Work work = reach.workOf(own.id());
            Note note = ownNote(known, work, known ? Set.of() : everUsed);
            store.release(own, note.encode(), known && work.isDone());
        } catch (IOException e) {
            LoggerFactory.getLogger(Hosting.class)
                    .warn("The log was not handed over, so others will take it later: {}", Failures.describe(e));
        }
    }
}
