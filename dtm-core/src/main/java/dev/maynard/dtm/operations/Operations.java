package dev.maynard.dtm.operations;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Information services and an operator's actions. Only the service implements this; it may gain methods.
 *
 * <p>An action is written to the log as an {@link AuditRecord} before it takes effect. It throws {@link
 * java.util.NoSuchElementException} for an id that is not known, {@link IllegalArgumentException} for a blank or
 * overlong operator or reason, and {@link IllegalStateException} when it is refused.
 */
public interface Operations {
    /** The active, in-doubt, heuristic and foreign transactions, oldest first. */
    List<TransactionReport> transactions();

    /** One of {@link #transactions}. */
    Optional<TransactionReport> transaction(String id);

    /** The registered resources, and those that are not registered but hold a branch in doubt. */
    List<ResourceReport> resources();

    /** Counts, and the state of the log. Cheap enough to call for each scrape of a metric. */
    ServiceReport service();

    /** The state of hosted recovery, or empty if the log is in a directory. It is as cheap as {@link #service}. */
    default Optional<HostingReport> hosting() {
        return Optional.empty();
    }

    /**
     * Scans every registered resource now.
     *
     * @return true once each has been scanned and nothing is in doubt; false if that takes longer than the limit
     */
    boolean recover(Duration limit) throws InterruptedException;

    /** Commits a foreign transaction, or one whose outcome cannot be learned. It never overrules a known decision. */
    AuditRecord forceCommit(String id, String operator, String reason);

    /** Rolls back an active or foreign transaction, or one whose outcome cannot be learned. */
    AuditRecord forceRollback(String id, String operator, String reason);

    /**
     * Takes a heuristic transaction off the list, or a decided one whose resource is gone for good. Should such a
     * resource return after all, its branch still gets the decision.
     */
    AuditRecord forget(String id, String operator, String reason);

    /** The last 10,000 actions, oldest first. */
    List<AuditRecord> auditTrail();
}
