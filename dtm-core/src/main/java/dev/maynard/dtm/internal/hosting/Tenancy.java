package dev.maynard.dtm.internal.hosting;

import static java.util.stream.Collectors.toSet;

import dev.maynard.dtm.internal.branch.Failures;
import dev.maynard.dtm.internal.branch.Incarnation;
import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.internal.environment.Clock;
import dev.maynard.dtm.internal.environment.Environment;
import dev.maynard.dtm.internal.environment.Waiting;
import dev.maynard.dtm.internal.recovery.Reach;
import dev.maynard.dtm.operations.HostingReport.Cause;
import dev.maynard.log.internal.store.Log;
import dev.maynard.log.internal.store.NotWrittenException;
import dev.maynard.log.internal.store.Roster.Entry;
import dev.maynard.log.internal.store.SharedStore;
import jakarta.transaction.TransactionManager;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * One tenant's logs on a shared store. At its start it adopts a log that its application has left, if there is one. Each
 * other that falls vacant becomes a guest: recovery finishes its branches, its contents move into the tenant's own log,
 * and it ends as a tombstone.
 */
public final class Tenancy {
    private static final int MAX_GUESTS = 16;

    /** Long enough for the verdict on a predecessor that was killed. */
    private static final Duration ADOPTION_WAIT = Duration.ofSeconds(4);

    private static final long MOVING_NANOS = Duration.ofSeconds(1).toNanos();

    /** The pause after a failure, and before a log is taken from a live node. */
    private static final long PAUSE_NANOS = Duration.ofSeconds(2).toNanos();

    @SuppressWarnings("ArrayRecordComponent") // Never changed.
    private record Stay(Log log, byte[] note, StoreTenant.Guest guest) {
        String laneName() {
            return guest.resource().name() + " of log " + Incarnation.textOf(log.id());
        }
    }

    final StoreTenant tenant;
    final Chore chore;
    private final Hosting hosting;
    private final SharedStore store;
    private final Reach reach;
    private final Clock clock;
    private final TransactionManager manager;
    private final Seat seat;

    /** Keeps a step and the end apart, and guards the fields below. */
    private final ReentrantLock lock = new ReentrantLock();

    private final Map<UUID, Stay> stays = new LinkedHashMap<>();
    private final Map<UUID, Long> notBeforeNanos = new LinkedHashMap<>();
    private volatile boolean ended;

    Tenancy(StoreTenant tenant, Hosting hosting, Environment environment, TransactionManager manager) {
        this.tenant = tenant;
        this.hosting = hosting;
        this.store = hosting.store;
        this.reach = hosting.reach;
        this.clock = environment.clock();
        this.manager = manager;
        this.seat = new Seat(store, tenant.logName(), environment.random(), hosting.identity);
        this.chore = new Chore("Taking in a dead node's " + tenant.logName(), environment, this::act);
    }

    void begin() {
        Waiting.until(this::canChoose, ADOPTION_WAIT);
        Census census = hosting.census();
        try {
            if (census != null) adoptOne(census);
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
        tenant.moveIn(seat, clock);
    }

    private void adoptOne(Census census) throws IOException {
        for (Entry log : ours(census)) {
            if (census.vacancy(log) != null && seat.adopt(log)) return;
        }
    }

    private boolean canChoose() {
        Census census = hosting.census();
        return census != null
                && ours(census).stream().allMatch(log -> census.vacancy(log) != null || census.isConnected(log));
    }

    private List<Entry> ours(Census census) {
        return census.roster().logs().stream().filter(this::isOurs).toList();
    }

    private boolean isOurs(Entry log) {
        return log.isOfKind(tenant.logName()) && hosting.isOurApplications(log);
    }

    private void act() throws IOException {
        Census census = hosting.census();
        lock.lock();
        try {
            if (census == null || ended) return;
            noticeFencing(census, seat.log());
            Set<String> awaited = serversOf(reach.awaited());
            List<Entry> logs = candidates(census, awaited);
            notBeforeNanos.keySet().retainAll(logs.stream().map(Entry::id).toList());
            IOException failure = null;
            for (Entry log : logs) {
                try {
                    consider(log, census);
                    Stay stay = stays.get(log.id());
                    if (stay != null) tend(stay, census);
                } catch (IOException | RuntimeException e) {
                    failure = new IOException(
                            "The log " + log.name() + " cannot be taken in: " + Failures.describe(e), e);
                }
            }
            for (Stay stay : List.copyOf(stays.values())) {
                if (noticeFencing(census, stay.log()) || stay.guest().hasStopped()) close(stay, "its log has stopped");
            }
            if (failure != null) throw failure;
        } finally {
            lock.unlock();
        }
    }

    /** Returns whether the log has stopped. A tenant finds that out for itself, and opens another. */
    private static boolean noticeFencing(Census census, @Nullable Log log) {
        try {
            if (log != null && !census.shows(log)) log.confirmOwnership();
            return false;
        } catch (NotWrittenException e) {
            return true;
        }
    }

    private Set<String> serversOf(Set<Site> sites) {
        return sites.stream()
                .filter(site -> site.resource().equals(tenant.name()))
                .map(Site::server)
                .collect(toSet());
    }

    /** With them a tombstone that some transaction waits for, since only a scan of it can show that it has no branch. */
    private List<Entry> candidates(Census census, Set<String> awaited) throws IOException {
        List<Entry> logs = new ArrayList<>(ours(census));
        for (String server : awaited) {
            if (logs.stream().anyMatch(log -> log.id().toString().equals(server))) continue;
            store.find(UUID.fromString(server))
                    .filter(log -> log.drained() && isOurs(log))
                    .ifPresent(logs::add);
        }
        return logs;
    }

    private void consider(Entry log, Census census) throws IOException {
        if (seat.has(log.id()) || stays.containsKey(log.id()) || stays.size() >= MAX_GUESTS) return;
        Cause cause = store.member().equals(log.holder()) ? Cause.RESUMED : census.vacancy(log);
        if (cause == null) {
            // A dead node's transaction log goes to whoever has the resource. Our own cannot, so the resource must
            // come.
            if (!serversOf(hosting.ownWork().awaited()).contains(log.id().toString())) return;
            notBeforeNanos.putIfAbsent(log.id(), clock.nanos() + PAUSE_NANOS);
            cause = Cause.HOST_LACKS_RESOURCE;
        }
        Long notBefore = notBeforeNanos.get(log.id());
        if (notBefore != null && clock.nanos() - notBefore < 0) return;
        notBeforeNanos.put(log.id(), clock.nanos() + PAUSE_NANOS);
        Log claimed = store.claim(log, log.note()).orElse(null);
        if (claimed == null) return;
        Stay stay = new Stay(claimed, log.note(), tenant.receive(claimed, manager));
        stays.put(log.id(), stay);
        notBeforeNanos.remove(log.id());
        reach.addLane(stay.laneName(), stay.guest().resource());
        Note note = Note.decode(log.note());
        hosting.takeovers.began(log.id(), note == null ? "" : note.node(), cause);
    }

    private void tend(Stay stay, Census census) throws IOException {
        if (noticeFencing(census, stay.log()) || stay.guest().hasStopped()) return;
        long until = clock.nanos() + MOVING_NANOS;
        while (!ended && stay.guest().moveSome()) {
            if (clock.nanos() - until >= 0) return;
        }
        if (!stay.guest().isEmpty()
                || serversOf(reach.awaited()).contains(stay.log().id().toString())) return;
        close(stay, "it is drained");
        store.release(stay.log(), stay.note(), true);
    }

    private void close(Stay stay, String how) {
        stays.remove(stay.log().id());
        reach.removeLane(stay.laneName());
        stay.guest().resource().serviceClosed();
        hosting.takeovers.ended(stay.log().id(), how);
    }

    /** Closes the tenant, and leaves its log and its guests' vacant. */
    public void end() {
        if (!hosting.forget(this)) return;
        ended = true;
        lock.lock();
        try {
            List<Stay> leaving = List.copyOf(stays.values());
            for (Stay stay : leaving) close(stay, "this node is closing");
            tenant.serviceClosed();
            seat.leave();
            for (Stay stay : leaving) store.release(stay.log(), stay.note(), false);
        } catch (IOException e) {
            LoggerFactory.getLogger(Tenancy.class)
                    .warn(
                            "The {} were not handed over, so others will take them later: {}",
                            tenant.logName(),
                            Failures.describe(e));
        } finally {
            lock.unlock();
        }
    }
}
