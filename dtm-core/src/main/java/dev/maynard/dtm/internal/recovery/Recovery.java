package dev.maynard.dtm.internal.recovery;

import dev.maynard.dtm.internal.branch.Branch;
import dev.maynard.dtm.internal.branch.Failures;
import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.environment.Environment;
import dev.maynard.dtm.internal.environment.Waiting;
import dev.maynard.dtm.internal.journal.Custody;
import dev.maynard.dtm.internal.journal.Journal;
import dev.maynard.dtm.operations.TransactionReport.Decision;
import dev.maynard.dtm.resource.LastResource;
import dev.maynard.dtm.resource.MarkerTable;
import dev.maynard.dtm.resource.ResourceManager;
import dev.maynard.dtm.resource.TwoPhaseResource;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Recovery as the rest of the service sees it: a lane for each registered resource, and a place to hand work over. */
public final class Recovery {
    /** With this many transactions unfinished, new two-phase commits are refused. */
    public static final int MAX_BACKLOG = 100_000;

    static final Duration CLOSING_WAIT = Duration.ofMillis(400);

    private final Casework casework;
    private final Map<String, Lane> lanes = new ConcurrentSkipListMap<>();
    private final Lane unnamed;
    private final Lane log;

    public Recovery(
            Backlog backlog,
            Journal journal,
            Environment environment,
            Duration scanInterval,
            Predicate<TransactionId> isLive) {
        casework = new Casework(backlog, journal, environment, scanInterval, isLive, this::wake, this::markerSpent);
        unnamed = new UnnamedLane(casework);
        log = new LogLane(casework);
    }

    public void register(ResourceManager resource) {
        Lane lane = resource instanceof LastResource last
                ? new MarkerLane(last, casework)
                : new TwoPhaseLane((TwoPhaseResource) resource, casework);
        if (lanes.putIfAbsent(resource.name(), lane) != null) throw nameTaken(resource.name());
        lane.poll();
    }

    public void requireUnregistered(String name) {
        if (lanes.containsKey(name)) throw nameTaken(name);
    }

    private static IllegalStateException nameTaken(String name) {
        return new IllegalStateException(
                "A resource named '" + name + "' is registered already. Give each its own name, or close the first.");
    }

    /** Gives the resource's unfinished work one more pass, and closes its lane. */
    public void unregister(String name, Duration grace) {
        Lane lane = lanes.get(name);
        if (lane == null) return;
        lastPass(List.of(lane), grace);
        lane.close(CLOSING_WAIT);
        lanes.remove(name, lane);
    }

    /** Starts the passes that are due. It never blocks. */
    public void tick() {
        log.poll();
        unnamed.poll();
        for (Lane lane : lanes.values()) lane.poll();
    }

    /** Asks for a pass over every resource. */
    public void wake() {
        unnamed.wake();
        for (Lane lane : lanes.values()) lane.wake();
    }

    /**
     * Takes a transaction that its own thread cannot finish. Call it while that is still live, and {@link #wake} after.
     *
     * @return whether its heuristics, if it has any, are durable
     */
    public boolean takeOver(Unfinished entry) {
        casework.backlog.put(entry);
        return casework.settle(entry);
    }

    /** A committed transaction's own thread has finished it. */
    public void finished(TransactionId id) {
        // It is in the backlog only if the log was opened again meanwhile.
        if (casework.backlog.size() > 0) casework.backlog.drop(id);
    }

    /** Where a reopened log holds a transaction's commit record, if it does. */
    public long positionInLog(TransactionId id) {
        Unfinished entry = casework.backlog.find(id);
        return entry == null ? Journal.NO_POSITION : entry.position();
    }

    public boolean isFull() {
        return casework.backlog.size() >= MAX_BACKLOG;
    }

    /** No branch needs this marker any more. If its resource is not registered, the next start deletes it. */
    public void markerSpent(Site holder, TransactionId id) {
        if (lanes.get(holder.resource()) instanceof MarkerLane lane) lane.deleteLater(id);
    }

    /** Asks a last resource, on a new connection and on this thread, whether a transaction committed. */
    public Decision askMarker(LastResource resource, Site holder, TransactionId id) {
        Decision decision = Decision.UNDECIDED;
        try {
            MarkerTable table = resource.connect();
            try {
                if (holder.isSameAs(new Site(resource.name(), table.serverIdentity(), false))) {
                    decision = MarkerLane.settle(table, id).isPresent() ? Decision.COMMIT : Decision.ROLL_BACK;
                }
            } finally {
                table.close();
            }
        } catch (Throwable e) {
            logger().warn("Cannot read the marker of transaction {} yet: {}", id, Failures.describe(e));
        }
        // A host deletes the marker once it has committed the other branches, so its absence then proves nothing.
        boolean unproven = decision == Decision.ROLL_BACK && casework.journal.custody(id) != Custody.SOLE;
        return unproven ? Decision.UNDECIDED : decision;
    }

    /** Asks for a fresh pass over every resource. The result tells when each has had one, and nothing is in doubt. */
    public BooleanSupplier demandAll() {
        List<BooleanSupplier> passes = new ArrayList<>();
        for (Lane lane : allLanes()) {
            long number = lane.demand();
            passes.add(() -> lane.hasSucceeded(number));
        }
        return () -> passes.stream().allMatch(BooleanSupplier::getAsBoolean)
                && casework.cases().stream().noneMatch(Unfinished::isInDoubt);
    }

    /** An operator has changed an entry. Returns whether the log has the change. */
    public boolean changed(Unfinished entry) {
        boolean stored = casework.settle(entry);
        wake();
        return stored;
    }

    /** Gives a committing thread's branch a scan's word. It may ask the store. */
    public void takeScan(Branch branch, boolean listed) {
        casework.takeScan(branch, listed);
    }

    public Reach reach() {
        return new Reach(casework, lanes);
    }

    public RecoveryView view() {
        return new RecoveryView(casework, lanes);
    }

    /** Gives unfinished work one more pass, and closes every lane. */
    public void close(Duration grace) {
        List<Lane> all = allLanes();
        lastPass(all, grace);
        for (Lane lane : all) lane.close(CLOSING_WAIT);
    }

    private List<Lane> allLanes() {
        List<Lane> all = new ArrayList<>(lanes.values());
        all.add(unnamed);
        all.add(log);
        return all;
    }

    private void lastPass(Collection<Lane> closing, Duration grace) {
        boolean inDoubt = casework.cases().stream().anyMatch(Unfinished::isInDoubt);
        List<BooleanSupplier> passes = new ArrayList<>();
        for (Lane lane : closing) {
            boolean hasWork = inDoubt || (lane instanceof MarkerLane markers && markers.hasMarkersToDelete());
            if (!hasWork || lane.problem() != null) continue;
            long number = lane.demand();
            passes.add(() -> lane.hasEnded(number));
        }
        Waiting.until(() -> passes.stream().allMatch(BooleanSupplier::getAsBoolean), grace);
    }

    private static Logger logger() {
        return LoggerFactory.getLogger(Recovery.class);
    }
}
