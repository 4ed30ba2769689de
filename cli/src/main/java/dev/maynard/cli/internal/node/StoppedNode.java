package dev.maynard.cli.internal.node;

import dev.maynard.cli.internal.terminal.Failure;
import dev.maynard.cli.internal.terminal.Failure.Kind;
import dev.maynard.dtm.internal.branch.Incarnation;
import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.journal.JournalRecord;
import dev.maynard.dtm.internal.operator.StoppedLog;
import dev.maynard.dtm.operations.AuditRecord;
import dev.maynard.dtm.operations.AuditRecord.Action;
import dev.maynard.dtm.operations.BranchReport;
import dev.maynard.dtm.operations.TransactionReport;
import dev.maynard.dtm.operations.TransactionReport.Decision;
import dev.maynard.dtm.operations.TransactionReport.State;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;

/** A node that is known only by its log, as that stood when this object was made. */
public final class StoppedNode implements Node {
    private static final String BLIND_SPOT = "A stopped node's log cannot show active, undecided or foreign branches:"
            + " only a scan of the resources finds those. It keeps no last errors, and a branch that it shows as"
            + " prepared may have finished since.";
    private static final String DAMAGED = "The log is damaged, so records may be missing and the node will not start."
            + " 'maynard log check' shows the damage, and 'maynard log salvage' saves what is left.";

    private final LogDirectory directory;
    private final String operator;
    private final Instant now;
    private final StoppedLog log;

    public StoppedNode(LogDirectory directory, String operator, Instant now) {
        this.directory = directory;
        this.operator = operator;
        this.now = now;
        this.log = directory.read();
    }

    @Override
    public boolean isRunning() {
        return false;
    }

    @Override
    public List<String> warnings() {
        return isDamaged() ? List.of(DAMAGED) : List.of();
    }

    @Override
    public List<String> caveats() {
        return isDamaged() ? List.of(DAMAGED, BLIND_SPOT) : List.of(BLIND_SPOT);
    }

    @Override
    public NodeStatus status() {
        int inDoubt = 0;
        int heuristic = 0;
        Instant oldest = now;
        Map<String, Integer> waiting = new TreeMap<>();
        for (TransactionReport transaction : transactions()) {
            if (transaction.state() == State.HEURISTIC) heuristic++;
            List<BranchReport> pending = transaction.branches().stream()
                    .filter(branch -> branch.state() == BranchReport.State.PREPARED)
                    .toList();
            if (pending.isEmpty()) continue;
            inDoubt++;
            if (transaction.since().isBefore(oldest)) oldest = transaction.since();
            for (BranchReport branch : pending) waiting.merge(branch.resource(), 1, Integer::sum);
        }
        List<NodeStatus.Resource> resources = new ArrayList<>();
        waiting.forEach((name, count) -> resources.add(new NodeStatus.Resource(name, null, null, count, null)));
        UUID id = log.files().id();
        NodeStatus.Log files = new NodeStatus.Log(
                id == null ? null : Incarnation.textOf(id),
                log.files().epoch(),
                directory.storedBytes(),
                isDamaged() ? "It is damaged." : null);
        return new NodeStatus(
                false, null, null, inDoubt, heuristic, null, Duration.between(oldest, now), files, resources, null);
    }

    @Override
    public List<TransactionReport> transactions() {
        return log.transactions();
    }

    @Override
    public Optional<TransactionReport> transaction(String id) {
        return transactions().stream()
                .filter(report -> report.id().equals(id))
                .findFirst()
                .or(() -> lostInSalvage(id));
    }

    /** The operator brings such an id from a database. The log knows only that it might once have had its record. */
    private Optional<TransactionReport> lostInSalvage(String text) {
        TransactionId id = TransactionId.parse(text);
        if (id == null || !id.origin().log().equals(log.files().id())) return Optional.empty();
        boolean uncertain = false;
        for (JournalRecord record : log.records().values()) {
            if (record instanceof JournalRecord.Decided decided && decided.id().equals(id)) return Optional.empty();
            if (record instanceof JournalRecord.History history && isOfACopy(id, history)) return Optional.empty();
            uncertain |= record instanceof JournalRecord.Uncertain lost
                    && id.origin().epoch() < lost.beforeEpoch();
        }
        if (!uncertain) return Optional.empty();
        Instant since = now;
        Decision decision = Decision.UNDECIDED;
        for (AuditRecord entry : auditTrail()) {
            if (entry.action() == Action.SALVAGE) since = entry.at();
            if (!entry.transactionId().equals(text)) continue;
            if (entry.action() == Action.FORCE_COMMIT) decision = Decision.COMMIT;
            if (entry.action() == Action.FORCE_ROLLBACK) decision = Decision.ROLL_BACK;
        }
        String detail = "It is from before a salvage and has no record, so the log cannot tell whether it exists. "
                + (decision == Decision.UNDECIDED
                        ? "If a resource holds it prepared, an operator must decide."
                        : "An operator's order binds any branch that a scan finds.");
        return Optional.of(new TransactionReport(text, State.IN_DOUBT, decision, since, detail, List.of()));
    }

    /** A copy of this log has the same id, and opens the same epochs with other nonces. */
    private static boolean isOfACopy(TransactionId id, JournalRecord.History history) {
        Incarnation origin = id.origin();
        return history.openings().stream()
                .anyMatch(opening -> opening.epoch() == origin.epoch() && opening.nonce() != origin.nonce());
    }

    @Override
    public List<AuditRecord> auditTrail() {
        return log.auditTrail();
    }

    @Override
    public AuditRecord act(Action action, String id, String reason) {
        if (isDamaged()) throw new Failure(Kind.REFUSED, DAMAGED);
        try {
            return directory.change(operations -> switch (action) {
                case FORCE_COMMIT -> operations.forceCommit(id, operator, reason);
                case FORCE_ROLLBACK -> operations.forceRollback(id, operator, reason);
                case FORGET -> operations.forget(id, operator, reason);
                case SALVAGE -> throw new IllegalArgumentException("Salvage is not an order about a transaction.");
            });
        } catch (NoSuchElementException e) {
            throw new Failure(Kind.NOT_FOUND, String.valueOf(e.getMessage()), e);
        } catch (IllegalArgumentException e) {
            throw new Failure(Kind.USAGE, String.valueOf(e.getMessage()), e);
        } catch (IllegalStateException e) {
            throw new Failure(Kind.REFUSED, String.valueOf(e.getMessage()), e);
        }
    }

    private boolean isDamaged() {
        return !log.files().damage().isEmpty();
    }
}
