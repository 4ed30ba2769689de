package dev.maynard.dtm.internal.journal;

import dev.maynard.dtm.internal.branch.Incarnation;
import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.journal.JournalRecord.Audit;
import dev.maynard.dtm.internal.journal.JournalRecord.Decided;
import dev.maynard.dtm.internal.journal.JournalRecord.History;
import dev.maynard.dtm.internal.journal.JournalRecord.LastResourceUse;
import dev.maynard.dtm.internal.journal.JournalRecord.Opening;
import dev.maynard.dtm.internal.journal.JournalRecord.Uncertain;
import dev.maynard.dtm.operations.AuditRecord;
import dev.maynard.dtm.operations.AuditRecord.Action;
import dev.maynard.dtm.operations.TransactionReport.Decision;
import dev.maynard.log.internal.store.AppendException;
import dev.maynard.log.internal.store.Change;
import dev.maynard.log.internal.store.Log;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.ObjLongConsumer;

/** One opening of the log, with the records that say what a missing commit record means. */
final class Tenure {
    /** Branches from before the last so many openings are reported as foreign, unless they have a record. */
    private static final int MAX_OPENINGS = 10_000;

    private static final int MAX_AUDIT_RECORDS = 10_000;

    final Log log;
    final Incarnation incarnation;

    // Fixed once the tenure has begun.
    private final Map<Long, Opening> openings = new LinkedHashMap<>();
    private long uncertainBeforeEpoch;

    // Changed only under the lock, and only after the log has.
    private final ReentrantLock lock = new ReentrantLock();
    private final Map<Site, Stored<LastResourceUse>> lastResources = new ConcurrentHashMap<>();
    private final ConcurrentLinkedDeque<Stored<AuditRecord>> audit = new ConcurrentLinkedDeque<>();
    private final Map<String, Decision> forced = new ConcurrentHashMap<>();

    private record Stored<T>(long position, T record) {}

    private Tenure(Log log, int nonce) {
        this.log = log;
        this.incarnation = new Incarnation(log.id(), log.epoch(), nonce);
    }

    /** Reads the log, makes this opening part of its history, and hands over the decided transactions. */
    static Tenure begin(Log log, int nonce, ObjLongConsumer<Decided> unfinished) throws IOException {
        return open(log, nonce, true, unfinished);
    }

    /** The same for a host, which begins no transaction in the log, and so stays out of its history. */
    static Tenure visit(Log log, ObjLongConsumer<Decided> unfinished) throws IOException {
        return open(log, 0, false, unfinished);
    }

    private static Tenure open(Log log, int nonce, boolean asOwner, ObjLongConsumer<Decided> unfinished)
            throws IOException {
        Tenure tenure = new Tenure(log, nonce);
        Map<TransactionId, Stored<Decided>> decided = new LinkedHashMap<>();
        List<Long> outdated = new ArrayList<>();
        log.replay((position, bytes) -> {
            JournalRecord record = RecordCodec.decode(bytes);
            if (record instanceof Decided transaction) {
                Stored<Decided> earlier = decided.put(transaction.id(), new Stored<>(position, transaction));
                if (earlier != null) outdated.add(earlier.position());
            } else if (record instanceof History history) {
                for (Opening opening : history.openings()) tenure.openings.put(opening.epoch(), opening);
                if (asOwner) outdated.add(position);
            } else if (record instanceof LastResourceUse use) {
                tenure.lastResources.put(use.site(), new Stored<>(position, use));
            } else if (record instanceof Uncertain uncertain) {
                tenure.uncertainBeforeEpoch = Math.max(tenure.uncertainBeforeEpoch, uncertain.beforeEpoch());
            } else if (record instanceof Audit entry) {
                tenure.remember(position, entry.action());
            }
        });
        long[] releases = outdated.stream().mapToLong(Long::longValue).toArray();
        if (asOwner) log.force(replacing(tenure.extendHistory(), releases));
        else if (releases.length > 0) log.force(Change.release(releases));
        for (Stored<Decided> stored : decided.values()) unfinished.accept(stored.record(), stored.position());
        return tenure;
    }

    private History extendHistory() {
        openings.put(log.epoch(), new Opening(log.epoch(), incarnation.nonce()));
        List<Opening> all = List.copyOf(openings.values());
        return new History(all.subList(Math.max(0, all.size() - MAX_OPENINGS), all.size()));
    }

    static Change replacing(JournalRecord record, long... outdated) {
        return Change.of(List.of(RecordCodec.encode(record)), outdated);
    }

    Presumption presume(TransactionId id) {
        Incarnation origin = id.origin();
        if (!origin.log().equals(log.id())) return new Presumption.Foreign();
        boolean uncertain = origin.epoch() < uncertainBeforeEpoch;
        Opening opening = openings.get(origin.epoch());
        boolean ours = opening == null ? uncertain : opening.nonce() == origin.nonce();
        if (!ours) return new Presumption.Foreign();
        Decision order = forcedDecision(id.toString());
        if (order != Decision.UNDECIDED) return new Presumption.Forced(order);
        if (uncertain) return new Presumption.Unknowable();
        Set<Site> markerHolders = new LinkedHashSet<>();
        for (Stored<LastResourceUse> stored : lastResources.values()) {
            LastResourceUse use = stored.record();
            if (use.firstEpoch() <= origin.epoch() && origin.epoch() <= use.lastEpoch()) markerHolders.add(use.site());
        }
        return new Presumption.Aborted(markerHolders);
    }

    Decision forcedDecision(String transactionId) {
        return forced.getOrDefault(transactionId, Decision.UNDECIDED);
    }

    void declareLastResource(Site site) throws AppendException {
        if (isDeclared(site)) return;
        lock.lock();
        try {
            if (isDeclared(site)) return;
            Stored<LastResourceUse> earlier = lastResources.get(site);
            LastResourceUse use = new LastResourceUse(
                    site, earlier == null ? log.epoch() : earlier.record().firstEpoch(), log.epoch());
            long position = log.force(earlier == null ? replacing(use) : replacing(use, earlier.position()));
            lastResources.put(site, new Stored<>(position, use));
        } finally {
            lock.unlock();
        }
    }

    private boolean isDeclared(Site site) {
        Stored<LastResourceUse> stored = lastResources.get(site);
        return stored != null && stored.record().lastEpoch() == log.epoch();
    }

    void audit(AuditRecord action) throws AppendException {
        lock.lock();
        try {
            Audit record = new Audit(action);
            if (audit.size() < MAX_AUDIT_RECORDS) {
                remember(log.force(replacing(record)), action);
            } else {
                remember(log.force(replacing(record, audit.getFirst().position())), action);
                audit.removeFirst();
            }
        } finally {
            lock.unlock();
        }
    }

    private void remember(long position, AuditRecord action) {
        audit.addLast(new Stored<>(position, action));
        // Another manager may use its ids again, so an order about one holds only for the branches then in sight.
        if (TransactionId.parse(action.transactionId()) == null) return;
        if (action.action() == Action.FORCE_COMMIT) forced.put(action.transactionId(), Decision.COMMIT);
        if (action.action() == Action.FORCE_ROLLBACK) forced.put(action.transactionId(), Decision.ROLL_BACK);
    }

    List<AuditRecord> auditTrail() {
        return audit.stream().map(Stored::record).toList();
    }
}
