package dev.maynard.dtm.internal.journal;

import dev.maynard.dtm.internal.branch.Failures;
import dev.maynard.dtm.internal.branch.Incarnation;
import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.journal.JournalRecord.Decided;
import dev.maynard.dtm.operations.AuditRecord;
import dev.maynard.dtm.operations.ServiceReport.LogReport;
import dev.maynard.dtm.operations.TransactionReport.Decision;
import dev.maynard.log.internal.store.AppendException;
import dev.maynard.log.internal.store.Change;
import dev.maynard.log.internal.store.Log;
import dev.maynard.log.internal.store.LogStatistics;
import dev.maynard.log.internal.store.LogStore;
import dev.maynard.log.internal.store.NotWrittenException;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.ObjLongConsumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The service's log, across the reopenings that follow a failure. */
public final class Journal {
    /** The name of the transaction log in a store that has one owner. */
    public static final String LOG_NAME = "transactions";

    /** The position of a record that was never written. */
    public static final long NO_POSITION = -1;

    private final LogStore store;
    private final RandomGenerator random;
    private final ObjLongConsumer<Decided> unfinished;
    private final ReentrantLock reopening = new ReentrantLock();

    /** Replaced only once its unfinished transactions have been handed over, so that none can pass for an orphan. */
    private volatile Tenure tenure;

    private volatile @Nullable String reopenFailure;
    private final AtomicLong earlierForcedAppends = new AtomicLong();
    private final AtomicLong earlierSyncs = new AtomicLong();
    private boolean closed;

    /** Opens the log. Each opening, now and later, shows {@code unfinished} every decided record and its position. */
    public Journal(LogStore store, RandomGenerator random, ObjLongConsumer<Decided> unfinished) throws IOException {
        this.store = store;
        this.random = random;
        this.unfinished = unfinished;
        this.tenure = Tenure.begin(store.open(LOG_NAME), random.nextInt(), unfinished);
    }

    /** The opening that new transactions belong to. */
    public Incarnation incarnation() {
        return tenure.incarnation;
    }

    /** The commit point. Returns the record's position. */
    public long forceCommit(Decided record) throws AppendException {
        return tenureOf(record.id()).log.force(Change.add(RecordCodec.encode(record)));
    }

    /** Stores newer knowledge of a transaction whose outcome is fixed already. Returns the new position. */
    public long forceUpdate(Decided record, long oldPosition) throws AppendException {
        return tenure.log.force(
                oldPosition == NO_POSITION ? Tenure.replacing(record) : Tenure.replacing(record, oldPosition));
    }

    /** The end record. If it is lost, recovery finds the branches finished and writes it again. */
    public void releaseLazily(long position) {
        try {
            tenure.log.appendLazily(Change.release(position));
        } catch (AppendException e) {
            logger().debug("An end record was not written", e);
        }
    }

    /** Makes it durable that this transaction's commit point may be a marker in a last resource. */
    public void declareLastResource(TransactionId id, Site site) throws AppendException {
        tenureOf(id).declareLastResource(site);
    }

    /** Returns only if nobody else can have begun to recover this transaction. */
    public void confirmOwnership(TransactionId id) throws NotWrittenException {
        tenureOf(id).log.confirmOwnership();
    }

    private Tenure tenureOf(TransactionId id) throws NotWrittenException {
        Tenure current = tenure;
        // Between two of our openings another owner may have recovered the log, and presumed this transaction aborted.
        if (current.incarnation.epoch() != id.origin().epoch()) {
            throw new NotWrittenException("The log failed and was opened again after the transaction began.", null);
        }
        return current;
    }

    /** What it means that a transaction has no record. It counts only while {@link #problem} is null. */
    public Presumption presume(TransactionId id) {
        return tenure.presume(id);
    }

    /** What an operator has ordered for a transaction of any Maynard log. */
    public Decision forcedDecision(String transactionId) {
        return tenure.forcedDecision(transactionId);
    }

    public void audit(AuditRecord action) throws AppendException {
        tenure.audit(action);
    }

    public List<AuditRecord> auditTrail() {
        return tenure.auditTrail();
    }

    /** Why the log takes no appends, or null if we hold it open and it does. */
    public @Nullable String problem() {
        try {
            tenure.log.confirmOwnership();
            return null;
        } catch (NotWrittenException e) {
            String latest = reopenFailure;
            return latest == null ? Failures.describe(e) : latest;
        }
    }

    /** Writes the lazy records, or opens a stopped log again. Returns whether the log works. */
    public boolean maintain() {
        Tenure current = tenure;
        try {
            current.log.flush();
            return true;
        } catch (AppendException e) {
            return reopenAfter(current.incarnation, e);
        }
    }

    /** Opens the log again, unless that has been done since the failure. Returns whether a later opening exists. */
    public boolean reopenAfter(Incarnation failed, AppendException cause) {
        reopening.lock();
        try {
            Tenure old = tenure;
            if (old.incarnation.epoch() > failed.epoch()) return true;
            if (closed) return false;
            if (reopenFailure == null)
                logger().error("The transaction log has failed, and will be opened again", cause);
            Log log = store.open(LOG_NAME);
            if (!log.id().equals(old.log.id())) {
                // An empty log in its place would have us presume that committed transactions aborted.
                log.close();
                throw new IOException("The transaction log was removed or replaced while in use. Restart this node.");
            }
            tenure = Tenure.begin(log, random.nextInt(), unfinished);
            LogStatistics spent = old.log.statistics();
            earlierForcedAppends.addAndGet(spent.forcedAppends());
            earlierSyncs.addAndGet(spent.syncs());
            reopenFailure = null;
            logger().info("The transaction log works again, in epoch {}", log.epoch());
            return true;
        } catch (IOException | RuntimeException e) {
            String problem = Failures.describe(e);
            if (reopenFailure == null)
                logger().error("No two-phase commit can succeed until this is mended: {}", problem);
            reopenFailure = problem;
            return false;
        } finally {
            reopening.unlock();
        }
    }

    public LogReport report() {
        Log log = tenure.log;
        LogStatistics counts = log.statistics();
        return new LogReport(
                Incarnation.textOf(log.id()),
                log.epoch(),
                earlierForcedAppends.get() + counts.forcedAppends(),
                earlierSyncs.get() + counts.syncs(),
                counts.storedBytes(),
                problem());
    }

    public void close() {
        reopening.lock();
        try {
            closed = true;
            tenure.log.close();
        } catch (IOException e) {
            logger().warn("The transaction log did not close cleanly. Recovery will repeat some finished work.", e);
        } finally {
            reopening.unlock();
        }
    }

    private static Logger logger() {
        return LoggerFactory.getLogger(Journal.class);
    }
}
