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
import dev.maynard.log.internal.store.LogSource;
import dev.maynard.log.internal.store.LogStatistics;
import dev.maynard.log.internal.store.NotWrittenException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.ObjLongConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The logs that this service holds: its own, across the reopenings that follow a failure, and those that it hosts for
 * dead nodes. A transaction's records, and their positions, belong to the log that its id names.
 */
public final class Journal {
    /** The name of the transaction log in a store that has one owner. */
    public static final String LOG_NAME = "transactions";

    /** The position of a record that was never written. */
    public static final long NO_POSITION = -1;

    private final LogSource source;
    private final RandomGenerator random;
    private final ObjLongConsumer<Decided> unfinished;
    private final ReentrantLock reopening = new ReentrantLock();

    /** Replaced only once its unfinished transactions have been handed over, so that none can pass for an orphan. */
    private volatile Tenure tenure;

    /** Each is added, likewise, only once its unfinished transactions have been handed over. */
    private final Map<UUID, Tenure> hosted = new ConcurrentHashMap<>();

    /** Held while a hosted log's transactions are handed over. */
    private final ReentrantLock hosting = new ReentrantLock();

    /** The logs that were our own, until another node took them. */
    private final Set<UUID> lost = ConcurrentHashMap.newKeySet();

    private final AtomicLong failedReopenings = new AtomicLong();
    private volatile @Nullable String reopenFailure;
    private final AtomicLong earlierForcedAppends = new AtomicLong();
    private final AtomicLong earlierSyncs = new AtomicLong();
    private boolean closed;

    /** Opens the log. Each opening, now and later, shows {@code unfinished} every decided record and its position. */
    public Journal(LogSource source, RandomGenerator random, ObjLongConsumer<Decided> unfinished) throws IOException {
        this.source = source;
        this.random = random;
        this.unfinished = unfinished;
        this.tenure = Tenure.begin(source.open(), random.nextInt(), unfinished);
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
        Tenure holder = holderOf(record.id());
        if (holder == null) throw new NotWrittenException("Another node has the transaction's log.", null);
        return holder.log.force(
                oldPosition == NO_POSITION ? Tenure.replacing(record) : Tenure.replacing(record, oldPosition));
    }

    /** The end record. If it is lost, recovery finds the branches finished and writes it again. */
    public void releaseLazily(TransactionId id, long position) {
        Tenure holder = holderOf(id);
        try {
            if (holder != null) holder.log.appendLazily(Change.release(position));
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
        if (!current.incarnation.equals(id.origin())) {
            throw new NotWrittenException("The log failed and was opened again after the transaction began.", null);
        }
        return current;
    }

    private @Nullable Tenure holderOf(TransactionId id) {
        Tenure own = tenure;
        UUID log = id.origin().log();
        return own.incarnation.log().equals(log) ? own : hosted.get(log);
    }

    /** Reads a dead node's log, hands over its unfinished transactions, and from then on answers for it. */
    public void host(Log log) throws IOException {
        hosting.lock();
        try {
            hosted.put(log.id(), Tenure.visit(log, unfinished));
        } finally {
            hosting.unlock();
        }
    }

    public void stopHosting(UUID log) {
        hosted.remove(log);
    }

    /** Our own log's opening, and those of the hosted ones. */
    public List<Incarnation> held() {
        return Stream.concat(Stream.of(tenure), hosted.values().stream())
                .map(each -> each.incarnation)
                .toList();
    }

    /**
     * Returns whether we hold a transaction's log. If not, it runs an action during which we cannot come to hold it,
     * unless that is happening just now.
     */
    public boolean holdsOrElse(TransactionId id, Runnable action) {
        if (holderOf(id) != null) return true;
        if (!hosting.tryLock()) return false;
        try {
            if (holderOf(id) != null) return true;
            action.run();
            return false;
        } finally {
            hosting.unlock();
        }
    }

    /** Whether an opening later than the transaction's own has been read, and so would have shown its record. */
    public boolean hasReadPast(TransactionId id) {
        Tenure holder = holderOf(id);
        return holder != null && holder.incarnation.epoch() > id.origin().epoch();
    }

    /** It may ask the store. */
    public Custody custody(TransactionId id) {
        if (!source.isShared()) return Custody.SOLE;
        if (lost.contains(id.origin().log())) return Custody.LOST;
        Tenure holder = holderOf(id);
        if (holder == null) return Custody.UNKNOWN;
        try {
            holder.log.confirmOwnership();
            return Custody.SOLE;
        } catch (NotWrittenException e) {
            return Custody.UNKNOWN;
        }
    }

    /** How often another node has taken our own log. */
    public int timesFenced() {
        return lost.size();
    }

    /** What it means that a transaction has no record. It counts only while {@link #problem} is null. */
    public Presumption presume(TransactionId id) {
        Tenure holder = holderOf(id);
        return holder == null ? new Presumption.Foreign() : holder.presume(id);
    }

    /** What an operator has ordered for a transaction of any Maynard log. */
    public Decision forcedDecision(String transactionId) {
        Tenure host = hostOf(transactionId);
        Decision order = host == null ? Decision.UNDECIDED : host.forcedDecision(transactionId);
        return order == Decision.UNDECIDED ? tenure.forcedDecision(transactionId) : order;
    }

    private @Nullable Tenure hostOf(String transactionId) {
        TransactionId id = TransactionId.parse(transactionId);
        return id == null ? null : hosted.get(id.origin().log());
    }

    public void audit(AuditRecord action) throws AppendException {
        // In the transaction's own log too, where it binds every later host.
        Tenure host = hostOf(action.transactionId());
        if (host != null) host.audit(action);
        tenure.audit(action);
    }

    public List<AuditRecord> auditTrail() {
        return tenure.auditTrail();
    }

    /** Why the log takes no appends, or null if we hold it open and it does. */
    public @Nullable String problem() {
        try {
            tenure.log.requireRunning();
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

    /** Opens the log again, unless that has been done since the failure. Returns whether we have a later opening of that same log. One that another node has taken is replaced by a new one. */
    public boolean reopenAfter(Incarnation failed, AppendException cause) {
        long failuresBefore = failedReopenings.get();
        reopening.lock();
        try {
            Tenure old = tenure;
            if (!old.incarnation.log().equals(failed.log())) return false;
            if (old.incarnation.epoch() > failed.epoch()) return true;
            // A store that is out of reach takes seconds to fail, and a whole batch's callers arrive here together.
            if (closed || failedReopenings.get() != failuresBefore) return false;
            if (reopenFailure == null)
                logger().error("The transaction log has stopped, and will be opened again", cause);
            Log log = source.open();
            boolean same = log.id().equals(old.log.id());
            if (!same && !source.isShared()) {
                // An empty log in its place would have us presume that committed transactions aborted.
                log.close();
                throw new IOException("The transaction log was removed or replaced while in use. Restart this node.");
            }
            if (!same) lost.add(old.log.id());
            tenure = Tenure.begin(log, random.nextInt(), unfinished);
            LogStatistics spent = old.log.statistics();
            earlierForcedAppends.addAndGet(spent.forcedAppends());
            earlierSyncs.addAndGet(spent.syncs());
            reopenFailure = null;
            if (same) logger().info("The transaction log works again, in epoch {}", log.epoch());
            else logger().warn("This node was taken for dead, and its log is hosted. It goes on with log {}", log.id());
            return same;
        } catch (IOException | RuntimeException e) {
            String problem = Failures.describe(e);
            if (reopenFailure == null)
                logger().error("No two-phase commit can succeed until this is mended: {}", problem);
            reopenFailure = problem;
            failedReopenings.incrementAndGet();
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
