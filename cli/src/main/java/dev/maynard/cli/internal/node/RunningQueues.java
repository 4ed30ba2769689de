package dev.maynard.cli.internal.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.cli.internal.terminal.Failure;
import dev.maynard.cli.internal.terminal.Failure.Kind;
import java.net.URLEncoder;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A node's queues, through their Actuator endpoint. The records are its wire format. */
public final class RunningQueues {
    private final Endpoint endpoint;

    /** Every queue and set. The problem is why none can work just now. */
    public record Overview(int version, @Nullable String problem, List<QueueState> queues, List<SetState> sets) {}

    /** One queue, at one moment. */
    public record QueueState(
            String name,
            long depth,
            long ready,
            long delayed,
            long held,
            long taken,
            Duration oldestAge,
            int consumers,
            boolean insertionStopped,
            boolean removalStopped,
            @Nullable String redirect,
            Settings settings,
            List<String> alerts,
            Totals totals) {}

    /** How a queue behaves. */
    public record Settings(
            long maxDepth,
            int maxBodyBytes,
            int maxDeliveries,
            String errorQueue,
            Duration backOff,
            Duration maxBackOff,
            boolean keepsExpired,
            long alertDepth,
            Duration alertAge) {}

    /** Counts of items since the node started. */
    public record Totals(long added, long removed, long rolledBack, long failed, long expired) {}

    /** A set, with each member's priority. */
    public record SetState(String name, Map<String, Integer> members, int queueWeight, int itemWeight) {}

    /** The first items of a queue, and whether more follow. */
    public record Items(int version, List<ItemState> items, boolean more) {}

    /** One item. */
    public record ItemState(
            long id,
            String queue,
            String state,
            int priority,
            @Nullable String key,
            Instant putAt,
            Instant availableAt,
            @Nullable Instant expiresAt,
            int deliveryCount,
            int bodyBytes,
            @Nullable ItemFailure failure,
            @Nullable Content content) {}

    /** An item's last failure. */
    public record ItemFailure(String queue, String reason, int deliveries, Instant at) {}

    /** An item's headers, and the start of its body in one of two forms. */
    public record Content(
            Map<String, String> headers,
            @Nullable String text,
            @Nullable String base64,
            boolean cut) {}

    /** The answer to an order. */
    public record Done(
            int version,
            String action,
            String queue,
            String operator,
            @Nullable Long count) {}

    public RunningQueues(Endpoint endpoint) {
        this.endpoint = endpoint;
    }

    public Overview overview() {
        return endpoint.fixedPage("", Overview.class);
    }

    public Items items(String queue, @Nullable String key, int limit, boolean bodies) {
        String query = "?queue=" + URLEncoder.encode(queue, UTF_8) + "&limit=" + limit + "&bodies=" + bodies
                + (key == null ? "" : "&key=" + URLEncoder.encode(key, UTF_8));
        return atTheRightAddress(() -> endpoint.get("/items" + query, Items.class));
    }

    public Done order(Map<String, String> fields) {
        return atTheRightAddress(() -> endpoint.post("", fields, Done.class, "maynard queue list"));
    }

    /** A wrong address gives 404 too, and must not pass for a queue that is not there. */
    private <T> T atTheRightAddress(Supplier<T> request) {
        try {
            return request.get();
        } catch (Failure e) {
            if (e.kind() == Kind.NOT_FOUND) overview();
            throw e;
        }
    }
}
