package dev.maynard.spring.endpoint;

import dev.maynard.queue.QueueManager;
import dev.maynard.queue.RecoverableQueue;
import dev.maynard.queue.item.QueueException;
import dev.maynard.queue.item.QueuedItem;
import dev.maynard.queue.operations.QueueOperations;
import dev.maynard.queue.operations.QueueReport;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.SecurityContext;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.annotation.WriteOperation;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.WebEndpoint;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.databind.json.JsonMapper;

/** {@link QueueOperations} over HTTP. A queue's name may hold a slash, so no name is ever part of a path. */
@WebEndpoint(id = "queues")
final class QueuesEndpoint {
    private static final int VERSION = 1;
    private static final int DEFAULT_ITEMS = 50;
    private static final int MAX_ITEMS = 1000;
    private static final Log LOG = LogFactory.getLog(QueuesEndpoint.class);

    /** In ASCII, so that no name or reason can forge a line of the log. */
    private final JsonMapper logJson =
            JsonMapper.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

    private final QueueManager queues;
    private final QueueOperations operations;
    private final OperatorGuard guard;

    record Overview(int version, @Nullable String problem, List<QueueReport> queues, List<NamedSet> sets) {}

    record NamedSet(String name, Map<String, Integer> members, int queueWeight, int itemWeight) {}

    record Items(int version, List<QueueItemView> items, boolean more) {}

    record Done(
            int version,
            QueueOrder.Action action,
            String queue,
            String operator,
            @Nullable Long count) {}

    QueuesEndpoint(QueueManager queues, String role) {
        this.queues = queues;
        operations = queues.operations();
        guard = new OperatorGuard(role);
    }

    @ReadOperation
    WebEndpointResponse<byte[]> overview(SecurityContext caller) {
        return answer(caller, operator -> {
            List<NamedSet> sets = new ArrayList<>();
            operations
                    .sets()
                    .forEach((name, set) ->
                            sets.add(new NamedSet(name, set.members(), set.queueWeight(), set.itemWeight())));
            return new Overview(VERSION, operations.problem().orElse(null), operations.list(), sets);
        });
    }

    /** Every parameter is text, so that the caller's role is checked before any of them. */
    @ReadOperation
    WebEndpointResponse<byte[]> items(
            SecurityContext caller,
            @Selector String collection,
            @Nullable String queue,
            @Nullable String key,
            @Nullable String limit,
            @Nullable String bodies) {
        return answer(caller, operator -> {
            if (!collection.equals("items")) throw new NoSuchElementException("This endpoint has only /items.");
            String name = Fields.required("queue", queue);
            int most = limit == null ? DEFAULT_ITEMS : Fields.integer("limit", limit);
            if (most < 1 || most > MAX_ITEMS) {
                throw new IllegalArgumentException("The limit must be from 1 to " + MAX_ITEMS + ".");
            }
            boolean withBodies = bodies != null && Fields.flag("bodies", bodies);
            RecoverableQueue browsed = queues.queue(name);
            if (!operations.sets().containsKey(name)) QueueOrder.requireQueue(operations, name);
            try (Stream<QueuedItem> items = key == null ? browsed.browse() : browsed.browseByKey(key)) {
                List<QueueItemView> views = items.limit(most + 1L)
                        .map(item -> QueueItemView.of(item, withBodies))
                        .toList();
                return new Items(VERSION, views.subList(0, Math.min(most, views.size())), views.size() > most);
            }
        });
    }

    @WriteOperation
    WebEndpointResponse<byte[]> act(
            SecurityContext caller,
            @Nullable String action,
            @Nullable String queue,
            @Nullable String item,
            @Nullable String target,
            @Nullable String settings,
            @Nullable String members,
            @Nullable String reason) {
        return answer(caller, operator -> {
            QueueOrder order = new QueueOrder(
                    QueueOrder.Action.named(action),
                    Fields.required("queue", queue),
                    item,
                    target,
                    settings,
                    members,
                    reason);
            Long count = order.carryOut(operations);
            Done done = new Done(VERSION, order.action(), order.queue(), operator, count);
            LOG.info("Operator " + logJson.writeValueAsString(operator) + " changed the queues: "
                    + logJson.writeValueAsString(order) + (count == null ? "" : ", count " + count));
            return done;
        });
    }

    private WebEndpointResponse<byte[]> answer(SecurityContext caller, Function<String, Object> request) {
        try {
            return guard.answer(caller, request);
        } catch (QueueException e) {
            int status = switch (e.reason()) {
                case TOO_LARGE -> 400;
                case NOT_FOUND -> 404;
                case FULL, STOPPED, CONFLICT, ROLLED_BACK -> 409;
                case UNAVAILABLE, OUTCOME_UNKNOWN, INTERRUPTED, CLOSED -> 503;
            };
            return guard.refuse(status, e.getMessage());
        }
    }
}
