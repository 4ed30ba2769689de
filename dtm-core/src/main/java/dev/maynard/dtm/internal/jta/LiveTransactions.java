package dev.maynard.dtm.internal.jta;

import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.environment.Waiting;
import dev.maynard.dtm.operations.TransactionReport;
import dev.maynard.dtm.resource.ResourceManager;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/**
 * The transactions that some thread of this service may still decide or finish. Recovery leaves these alone. A sweep
 * over them finds the timeouts, so beginning one sets no timer.
 */
public final class LiveTransactions {
    /** With this many live, {@code begin} is refused. */
    public static final int MAX_COUNT = 100_000;

    /** How long a transaction that was stopped gets to roll back. */
    private static final Duration ROLLBACK_WAIT = Duration.ofSeconds(5);

    private final Map<TransactionId, GlobalTransaction> live = new ConcurrentHashMap<>();

    void add(GlobalTransaction transaction) {
        live.put(transaction.id(), transaction);
    }

    void remove(TransactionId id) {
        live.remove(id);
    }

    public boolean contains(TransactionId id) {
        return live.containsKey(id);
    }

    public int count() {
        return live.size();
    }

    public List<TransactionReport> reports() {
        return live.values().stream().map(GlobalTransaction::report).toList();
    }

    /** Starts the rollback of those past their deadline. It never blocks. */
    public void expire(long nowNanos) {
        for (GlobalTransaction transaction : live.values()) transaction.expireIfDue(nowNanos);
    }

    /** Whether the transaction is live, and can still be stopped. */
    public boolean isUndecided(TransactionId id) {
        GlobalTransaction transaction = live.get(id);
        return transaction != null && transaction.isUndecided();
    }

    /** Starts the rollback of one transaction. Returns false if it is decided or gone. */
    public boolean stop(TransactionId id, String reason) {
        GlobalTransaction transaction = live.get(id);
        return transaction != null && transaction.stop(reason);
    }

    /** Rolls back all that have not begun to commit, and gives the others time to finish. */
    public void drain(String reason, Duration grace) {
        drain(transaction -> true, reason, grace);
    }

    /** The same, for those with a branch on one resource. */
    public void drain(ResourceManager resource, String reason, Duration grace) {
        drain(transaction -> transaction.uses(resource), reason, grace);
    }

    private void drain(Predicate<GlobalTransaction> chosen, String reason, Duration grace) {
        List<GlobalTransaction> leaving = live.values().stream().filter(chosen).toList();
        for (GlobalTransaction transaction : leaving) {
            if (!transaction.isCompleting()) transaction.stop(reason);
        }
        if (awaitEnd(leaving, grace)) return;
        for (GlobalTransaction transaction : leaving) transaction.stop(reason);
        awaitEnd(leaving, grace.compareTo(ROLLBACK_WAIT) < 0 ? grace : ROLLBACK_WAIT);
    }

    private boolean awaitEnd(List<GlobalTransaction> leaving, Duration limit) {
        return Waiting.until(() -> leaving.stream().noneMatch(transaction -> contains(transaction.id())), limit);
    }
}
