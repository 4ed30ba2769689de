package dev.maynard.acms.internal.controller;

import static java.util.Objects.requireNonNull;

import dev.maynard.acms.internal.catalog.InstalledTask;
import dev.maynard.acms.internal.plan.Place;
import dev.maynard.acms.internal.plan.Step;
import dev.maynard.acms.internal.shape.Json;
import dev.maynard.acms.internal.shape.Shapes;
import dev.maynard.acms.internal.store.Conversation;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;

/** Turns the workspaces that wait at an exchange step into a row's state, and a row into what its owner sees. */
final class ConversationState {
    private final Shapes shapes;

    ConversationState(Shapes shapes) {
        this.shapes = shapes;
    }

    String write(InstalledTask task, Stretch stretch) {
        Place place = stretch.place();
        if (place == null) return Json.write(task.output().write(stretch.last()));
        ArrayNode state = JsonNodeFactory.instance.arrayNode();
        List<Class<? extends Record>> types = place.kept();
        for (int i = 0; i < types.size(); i++)
            state.add(shapes.of(types.get(i)).write(stretch.workspaces().get(i)));
        return Json.write(state);
    }

    /** For a conversation that has not finished. */
    Stretch read(InstalledTask task, Conversation row) {
        Place place = task.place(requireNonNull(row.place())).orElseThrow(() -> misfit(null));
        JsonNode state = Json.parse(row.state());
        List<Record> workspaces = new ArrayList<>();
        try {
            for (Class<? extends Record> type : place.kept())
                workspaces.add(shapes.of(type).restore(state.path(workspaces.size())));
        } catch (TaskException e) {
            throw misfit(e);
        }
        return new Stretch(place, workspaces);
    }

    Reply reply(InstalledTask task, Conversation row, boolean replayed) {
        if (row.place() == null)
            return new Reply.Finished(task.output(), Json.write(Json.parse(row.state())), replayed);
        Stretch stretch = read(task, row);
        Step.Asking exchange = requireNonNull(stretch.place()).exchange();
        return new Reply.Asking(
                row.application(),
                row.task(),
                row.id(),
                row.step(),
                exchange.name(),
                exchange.title(),
                shapes.of(exchange.form()),
                view(exchange.shown(), stretch.last()),
                view(exchange.prefilled(), stretch.last()),
                row.expires(),
                replayed);
    }

    private Reply.@Nullable Shown view(Step.@Nullable View view, Record workspace) {
        Record value = view == null ? null : view.function().apply(workspace);
        return view == null || value == null ? null : new Reply.Shown(shapes.of(view.type()), value);
    }

    private static Abort misfit(@Nullable Throwable cause) {
        return new Abort(new TaskException(
                Reason.OUT_OF_STEP,
                "The task has changed since this conversation began, and it cannot go on. Cancel it and start again.",
                List.of(),
                null,
                cause));
    }
}
