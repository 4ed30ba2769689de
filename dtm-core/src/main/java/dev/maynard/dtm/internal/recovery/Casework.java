package dev.maynard.dtm.internal.recovery;

import dev.maynard.dtm.internal.branch.Branch;
import dev.maynard.dtm.internal.branch.BranchState;
import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.environment.Environment;
import dev.maynard.dtm.internal.journal.Custody;
import dev.maynard.dtm.internal.journal.Journal;
import dev.maynard.dtm.internal.journal.JournalRecord.Decided;
import dev.maynard.log.internal.store.AppendException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What all of recovery's lanes share: the backlog, and the one way in which its entries reach the log. */
final class Casework {

    final Backlog backlog;
    final Journal journal;
    final Environment environment;
    final Duration scanInterval;
    final Predicate<TransactionId> isLive;

    /** Asks every lane for a pass, because one has learned something that the others wait for. */
    final Runnable wakeLanes;

    final LongAdder commits = new LongAdder();
    final LongAdder rollbacks = new LongAdder();

    /** The logs that other live nodes hold. Their branches are those nodes' to report. */
    volatile Set<UUID> tended = Set.of();

    private final BiConsumer<Site, TransactionId> markerSpent;
    private final ReentrantLock storing = new ReentrantLock();

    Casework(
            Backlog backlog,
            Journal journal,
            Environment environment,
            Duration scanInterval,
            Predicate<TransactionId> isLive,
            Runnable wakeLanes,
            BiConsumer<Site, TransactionId> markerSpent) {
        this.backlog = backlog;
        this.journal = journal;
        this.environment = environment;
        this.scanInterval = scanInterval;
        this.isLive = isLive;
        this.wakeLanes = wakeLanes;
        this.markerSpent = markerSpent;
    }

    /** The entries that no committing thread is working on. */
    List<Unfinished> cases() {
        List<Unfinished> cases = new ArrayList<>();
        for (Unfinished entry : backlog.all()) {
            // Looked up again, because a thread replaces its transaction's entry before that stops being live.
            if (!isLive.test(entry.id()) && entry.equals(backlog.find(entry.id()))) cases.add(entry);
        }
        return cases;
    }

    /** Brings the log into line with an entry, and drops it if it is over. Returns false if the log is not working. */
    boolean settle(Unfinished entry) {
        return settle(entry, false);
    }

    /** @param forOthers whether a node with other resources may go on with it, and so needs to know what is done */
    boolean settle(Unfinished entry, boolean forOthers) {
        storing.lock();
        try {
            if (backlog.dropIfOver(entry)) {
                if (entry.position() != Journal.NO_POSITION) journal.releaseLazily(entry.id(), entry.position());
            } else if (!entry.isOver()) {
                backlog.keep(entry);
                Decided record = entry.unstoredRecord(forOthers);
                if (record != null) entry.storedAs(record, journal.forceUpdate(record, entry.position()));
            }
            Site holder = entry.takeSpentMarker();
            if (holder != null) markerSpent.accept(holder, entry.id());
            return true;
        } catch (AppendException e) {
            logger().debug("The state of transaction {} is not in the log yet", entry.id(), e);
            return false;
        } finally {
            storing.unlock();
        }
    }

    /** Gives a branch a scan's word. One that was refused and is gone counts as lost only if no host can have had it. */
    void takeScan(Branch branch, boolean listed) {
        if (!listed && branch.state() == BranchState.SUSPECT) {
            Custody custody = journal.custody(branch.id().transaction());
            if (custody == Custody.UNKNOWN) return;
            if (custody == Custody.LOST) branch.excuse();
        }
        branch.takeScan(listed);
    }

    private static Logger logger() {
        return LoggerFactory.getLogger(Casework.class);
    }
}
