package dev.maynard.dtm.internal.recovery;

import dev.maynard.dtm.internal.branch.Branch;
import dev.maynard.dtm.internal.branch.BranchId;
import dev.maynard.dtm.internal.branch.BranchState;
import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.journal.Journal;
import dev.maynard.dtm.internal.journal.JournalRecord.Decided;
import dev.maynard.dtm.internal.journal.JournalRecord.Part;
import dev.maynard.dtm.operations.TransactionReport;
import dev.maynard.dtm.operations.TransactionReport.Decision;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.transaction.xa.XAResource;
import org.jspecify.annotations.Nullable;

/** A transaction that recovery looks after. Only its commit record overrules its decision. No method blocks. */
public final class Unfinished {
    private final TransactionId id;
    private final long sinceMillis;
    private final Map<Integer, Leg> legs = new TreeMap<>();

    private Decision decision = Decision.UNDECIDED;
    private boolean forgotten;

    // What an undecided transaction waits for. With neither, it waits for an operator.
    private boolean awaitsLog;
    private final Set<Site> awaitedMarkers = new LinkedHashSet<>();

    // Where its decision is kept.
    private long position = Journal.NO_POSITION;
    private @Nullable Decided stored;
    private @Nullable Site markerHolder;

    /**
     * A branch, and how to reach it.
     *
     * @param original for a branch with no resource name, the object that was enlisted
     * @param busy set by the one thread that is working on it, since two resources on one server list the same branches
     */
    record Leg(Branch branch, @Nullable XAResource original, AtomicBoolean busy) {}

    public Unfinished(TransactionId id, long sinceMillis) {
        this.id = id;
        this.sinceMillis = sinceMillis;
    }

    public TransactionId id() {
        return id;
    }

    long sinceMillis() {
        return sinceMillis;
    }

    /** Adds a branch, unless one with its number is here. */
    public synchronized void add(Branch branch, @Nullable XAResource original) {
        legs.putIfAbsent(branch.id().number(), new Leg(branch, original, new AtomicBoolean()));
    }

    /** Makes the decision, unless there is one. */
    public synchronized void decide(Decision outcome) {
        if (decision == Decision.UNDECIDED) decision = outcome;
    }

    /** Its commit record may or may not be in the log. */
    public synchronized void awaitLog() {
        awaitsLog = true;
    }

    /** Its marker may or may not be in one of these last resources. */
    public synchronized void awaitMarker(Set<Site> holders) {
        awaitedMarkers.addAll(holders);
    }

    /** The log holds this record at this position. */
    public synchronized void foundInLog(Decided record, long at) {
        take(record);
        // We may have presumed abort from a log in which a host had already finished and dropped it.
        if (record.commit()) decision = Decision.COMMIT;
        forgotten |= record.forgotten();
        stored = record;
        position = at;
    }

    /** A last resource holds this marker. */
    public synchronized void foundMarker(Decided marker, Site holder) {
        take(marker);
        markerHolder = holder;
    }

    /** Branches first, so that the transaction never looks decided and finished in between. */
    private void take(Decided record) {
        for (Part part : record.parts()) {
            // It may have been found as an orphan on a copy of its database, whose word must not count.
            Leg found = legs.get(part.number());
            if (found != null && !part.site().isServedBy(found.branch().site())) legs.remove(part.number());
            // Another host may have met a heuristic since we last held the log.
            if (found != null
                    && part.state().isHeuristic()
                    && !found.branch().state().isHeuristic()) legs.remove(part.number());
            add(new Branch(new BranchId(id, part.number()), part.site(), part.state()), null);
        }
        decide(record.commit() ? Decision.COMMIT : Decision.ROLL_BACK);
    }

    /** Takes over what a reopened log had said of this transaction while its own thread still had it. */
    void inherit(Unfinished earlier) {
        Decided record;
        long at;
        synchronized (earlier) {
            record = earlier.stored;
            at = earlier.position;
        }
        if (record != null) foundInLog(record, at);
    }

    /** A later opening of the log has been read, and would have shown the commit record. */
    synchronized boolean logHasSpoken() {
        if (!awaitsLog || decision != Decision.UNDECIDED) return false;
        decision = Decision.ROLL_BACK;
        return true;
    }

    synchronized List<Site> awaitedMarkers() {
        return decision == Decision.UNDECIDED ? List.copyOf(awaitedMarkers) : List.of();
    }

    /** This last resource has no marker for it, and never will. */
    synchronized void noMarkerIn(Site holder) {
        if (awaitedMarkers.remove(holder) && awaitedMarkers.isEmpty()) decide(Decision.ROLL_BACK);
    }

    public synchronized Decision decision() {
        return decision;
    }

    /** Whether opening the log again will decide it, so that an operator must not. */
    public synchronized boolean awaitsLog() {
        return awaitsLog && decision == Decision.UNDECIDED;
    }

    public synchronized long position() {
        return position;
    }

    synchronized List<Leg> legs() {
        return List.copyOf(legs.values());
    }

    /** A server lists a branch that had counted as finished: it lost the answer it gave, or the prepare landed late. */
    synchronized void reopen(int number, Site lister) {
        Leg leg = legs.get(number);
        if (leg == null || !leg.branch().site().isServedBy(lister)) return;
        Branch branch = leg.branch();
        if (branch.site().isNamed()) {
            branch.reopen();
        } else if (branch.state() == BranchState.FINISHED) {
            // Under the lister's name, a later scan can show that it is gone.
            legs.put(number, new Leg(new Branch(branch.id(), lister, BranchState.PREPARED), null, leg.busy()));
        }
    }

    /** Whether the decision may go to this branch now. Messages wait for the databases. */
    synchronized boolean mayFinish(Branch branch) {
        if (decision != Decision.COMMIT) return decision == Decision.ROLL_BACK;
        return !branch.site().messages()
                || forgotten
                || legs.values().stream()
                        .map(Leg::branch)
                        .noneMatch(other ->
                                !other.site().messages() && other.state().isPending());
    }

    /** The named resources that it waits for. */
    synchronized Set<Site> awaitedSites() {
        Set<Site> sites = new LinkedHashSet<>(awaitedMarkers());
        for (Leg leg : legs.values()) {
            Branch branch = leg.branch();
            if (branch.site().isNamed() && (branch.state().isPending() || (forgotten && branch.owesForget())))
                sites.add(branch.site());
        }
        return sites;
    }

    synchronized boolean hasPending() {
        return legs.values().stream().anyMatch(leg -> leg.branch().state().isPending());
    }

    synchronized boolean isHeuristic() {
        return legs.values().stream().anyMatch(leg -> leg.branch().state().isHeuristic());
    }

    public synchronized void forget() {
        forgotten = true;
    }

    /** A new heuristic is news, whatever the operator has forgotten before. */
    synchronized void recall() {
        forgotten = false;
    }

    synchronized boolean isOver() {
        return !hasPending() && (!isHeuristic() || (forgotten && !isRemembered()));
    }

    /** Whether a resource may still list a heuristic branch, which without our record would pass for an orphan. */
    private boolean isRemembered() {
        return legs.values().stream().map(Leg::branch).anyMatch(Branch::owesForget);
    }

    /** Whether an operator is shown it. */
    public synchronized boolean isListed() {
        return !forgotten && !isOver();
    }

    synchronized boolean isInDoubt() {
        return !forgotten && hasPending();
    }

    /** The record that the log should hold and does not, or null. */
    synchronized @Nullable Decided unstoredRecord(boolean forOthers) {
        if (decision == Decision.UNDECIDED) return null;
        List<Part> parts = new ArrayList<>();
        for (Leg leg : legs.values()) {
            Branch branch = leg.branch();
            boolean closed = forOthers && forgotten && branch.state().isHeuristic() && !branch.owesForget();
            parts.add(new Part(branch.id().number(), branch.site(), closed ? BranchState.FINISHED : branch.state()));
        }
        Decided record = new Decided(id, decision == Decision.COMMIT, forgotten, sinceMillis, parts);
        boolean worthAWrite =
                (forOthers && record.commit()) || isBeyondScans(record) || (stored != null && isBeyondScans(stored));
        return worthAWrite && !record.equals(stored) ? record : null;
    }

    /** Whether a record holds something that scans after a restart could not find out again. */
    private static boolean isBeyondScans(Decided record) {
        return record.forgotten()
                || record.parts().stream()
                        .anyMatch(part -> part.state().isHeuristic()
                                || part.state() == BranchState.SUSPECT
                                || (record.commit() && !part.site().isNamed() && part.state() == BranchState.FINISHED));
    }

    synchronized void storedAs(Decided record, long at) {
        stored = record;
        position = at;
    }

    /** The last resource whose marker is no longer needed, once. */
    synchronized @Nullable Site takeSpentMarker() {
        Site holder = hasPending() ? null : markerHolder;
        if (holder != null) markerHolder = null;
        return holder;
    }

    public synchronized TransactionReport report() {
        return new TransactionReport(
                id.toString(),
                isHeuristic() ? TransactionReport.State.HEURISTIC : TransactionReport.State.IN_DOUBT,
                decision,
                Instant.ofEpochMilli(sinceMillis),
                detail(),
                legs.values().stream().map(leg -> leg.branch().report()).toList());
    }

    private String detail() {
        if (isHeuristic()) return "A resource went against the decision, or may have. Mend the data, then forget it.";
        if (decision != Decision.UNDECIDED) {
            List<String> pending = legs.values().stream()
                    .filter(leg -> leg.branch().state().isPending())
                    .map(leg -> leg.branch().toString())
                    .toList();
            return "Waiting to " + (decision == Decision.COMMIT ? "commit" : "roll back") + " on "
                    + String.join(" and ", pending) + ".";
        }
        if (awaitsLog) return "Its commit record may have been written. Waiting for the log to open again.";
        if (awaitedMarkers.isEmpty())
            return "Its commit record may have been lost in salvage. An operator must decide.";
        List<String> names = awaitedMarkers.stream().map(Site::resource).toList();
        return "Waiting to read its marker in last resource '" + String.join("' and '", names) + "'.";
    }
}
