package dev.maynard.acms.queued.internal;

import dev.maynard.acms.access.Caller;
import dev.maynard.acms.internal.controller.Captured;
import dev.maynard.acms.internal.shape.Json;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import dev.maynard.queue.item.QueuedItem;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.HexFormat;
import java.util.Locale;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * A request as a queue holds it. The item's key is the request's id, and its body is JSON in ASCII:
 *
 * <pre>
 * format              1
 * application, task
 * user, roles
 * terminal            the bytes of the address in hex; absent if it is not known
 * key, fingerprint
 * input               the workspace
 * </pre>
 *
 * The reason for a failure is the verdict's name, a colon and its message, as in {@code refused: Not enough money.}
 */
final class StoredRequest {
    private static final int FORMAT = 1;

    private StoredRequest() {}

    static String write(Captured request) {
        Caller caller = request.caller();
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("format", FORMAT)
                .put("application", request.application())
                .put("task", request.task())
                .put("user", caller.name());
        caller.roles().stream().sorted().forEach(json.putArray("roles")::add);
        caller.terminal().ifPresent(at -> json.put("terminal", HexFormat.of().formatHex(at.getAddress())));
        json.put("key", request.key()).put("fingerprint", request.fingerprint());
        json.set("input", Json.parse(request.input()));
        return Json.inAscii(Json.write(json));
    }

    /** @throws TaskException as INVALID, if the item is not a request that this release can read */
    static Captured read(QueuedItem item) {
        try {
            JsonNode json = Json.parse(item.text());
            int format = json.required("format").intValue();
            if (format != FORMAT) {
                throw new TaskException(
                        Reason.INVALID,
                        "The request has format " + format + ", and this release reads format " + FORMAT + ".");
            }
            Caller caller = Caller.named(
                    text(json, "user"),
                    json.required("roles").valueStream().map(JsonNode::asString).toList());
            if (json.has("terminal")) {
                caller = caller.at(InetAddress.getByAddress(HexFormat.of().parseHex(text(json, "terminal"))));
            }
            return new Captured(
                    caller,
                    text(json, "application"),
                    text(json, "task"),
                    text(json, "key"),
                    text(json, "fingerprint"),
                    Json.write(json.required("input")));
        } catch (JacksonException | IllegalArgumentException | UnknownHostException e) {
            throw new TaskException(Reason.INVALID, "The item is not a request for a task.");
        }
    }

    static String reasonFor(TaskException verdict) {
        return prefixOf(verdict.reason()) + verdict.getMessage();
    }

    /** The queues give reasons of their own too, as when a request kept killing the process. */
    static TaskException verdictOf(String reason) {
        for (Reason known : Reason.values()) {
            String prefix = prefixOf(known);
            if (reason.startsWith(prefix)) return new TaskException(known, reason.substring(prefix.length()));
        }
        return new TaskException(Reason.FAILED, reason);
    }

    private static String prefixOf(Reason reason) {
        return reason.name().toLowerCase(Locale.ROOT).replace('_', '-') + ": ";
    }

    private static String text(JsonNode json, String name) {
        return json.required(name).asString();
    }
}
