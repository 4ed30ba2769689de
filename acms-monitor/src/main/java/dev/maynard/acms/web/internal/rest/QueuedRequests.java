package dev.maynard.acms.web.internal.rest;

import dev.maynard.acms.internal.shape.Input;
import dev.maynard.acms.internal.shape.Json;
import dev.maynard.acms.queued.internal.Capture;
import dev.maynard.acms.queued.internal.Standing;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Queues the requests that say {@code Prefer: respond-async}, and tells their senders how they stand. */
public final class QueuedRequests implements Deferral {
    private static final int FORMAT = 1;
    private static final JsonNode DESCRIPTION = OpenApi.resource("openapi-queued.json");

    private final Capture capture;

    public QueuedRequests(Capture capture) {
        this.capture = capture;
    }

    @Override
    public boolean accept(Call call, String application, String task, byte[] body, @Nullable String key)
            throws IOException {
        if (!capture.canStore(application, task)) return false;
        Capture.Receipt receipt = capture.store(call.caller(), application, task, Input.json(body), key);
        call.response().setHeader("Preference-Applied", "respond-async");
        call.response().setHeader("Location", locationOf(call, receipt.id()));
        if (receipt.repeated()) call.response().setHeader(RestAgent.REPLAYED, "true");
        send(call, 202, receipt.id(), receipt.standing());
        return true;
    }

    @Override
    public void follow(Call call, List<String> segments) throws IOException {
        call.methodAmong(List.of("GET"));
        Optional<Standing> standing =
                segments.size() == 1 ? capture.find(call.caller(), segments.get(0)) : Optional.empty();
        if (standing.isEmpty()) throw Problem.of(404, "You have no such queued request, or its result has expired.");
        send(call, 200, segments.get(0), standing.get());
    }

    private static void send(Call call, int status, String id, Standing standing) throws IOException {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("format", FORMAT)
                .put("id", id)
                .put("href", locationOf(call, id));
        if (standing instanceof Standing.Pending pending) {
            json.put("state", pending.running() ? "running" : "queued");
            call.response().setHeader("Retry-After", "1");
        } else if (standing instanceof Standing.Failed failed) {
            json.put("state", "failed")
                    .set("problem", Problem.of(failed.verdict()).toJson());
        } else {
            json.put("state", "done").set("output", Json.parse(((Standing.Done) standing).output()));
        }
        call.reply(status, json);
    }

    private static String locationOf(Call call, String id) {
        return call.base() + "/" + SEGMENT + "/" + id;
    }

    @Override
    public void describe(ObjectNode openApi) {
        ObjectNode paths = openApi.withObjectProperty("paths");
        for (Map.Entry<String, JsonNode> path : paths.properties()) {
            String[] segments = path.getKey().split("/", -1);
            if (segments.length != 3 || !capture.canStore(segments[1], segments[2])) continue;
            ObjectNode post = path.getValue().withObjectProperty("post");
            post.withArrayProperty("parameters").addObject().put("$ref", "#/components/parameters/prefer");
            post.withObjectProperty("responses").putObject("202").put("$ref", "#/components/responses/queued");
        }
        paths.setAll((ObjectNode) DESCRIPTION.required("paths").deepCopy());
        for (Map.Entry<String, JsonNode> kind :
                DESCRIPTION.required("components").properties()) {
            openApi.withObjectProperty("components")
                    .withObjectProperty(kind.getKey())
                    .setAll((ObjectNode) kind.getValue().deepCopy());
        }
    }
}
