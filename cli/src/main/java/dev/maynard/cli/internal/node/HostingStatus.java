package dev.maynard.cli.internal.node;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A running node's {@link dev.maynard.dtm.operations.HostingReport}, which may come from a later release. */
public record HostingStatus(
        int nodes,
        int waiting,
        long takeovers,
        long fenced,
        List<Takeover> recent,
        @Nullable String problem) {

    /** The cause is text, so that a new one can be shown. */
    public record Takeover(
            String log,
            String node,
            String cause,
            Instant began,
            @Nullable Instant ended) {}
}
