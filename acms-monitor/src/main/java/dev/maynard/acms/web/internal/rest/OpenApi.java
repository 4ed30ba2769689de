package dev.maynard.acms.web.internal.rest;

import dev.maynard.acms.internal.desk.TaskView;
import dev.maynard.acms.internal.shape.Json;
import dev.maynard.acms.internal.shape.Shape;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.core.io.ClassPathResource;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The OpenAPI 3.1 document of the tasks that one caller sees. The parts that never change are in a resource. */
final class OpenApi {
    private static final ObjectNode OUTLINE = resource("openapi-outline.json");
    private static final List<String> PROBLEMS =
            List.of("400", "401", "403", "404", "409", "413", "422", "503", "default");

    private final ObjectNode document = OUTLINE.deepCopy();
    private final ObjectNode schemas = document.withObject("/components/schemas");

    private OpenApi() {}

    /** @param basic false if the application's own chain signs users on, in a way that the agent cannot know */
    static ObjectNode describe(List<TaskView> tasks, String base, boolean basic) {
        OpenApi api = new OpenApi();
        api.document.putArray("servers").addObject().put("url", base);
        if (!basic) {
            api.document.remove("security");
            api.document.withObjectProperty("components").remove("securitySchemes");
        }
        Map<String, String> titles = new LinkedHashMap<>();
        tasks.forEach(task -> titles.put(task.application(), task.applicationTitle()));
        ArrayNode tags = api.document.putArray("tags");
        titles.forEach((name, title) -> tags.addObject().put("name", name).put("description", title));
        tasks.forEach(api::add);
        return api.document;
    }

    private void add(TaskView task) {
        String path = "/" + task.application() + "/" + task.name();
        ObjectNode output = named(task.output() + "Output", Schemas.ofOutput(task.output()));
        ObjectNode start = operation(path, "post", task, "", task.title());
        if (!task.description().isEmpty()) start.put("description", task.description());
        ArrayNode parameters = start.putArray("parameters").add(reference("parameters", "key"));
        if (task.needsPassword()) parameters.add(reference("parameters", "password"));
        takes(start, inputOf(task.input()));
        answers(start, output, !task.forms().isEmpty());
        if (!task.forms().isEmpty()) addSteps(path + "/{conversation}/{step}", task, output);
    }

    private void addSteps(String path, TaskView task, ObjectNode output) {
        document.withObjectProperty("paths")
                .putObject(path)
                .putArray("parameters")
                .add(reference("parameters", "conversation"))
                .add(reference("parameters", "step"));

        ObjectNode answer = operation(path, "post", task, "_answer", task.title() + ": answer a form");
        List<ObjectNode> forms = task.forms().stream()
                .map(form -> inputOf(form.fields()))
                .distinct()
                .toList();
        takes(answer, forms.size() == 1 ? forms.get(0) : anyOf(forms));
        answers(answer, output, true);

        ObjectNode shown = responses(operation(path, "get", task, "_show", task.title() + ": see where it stands"))
                .putObject("200")
                .put("description", "The form that waits, with a Location, or else the task's output.");
        holds(shown, anyOf(List.of(reference("schemas", "Form"), output)));

        responses(operation(path, "delete", task, "_cancel", task.title() + ": cancel"))
                .putObject("204")
                .put("description", "The conversation has ended. What its earlier steps committed stays.");
    }

    private ObjectNode operation(String path, String method, TaskView task, String suffix, String summary) {
        // No name holds an underscore, so no two operations share an id.
        ObjectNode operation = document.withObjectProperty("paths")
                .withObjectProperty(path)
                .putObject(method)
                .put("operationId", task.application() + "_" + task.name() + suffix)
                .put("summary", summary);
        operation.putArray("tags").add(task.application());
        return operation;
    }

    private static void takes(ObjectNode operation, ObjectNode schema) {
        holds(operation.putObject("requestBody").put("required", true), schema);
    }

    private void answers(ObjectNode operation, ObjectNode output, boolean mayAsk) {
        ObjectNode responses = responses(operation);
        ObjectNode done = responses.putObject("200").put("description", "The task's output.");
        done.putObject("headers").set(RestAgent.REPLAYED, reference("headers", "replayed"));
        holds(done, output);
        if (mayAsk) responses.set("201", reference("responses", "form"));
    }

    private ObjectNode responses(ObjectNode operation) {
        ObjectNode responses = operation.putObject("responses");
        PROBLEMS.forEach(status -> responses.set(status, reference("responses", "problem-" + status)));
        return responses;
    }

    private static void holds(ObjectNode message, ObjectNode schema) {
        message.putObject("content").putObject(Call.JSON).set("schema", schema);
    }

    private ObjectNode inputOf(Shape shape) {
        return named(shape.toString(), Schemas.ofInput(shape));
    }

    /** Files a schema under its record's name, with a number if a different schema has that name. */
    private ObjectNode named(String recordName, ObjectNode schema) {
        String stem = recordName.replaceAll("[^A-Za-z0-9_]", "_");
        String name = stem;
        for (int n = 2; schemas.has(name) && !schemas.get(name).equals(schema); n++) name = stem + n;
        schemas.set(name, schema);
        return reference("schemas", name);
    }

    private ObjectNode anyOf(List<ObjectNode> choices) {
        ObjectNode schema = document.objectNode();
        schema.putArray("anyOf").addAll(choices);
        return schema;
    }

    private ObjectNode reference(String kind, String name) {
        return document.objectNode().put("$ref", "#/components/" + kind + "/" + name);
    }

    static ObjectNode resource(String name) {
        try {
            return (ObjectNode) Json.parse(new ClassPathResource(name, OpenApi.class).getContentAsByteArray());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
