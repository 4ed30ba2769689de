package dev.maynard.acms.management;

import dev.maynard.acms.access.Hours;
import dev.maynard.acms.procedure.ServerLimits;
import java.util.List;

/**
 * An operator's view and actions. Only the monitor implements this; it may gain methods.
 *
 * <p>Each action goes into the audit trail under the operator's name, and holds on this node until it restarts. It
 * throws {@link java.util.NoSuchElementException} for a name that is not known, and {@link IllegalStateException} when
 * it is refused.
 */
public interface Management {
    /** The most audit entries that one call returns. */
    int MAX_AUDIT_ENTRIES = 10_000;

    /** Every application, by name. Cheap enough to call for each scrape of a metric. */
    List<ApplicationReport> applications();

    ApplicationReport application(String name);

    /** The tasks that run or wait for a server, oldest first. A conversation between its steps is not among them. */
    List<RunningTask> running();

    /** The latest entries, newest first. */
    List<AuditEntry> auditTrail(int limit);

    /** Starts the application's servers, and lets tasks in. */
    void start(String application, String operator);

    /** Refuses new requests. Running tasks finish, servers end as they fall idle, and conversations wait. */
    void stop(String application, String operator);

    void setHours(String application, Hours hours, String operator);

    /** Refuses the task, and calls to it from other tasks. */
    void disable(String application, String task, String operator);

    void enable(String application, String task, String operator);

    /** Servers above a lower maximum end when their procedures return. */
    void resize(String application, String server, ServerLimits limits, String operator);

    /** Rolls a running task back, unless it has begun to commit. */
    void cancel(long runningTask, String operator);

    /**
     * Makes another installed version the one that new tasks get. Running tasks and open conversations finish on the
     * version that they began with. If the new version's servers do not start, nothing changes.
     */
    void swap(String application, String version, String operator);
}
