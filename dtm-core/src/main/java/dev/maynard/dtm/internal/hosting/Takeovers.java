package dev.maynard.dtm.internal.hosting;

import dev.maynard.dtm.internal.branch.Failures;
import dev.maynard.dtm.internal.branch.Incarnation;
import dev.maynard.dtm.internal.environment.Clock;
import dev.maynard.dtm.operations.HostingReport.Cause;
import dev.maynard.dtm.operations.HostingReport.Takeover;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** The logs that this node has taken, for operators. */
final class Takeovers {
    private static final int MAX_REMEMBERED = 20;

    private final Clock clock;
    private final Map<UUID, Takeover> open = new LinkedHashMap<>();
    private final Deque<Takeover> ended = new ArrayDeque<>();
    private long count;

    Takeovers(Clock clock) {
        this.clock = clock;
    }

    synchronized void began(UUID log, String node, Cause cause) {
        count++;
        open.put(log, new Takeover(Incarnation.textOf(log), node, cause, now(), null));
        LoggerFactory.getLogger(Takeovers.class)
                .atLevel(cause == Cause.CONNECTION_ENDED || cause == Cause.LEASE_LAPSED ? Level.WARN : Level.INFO)
                .log("Hosting log {} of node '{}': {}", Incarnation.textOf(log), Failures.oneLine(node), cause);
    }

    synchronized void ended(UUID log, String how) {
        Takeover takeover = open.remove(log);
        if (takeover == null) return;
        ended.addLast(new Takeover(takeover.log(), takeover.node(), takeover.cause(), takeover.began(), now()));
        if (ended.size() > MAX_REMEMBERED) ended.removeFirst();
        LoggerFactory.getLogger(Takeovers.class).info("No longer hosting log {}: {}", takeover.log(), how);
    }

    synchronized long count() {
        return count;
    }

    synchronized List<Takeover> recent() {
        return Stream.concat(ended.stream(), open.values().stream()).toList();
    }

    private Instant now() {
        return Instant.ofEpochMilli(clock.epochMillis());
    }
}
