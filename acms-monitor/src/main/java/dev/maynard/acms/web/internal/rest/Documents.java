package dev.maynard.acms.web.internal.rest;

import dev.maynard.acms.internal.controller.Reply;
import dev.maynard.acms.internal.desk.TaskView;
import dev.maynard.acms.internal.shape.Shape;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The JSON that the REST agent sends of its own. Members may be added; any other change needs a new format number. */
final class Documents {
    static final int FORMAT = 1;

    private Documents() {}

    static ObjectNode list(List<TaskView> tasks, String base) {
        ObjectNode json = document();
        ArrayNode list = json.put("openapi", base + "/" + RestAgent.OPEN_API).putArray("tasks");
        tasks.forEach(task -> summarize(task, base, list.addObject()));
        return json;
    }

    static ObjectNode task(TaskView task, String base) {
        ObjectNode json = document();
        summarize(task, base, json);
        json.set("input", Schemas.ofInput(task.input()));
        json.set("output", Schemas.ofOutput(task.output()));
        ArrayNode forms = json.putArray("forms");
        for (TaskView.Form form : task.forms()) {
            ObjectNode entry = forms.addObject().put("form", form.name()).put("title", form.title());
            entry.set("schema", Schemas.ofInput(form.fields()));
            Shape shown = form.shown();
            if (shown != null) entry.set("shown", Schemas.ofShown(shown));
        }
        return json;
    }

    static ObjectNode form(Reply.Asking asking, String base) {
        ObjectNode json = document()
                .put("conversation", asking.conversation())
                .put("step", asking.step())
                .put("href", locationOf(asking, base))
                .put("expires", asking.expires().toString())
                .put("form", asking.name())
                .put("title", asking.title());
        show(json, "shown", asking.shown());
        show(json, "prefilled", asking.prefilled());
        return json.set("schema", Schemas.ofInput(asking.form()));
    }

    static String locationOf(Reply.Asking asking, String base) {
        return base + "/" + asking.application() + "/" + asking.task() + "/" + asking.conversation() + "/"
                + asking.step();
    }

    private static void show(ObjectNode json, String name, Reply.@Nullable Shown shown) {
        if (shown != null) json.set(name, shown.shape().writeWithoutSecrets(shown.value()));
    }

    private static void summarize(TaskView task, String base, ObjectNode json) {
        json.put("application", task.application())
                .put("task", task.name())
                .put("version", task.version())
                .put("title", task.title())
                .put("description", task.description())
                .put("href", base + "/" + task.application() + "/" + task.name())
                .put("conversation", !task.forms().isEmpty())
                .put("needsPassword", task.needsPassword())
                .put("runnable", task.runnable());
        if (task.closed() != null) json.put("closed", task.closed());
    }

    private static ObjectNode document() {
        return JsonNodeFactory.instance.objectNode().put("format", FORMAT);
    }
}
