package dev.maynard.acms.web.internal.pages;

import dev.maynard.acms.internal.controller.Reply;
import dev.maynard.acms.internal.desk.TaskView;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.web.internal.draft.Draft;
import dev.maynard.acms.web.internal.draft.FormView;
import dev.maynard.acms.web.internal.draft.ValueView;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A form on its way to the browser: a task's first, or one of a conversation's. */
final class FormPage {
    /** The field for a password that must be given again, as templates see it. */
    record Password(String error, boolean focused) {}

    private final Visit visit;
    private final TaskView task;
    private final Draft draft;
    private final Map<String, Object> model;
    private final List<String> problems = new ArrayList<>();
    private String passwordError = "";

    FormPage(Visit visit, TaskView task, Draft draft, Map<String, Object> model) {
        this.visit = visit;
        this.task = task;
        this.draft = draft;
        this.model = model;
    }

    FormPage after(TaskException refusal) {
        Setback setback = Setback.of(refusal);
        visit.fail(setback, model);
        if (refusal.fieldErrors().isEmpty()) problems.add(setback.getMessage());
        draft.mark(refusal.fieldErrors());
        return this;
    }

    FormPage afterPassword(Setback setback) {
        visit.fail(setback, model);
        passwordError = setback.getMessage();
        problems.add("Your password is needed to run this task.");
        return this;
    }

    void showAsFirst(String key) throws IOException {
        if (!task.runnable()) model.put("notice", "You may look at this form, but not send it.");
        else if (task.closed() != null && problems.isEmpty()) model.put("notice", task.closed());
        model.put("href", visit.href(Paths.task(task)));
        model.put("description", task.description());
        model.put("key", key);
        model.put("step", false);
        String action = task.input().fields().isEmpty() ? "Start" : "Continue";
        model.put("action", task.forms().isEmpty() ? "Submit" : action);
        show("form", List.of(), task.needsPassword());
    }

    void showAs(Reply.Asking step) throws IOException {
        model.put("href", visit.href(Paths.conversation(step.application(), step.task(), step.conversation())));
        model.put("description", "");
        model.put("key", "");
        model.put("step", step.step());
        model.put("action", "Continue");
        Reply.Shown shown = step.shown();
        List<ValueView> values = shown == null
                ? List.of()
                : ValueView.of(shown.shape(), shown.shape().write(shown.value()));
        show("step-" + step.name(), values, false);
    }

    private void show(String ownTemplate, List<ValueView> values, boolean asksPassword) throws IOException {
        FormView form = draft.view(passwordError.isEmpty());
        boolean empty = form.fields().isEmpty();
        problems.addAll(form.problems());
        model.put("failed", !problems.isEmpty() || !form.wrong().isEmpty());
        model.put("problems", problems);
        model.put("wrong", form.pointers());
        model.put("task", task.title());
        model.put("runnable", task.runnable());
        model.put("fields", form.fields());
        model.put("field", form.byName());
        model.put("values", values);
        model.put("shown", ValueView.byName(values));
        model.put("password", asksPassword ? new Password(passwordError, empty || !passwordError.isEmpty()) : false);
        model.put("actionFocused", empty && !asksPassword);
        model.put("body", visit.render(model, templateOf(task, ownTemplate), "form-body"));
        visit.show("form", model);
    }

    static String templateOf(TaskView task, String name) {
        return "tasks/" + task.application() + "/" + task.name() + "/" + name;
    }
}
