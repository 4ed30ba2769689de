package dev.maynard.cli.internal.node;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A node at a glance. What a stopped node's log cannot tell is null, never zero. */
public record NodeStatus(
        boolean running,
        @Nullable String nodeName,
        @Nullable Integer active,
        int inDoubt,
        int heuristic,
        @Nullable Integer foreign,
        Duration oldestInDoubt,
        Log log,
        List<Resource> resources,
        @Nullable HostingStatus hosting) {

    /**
     * The transaction log.
     *
     * @param problem why it has stopped or will not open; null while it works
     */
    public record Log(
            @Nullable String id,
            long epoch,
            long storedBytes,
            @Nullable String problem) {}

    /** A resource that is registered, or that a branch in doubt waits for. */
    public record Resource(
            String name,
            @Nullable Boolean registered,
            @Nullable Instant lastScan,
            int inDoubt,
            @Nullable String problem) {}
}
