package dev.maynard.dtm.operations;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Hosted recovery, as one node on a shared store sees it. Totals count from its start.
 *
 * @param nodes the live nodes on the store, of any application; 0 while the store is out of reach
 * @param waiting this application's logs that no live node holds, and that are not drained
 * @param takeovers how often this node has taken another's log
 * @param fenced how often this node was taken for dead, and had to begin a new log
 * @param recent the last 20 takeovers that have ended, and then those that go on
 * @param problem why the store or a dead node's log cannot be used, or null
 */
public record HostingReport(
        int nodes,
        int waiting,
        long takeovers,
        long fenced,
        List<Takeover> recent,
        @Nullable String problem) {
    /**
     * This node's hold on another's log.
     *
     * @param log the log's id, with which each of its transactions' ids starts
     * @param node the name of its owner
     * @param ended null while this node hosts it
     */
    public record Takeover(
            String log,
            String node,
            Cause cause,
            Instant began,
            @Nullable Instant ended) {}

    /** Why a log was taken. Later releases may add causes. */
    public enum Cause {
        /** The store saw its holder's connection end. */
        CONNECTION_ENDED,
        /** Its holder was silent for a whole lease. */
        LEASE_LAPSED,
        /** Its holder shut down, or had done all that it could. */
        HANDED_OVER,
        /** Its host cannot reach a resource that this node can. */
        HOST_LACKS_RESOURCE,
        /** A resource lists a branch of a log that had been drained. */
        LATE_BRANCH,
        /** This node was hosting it when it lost the store. */
        RESUMED
    }
}
