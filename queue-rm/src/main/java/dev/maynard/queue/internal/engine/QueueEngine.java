package dev.maynard.queue.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.maynard.dtm.internal.environment.Clock;
import dev.maynard.log.internal.store.Log;
import dev.maynard.log.internal.store.LogSource;
import dev.maynard.queue.internal.format.BranchName;
import dev.maynard.queue.item.Delivery;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueueException;
import dev.maynard.queue.item.QueuedItem;
import dev.maynard.queue.operations.QueueOperations;
import dev.maynard.queue.operations.QueueReport;
import dev.maynard.queue.operations.QueueSettings;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * All the queues of one log, across the reopenings that follow a failure. Its owner calls {@link #maintain} as time
 * passes. Names are {@linkplain #checkedName checked} by the caller.
 */
public final class QueueEngine {
    /** The name of the queues' log in a store that has one owner. */
    public static final String LOG_NAME = "queues";

    private static final Logger LOG = LoggerFactory.getLogger(QueueEngine.class);
    private static final int MAX_NAME_LENGTH = 200;
    private static final long UPKEEP_MILLIS = 1000;

    private final LogSource source;
    private final Clock clock;
    private final QueueSettings defaults;
    private final MemoryLimits limits;
    private final Runnable alarm;
    private final Management management = new Management(this);
    private volatile Opening opening;

    /** Guards upkeep and closing, and the fields below. */
    private final ReentrantLock upkeep = new ReentrantLock();

    private Set<String> alerting = Set.of();
    private long choresDueNanos;
    private long reopeningDueNanos;
    private boolean failing;
    private boolean closed;

    /**
     * Opens the log.
     *
     * @param alarm asks for {@link #maintain} sooner than it last said; it must not block
     */
    public QueueEngine(LogSource source, Clock clock, QueueSettings defaults, MemoryLimits limits, Runnable alarm)
            throws IOException {
        this.source = source;
        this.clock = clock;
        this.defaults = defaults;
        this.limits = limits;
        this.alarm = alarm;
        this.opening = open(null, Map.of());
        this.choresDueNanos = clock.nanos();
        this.reopeningDueNanos = choresDueNanos;
    }

    public static String checkedName(String name) {
        if (requireNonNull(name, "The queue's name is null.").isEmpty() || name.length() > MAX_NAME_LENGTH) {
            throw new IllegalArgumentException("A queue's name must have 1 to " + MAX_NAME_LENGTH
                    + " characters, and this one has " + name.length() + ".");
        }
        for (int i = 0; i < name.length(); i += Character.charCount(name.codePointAt(i))) {
            int type = Character.getType(name.codePointAt(i));
            if (type == Character.CONTROL
                    || type == Character.SURROGATE
                    || type == Character.LINE_SEPARATOR
                    || type == Character.PARAGRAPH_SEPARATOR) {
                throw new IllegalArgumentException(
                        "A queue's name must be printable text, and character " + (i + 1) + " of this one is not.");
            }
        }
        if (Character.isSpaceChar(name.charAt(0)) || Character.isSpaceChar(name.charAt(name.length() - 1))) {
            throw new IllegalArgumentException(
                    "A queue's name cannot start or end with a space, as '" + name + "' does.");
        }
        return name;
    }

    public UnitOfWork begin() {
        return new UnitOfWork(this, null);
    }

    /** A unit that refuses work once another log has taken this one's place, since a commit record names the log. */
    public UnitOfWork beginIn(UUID log) {
        return new UnitOfWork(this, log);
    }

    /** Whether it has no item and no prepared branch. */
    public boolean isEmpty() {
        Opening current = opening;
        return current.locked(() -> current.inventory.isEmpty() && current.prepared.isEmpty());
    }

    /** The upkeep of queues that are only being emptied. */
    public void takeSpaceBack() {
        opening.log.flush();
    }

    public boolean hasStopped() {
        return opening.log.problem() != null;
    }

    public void putAlone(String name, Item item) {
        UnitOfWork unit = begin();
        unit.put(name, item);
        unit.commit();
    }

    public Optional<Delivery> takeAlone(String name, Selection selection, Duration wait, Cancellation cancellation) {
        UnitOfWork unit = begin();
        Optional<Delivery> delivery = unit.take(name, selection, wait, cancellation, false);
        unit.commit();
        return delivery;
    }

    public boolean awaitItem(String name, Duration wait) {
        Cancellation never = new Cancellation();
        return opening.awaitItem(name, new Wait(clock, wait, never, never));
    }

    public Stream<QueuedItem> browse(String name, Selection selection) {
        return StreamSupport.stream(new Browser(this, name, selection), false);
    }

    public QueueOperations operations() {
        return management;
    }

    /** Tells this log from any that may later take its place. */
    public UUID logId() {
        return opening.log.id();
    }

    /** The branches that have voted, and whose end is not yet durable. It throws rather than give a stale list. */
    public List<BranchName> preparedBranches() {
        Opening current = opening;
        List<BranchName> branches = List.of(current.prepared.keySet().toArray(new BranchName[0]));
        current.log.confirmOwnership();
        return branches;
    }

    public boolean isPrepared(BranchName branch) {
        return opening.prepared.containsKey(branch);
    }

    /** Ends a prepared branch durably. Returns false if there is surely none of this name. */
    public boolean finish(BranchName branch, boolean commit) {
        Opening current = opening;
        Work work = current.prepared.get(branch);
        if (work != null) {
            work.finishing.lock();
            try {
                if (work.equals(current.prepared.get(branch))) {
                    if (commit) work.commit();
                    else work.rollBackPrepared();
                    current.prepared.remove(branch);
                    return true;
                }
            } finally {
                work.finishing.unlock();
            }
        }
        current.log.confirmOwnership();
        return false;
    }

    /**
     * Fires the timers, takes space back, and once a second flushes the log or opens it again.
     *
     * @return how soon to call again
     */
    public Duration maintain() {
        upkeep.lock();
        try {
            if (closed) return Duration.ofMillis(UPKEEP_MILLIS);
            if (opening.log.problem() != null && millisUntil(reopeningDueNanos) == 0) reopen();
            if (opening.log.problem() != null) return Duration.ofMillis(millisUntil(reopeningDueNanos));
            if (millisUntil(choresDueNanos) == 0) doChores();
            else if (opening.log.hasSpaceToTakeBack()) opening.log.flush();
            long pause = opening.log.hasSpaceToTakeBack() ? 0 : millisUntil(choresDueNanos);
            long now = clock.epochMillis();
            return Duration.ofMillis(Math.max(0, opening.planUpkeep(now + pause) - now));
        } catch (QueueException stopped) {
            return Duration.ZERO;
        } finally {
            upkeep.unlock();
        }
    }

    private long millisUntil(long nanos) {
        return Math.max(0, (nanos - clock.nanos() + 999_999) / 1_000_000);
    }

    private void doChores() {
        opening.log.flush();
        choresDueNanos = clock.nanos() + UPKEEP_MILLIS * 1_000_000;
        Set<String> raised = new HashSet<>();
        for (QueueReport report : management.list()) {
            if (report.alerts().isEmpty()) continue;
            raised.add(report.name());
            if (!alerting.contains(report.name())) report.alerts().forEach(alert -> LOG.warn("{}", alert));
        }
        alerting = raised;
    }

    private void reopen() {
        Opening old = opening;
        if (!failing) LOG.error("The queues' log has failed, and will be opened again", old.log.problem());
        Map<String, Tally> tallies = old.look(() -> {
            old.inventory.discard();
            return old.catalog.queues().stream().collect(Collectors.toMap(queue -> queue.name, queue -> queue.tally));
        });
        try {
            opening = open(old, tallies);
            failing = false;
            LOG.info("The queues' log works again");
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            if (!failing) LOG.error("The queues are out of use until this is mended: {}", e.toString());
            old.log.explain(e);
            failing = true;
        }
        reopeningDueNanos = clock.nanos() + UPKEEP_MILLIS * 1_000_000;
    }

    private Opening open(@Nullable Opening old, Map<String, Tally> tallies) throws IOException {
        Log log = source.open();
        try {
            boolean replaced = old != null && !old.log.id().equals(log.id());
            if (replaced && !source.isShared()) {
                throw new IOException("The queues' log was removed or replaced while in use. Restart this node.");
            }
            Opening opened = new Opening(log, clock, defaults, limits, alarm);
            Loader.load(log, opened, tallies);
            // Another node has taken the old log, with its items. The queues' settings are still ours.
            if (old != null && replaced) Relocation.copyCatalog(old, opened);
            return opened;
        } catch (IOException | RuntimeException e) {
            try (log) {
                if (e instanceof QueueException && e.getCause() instanceof IOException cause) throw cause;
                throw e;
            }
        }
    }

    /** Ends every wait, and gives up the log. The next opening rolls back what has not been prepared. */
    public void close() {
        upkeep.lock();
        try {
            if (closed) return;
            closed = true;
            Opening last = opening;
            last.log.close();
            last.look(() -> {
                last.inventory.discard();
                return true;
            });
        } catch (IOException e) {
            LOG.warn("The queues' log did not close cleanly. Nothing that was committed is lost.", e);
        } finally {
            upkeep.unlock();
        }
    }

    Opening opening() {
        return opening;
    }

    public Clock clock() {
        return clock;
    }
}
