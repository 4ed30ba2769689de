package dev.maynard.dtm.internal.operator;

import dev.maynard.dtm.internal.branch.Failures;
import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.environment.Clock;
import dev.maynard.dtm.internal.journal.Journal;
import dev.maynard.dtm.internal.journal.Presumption;
import dev.maynard.dtm.internal.jta.LiveTransactions;
import dev.maynard.dtm.internal.recovery.Recovery;
import dev.maynard.dtm.internal.recovery.RecoveryView;
import dev.maynard.dtm.internal.recovery.Unfinished;
import dev.maynard.dtm.operations.AuditRecord;
import dev.maynard.dtm.operations.AuditRecord.Action;
import dev.maynard.dtm.operations.HostingReport;
import dev.maynard.dtm.operations.Operations;
import dev.maynard.dtm.operations.ResourceReport;
import dev.maynard.dtm.operations.ServiceReport;
import dev.maynard.dtm.operations.TransactionReport;
import dev.maynard.dtm.operations.TransactionReport.Decision;
import dev.maynard.log.internal.store.AppendException;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running service's {@link Operations}. */
public final class OperatorDesk implements Operations {
    private static final long POLL_MILLIS = 5;
    private static final int MAX_ID_LENGTH = 300;

    private final String nodeName;
    private final LiveTransactions live;
    private final Recovery recovery;
    private final RecoveryView view;
    private final Journal journal;
    private final Supplier<Optional<HostingReport>> hosting;
    private final Clock clock;

    /** One action at a time, so that two operators cannot order opposite outcomes. */
    private final ReentrantLock acting = new ReentrantLock();

    public OperatorDesk(
            String nodeName,
            LiveTransactions live,
            Recovery recovery,
            Journal journal,
            Supplier<Optional<HostingReport>> hosting,
            Clock clock) {
        this.nodeName = nodeName;
        this.live = live;
        this.recovery = recovery;
        this.view = recovery.view();
        this.journal = journal;
        this.hosting = hosting;
        this.clock = clock;
    }

    @Override
    public List<TransactionReport> transactions() {
        // In the order in which a transaction moves, so that one that moves meanwhile is not missed.
        Map<String, TransactionReport> reports = new LinkedHashMap<>();
        for (TransactionReport report : live.reports()) reports.put(report.id(), report);
        for (TransactionReport report : view.unfinished()) reports.put(report.id(), report);
        for (TransactionReport report : view.foreign()) reports.putIfAbsent(report.id(), report);
        return reports.values().stream()
                .sorted(Comparator.comparing(TransactionReport::since))
                .toList();
    }

    @Override
    public Optional<TransactionReport> transaction(String id) {
        return transactions().stream().filter(report -> report.id().equals(id)).findFirst();
    }

    @Override
    public List<ResourceReport> resources() {
        return view.resources();
    }

    @Override
    public ServiceReport service() {
        RecoveryView.Tally tally = view.tally();
        Long oldest = tally.oldestInDoubtMillis();
        return new ServiceReport(
                nodeName,
                live.count(),
                tally.inDoubt(),
                tally.heuristic(),
                view.foreign().size(),
                Duration.ofMillis(oldest == null ? 0 : Math.max(0, clock.epochMillis() - oldest)),
                tally.commits(),
                tally.rollbacks(),
                journal.report());
    }

    @Override
    public Optional<HostingReport> hosting() {
        return hosting.get();
    }

    @Override
    public boolean recover(Duration limit) throws InterruptedException {
        long start = System.nanoTime();
        BooleanSupplier settled = recovery.demandAll();
        while (!settled.getAsBoolean()) {
            if (Duration.ofNanos(System.nanoTime() - start).compareTo(limit) >= 0) return false;
            Thread.sleep(POLL_MILLIS);
        }
        return true;
    }

    @Override
    public AuditRecord forceCommit(String id, String operator, String reason) {
        AuditRecord action = action(clock, Action.FORCE_COMMIT, id, operator, reason);
        return exclusively(() -> force(action, Decision.COMMIT));
    }

    @Override
    public AuditRecord forceRollback(String id, String operator, String reason) {
        AuditRecord action = action(clock, Action.FORCE_ROLLBACK, id, operator, reason);
        return exclusively(() -> force(action, Decision.ROLL_BACK));
    }

    private AuditRecord force(AuditRecord action, Decision order) {
        String text = action.transactionId();
        TransactionId id = TransactionId.parse(text);
        if (id != null && live.contains(id)) return stopLive(action, id, order);
        Unfinished entry = id == null ? null : view.find(id);
        if (entry != null) {
            if (entry.awaitsLog()) throw refused(text, "will be decided by the log, once that opens again");
            requireOpenTo(order, text, entry.decision());
            record(action);
            entry.decide(order);
            recovery.changed(entry);
            // Its marker may have been read while the audit record was being written.
            requireOpenTo(order, text, entry.decision());
            return action;
        }
        requireOpenTo(order, text, journal.forcedDecision(text));
        Optional<TransactionReport> foreign = foreign(text);
        foreign.ifPresent(report -> requireOpenTo(order, text, report.decision()));
        // On a stopped node no scan has run, so the operator brings the id from the database.
        boolean lostInSalvage = id != null && !view.knows(id) && journal.presume(id) instanceof Presumption.Unknowable;
        if (foreign.isEmpty() && !lostInSalvage) throw unknown(text);
        record(action);
        view.order(text, order);
        recovery.wake();
        return action;
    }

    private AuditRecord stopLive(AuditRecord action, TransactionId id, Decision order) {
        String text = action.transactionId();
        if (order == Decision.COMMIT) throw refused(text, "is active, and only its application can commit it");
        if (!live.isUndecided(id)) throw refused(text, "is completing, and can no longer be stopped");
        record(action);
        if (!live.stop(id, "An operator rolled the transaction back.")) {
            throw refused(text, "completed before the order reached it");
        }
        return action;
    }

    private static void requireOpenTo(Decision order, String id, Decision decided) {
        if (decided == Decision.UNDECIDED || decided == order) return;
        throw refused(
                id,
                "is decided to " + (decided == Decision.COMMIT ? "commit" : "roll back")
                        + ", and the opposite would leave it half done");
    }

    @Override
    public AuditRecord forget(String text, String operator, String reason) {
        AuditRecord action = action(clock, Action.FORGET, text, operator, reason);
        return exclusively(() -> {
            TransactionId id = TransactionId.parse(text);
            Unfinished entry = id == null ? null : view.find(id);
            if (entry == null && transaction(text).isEmpty()) throw unknown(text);
            if (entry == null || entry.decision() == Decision.UNDECIDED) {
                throw refused(text, "has no outcome here to forget. Force a commit or a rollback instead");
            }
            record(action);
            entry.forget();
            if (!recovery.changed(entry)) {
                throw refused(
                        text, "is forgotten, but the log failed to keep that. Forget it again if a restart lists it");
            }
            return action;
        });
    }

    @Override
    public List<AuditRecord> auditTrail() {
        return journal.auditTrail();
    }

    private Optional<TransactionReport> foreign(String id) {
        return view.foreign().stream().filter(report -> report.id().equals(id)).findFirst();
    }

    private void record(AuditRecord action) {
        try {
            journal.audit(action);
        } catch (AppendException e) {
            throw new IllegalStateException(
                    "The audit record could not be made durable: " + Failures.sentence(e)
                            + " Once the log works again, see in the audit trail whether the order stands.",
                    e);
        }
        logger().warn(
                        "Operator {} ordered {} of transaction {}: {}",
                        Failures.oneLine(action.operator()),
                        action.action(),
                        Failures.oneLine(action.transactionId()),
                        Failures.oneLine(action.reason()));
    }

    private AuditRecord exclusively(Supplier<AuditRecord> action) {
        acting.lock();
        try {
            return action.get();
        } finally {
            acting.unlock();
        }
    }

    /** A checked audit record, at the present time. */
    static AuditRecord action(Clock clock, Action action, String id, String operator, String reason) {
        if (id.length() > MAX_ID_LENGTH) {
            throw new IllegalArgumentException("No transaction id is longer than " + MAX_ID_LENGTH + " characters.");
        }
        requireText("operator's name", operator, AuditRecord.MAX_OPERATOR_LENGTH);
        requireText("reason", reason, AuditRecord.MAX_REASON_LENGTH);
        return new AuditRecord(Instant.ofEpochMilli(clock.epochMillis()), action, id, operator, reason);
    }

    private static void requireText(String what, String text, int maxLength) {
        if (text.isBlank() || text.length() > maxLength) {
            throw new IllegalArgumentException("The " + what + " must have 1 to " + maxLength + " characters.");
        }
    }

    private static IllegalStateException refused(String id, String why) {
        return new IllegalStateException("Transaction " + id + " " + why + ".");
    }

    private static NoSuchElementException unknown(String id) {
        return new NoSuchElementException("No unfinished transaction has the id '" + Failures.oneLine(id) + "'.");
    }

    private static Logger logger() {
        return LoggerFactory.getLogger(OperatorDesk.class);
    }
}
