package dev.maynard.acms.web.internal.pages;

import dev.maynard.acms.access.Caller;
import dev.maynard.acms.internal.Names;
import dev.maynard.acms.internal.controller.Reply;
import dev.maynard.acms.internal.desk.FrontDesk;
import dev.maynard.acms.internal.desk.TaskView;
import dev.maynard.acms.internal.shape.Json;
import dev.maynard.acms.internal.shape.Shape;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import dev.maynard.acms.web.internal.draft.Draft;
import dev.maynard.acms.web.internal.draft.ValueView;
import dev.maynard.acms.web.internal.signon.Doorkeeper;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.springframework.security.core.AuthenticationException;

/**
 * A task's forms and its result. A form that succeeds is answered with a redirect, and one that does not comes back
 * with what was typed and the key that it had, so no order of reloading and resending runs it twice.
 */
final class TaskPages {
    /** Keeps the keys that this agent makes apart from those that the user's own programs choose. */
    private static final String KEY_PREFIX = "form:";

    private final FrontDesk desk;
    private final Doorkeeper doorkeeper;
    private final Trail trail;
    private final Visit visit;
    private final Caller caller;

    TaskPages(FrontDesk desk, Doorkeeper doorkeeper, Trail trail, Visit visit, Caller caller) {
        this.desk = desk;
        this.doorkeeper = doorkeeper;
        this.trail = trail;
        this.visit = visit;
        this.caller = caller;
    }

    void showForm(TaskView task) throws IOException {
        form(task, task.title(), Draft.startingWith(task.input(), null)).showAsFirst(Submission.newKey());
    }

    void submit(TaskView task) throws IOException {
        Submission sent = new Submission(visit);
        String key = sent.key();
        if (sent.changesRows()) {
            firstForm(task, sent).showAsFirst(key);
            return;
        }
        Reply reply;
        try {
            boolean confirming = task.needsPassword() && !sent.password().isEmpty();
            Caller sender = confirming ? doorkeeper.confirm(caller, sent.password(), visit.request) : caller;
            reply = sent.send(input -> desk.submit(sender, task.application(), task.name(), input, KEY_PREFIX + key));
        } catch (AuthenticationException e) {
            firstForm(task, sent)
                    .afterPassword(Setback.of(e, "That is not your password."))
                    .showAsFirst(key);
            return;
        } catch (TaskException e) {
            FormPage form = firstForm(task, sent);
            if (e.reason() != Reason.PASSWORD_NEEDED) form.after(e);
            else form.afterPassword(new Setback(403, "Not allowed", "Type your password."));
            form.showAsFirst(e.reason() == Reason.KEY_REUSED ? Submission.newKey() : key);
            return;
        }
        if (reply instanceof Reply.Finished finished) {
            Receipts.keep(visit.request.getSession(), Paths.result(task, key), finished.json());
            moveOn(Paths.result(task, key), reply);
        } else {
            moveOn(Paths.conversation(task.application(), task.name(), ((Reply.Asking) reply).conversation()), reply);
        }
    }

    void showResult(TaskView task, String key) throws IOException {
        String json = Receipts.find(visit.request.getSession(), Paths.result(task, key));
        if (json == null) {
            throw new Setback(404, "Not found", "This result is no longer kept. Opening the page has run nothing.");
        }
        showOutput(task, task.output(), json);
    }

    /** A conversation outlives its task when a swap drops that, and its pages need only the names. */
    TaskView taskOf(String application, String name, String conversation) {
        try {
            return desk.task(caller, application, name);
        } catch (TaskException e) {
            if (e.reason() != Reason.NOT_FOUND) throw e;
            Reply reply = desk.show(caller, application, name, conversation);
            Shape shape = reply instanceof Reply.Asking step ? step.form() : ((Reply.Finished) reply).shape();
            String title = Names.inWords(name);
            return new TaskView(
                    application, "", "", name, title, "", shape, shape, List.of(), false, false, true, null);
        }
    }

    void showConversation(TaskView task, String id) throws IOException {
        Reply reply = desk.show(caller, task.application(), task.name(), id);
        if (reply instanceof Reply.Finished finished) {
            showOutput(task, finished.shape(), finished.json());
        } else if (reply instanceof Reply.Asking step) {
            Reply.Shown prefilled = step.prefilled();
            form(task, step.title(), Draft.startingWith(step.form(), prefilled == null ? null : prefilled.value()))
                    .showAs(step);
        }
    }

    void answer(TaskView task, String id) throws IOException {
        Submission sent = new Submission(visit);
        int number = sent.step();
        String path = Paths.conversation(task.application(), task.name(), id);
        TaskException refusal = null;
        try {
            if (!sent.changesRows()) {
                moveOn(
                        path,
                        sent.send(input -> desk.answer(caller, task.application(), task.name(), id, number, input)));
                return;
            }
        } catch (TaskException e) {
            refusal = e;
        }
        boolean mayHaveRun = refusal != null
                && (refusal.reason() == Reason.OUTCOME_UNKNOWN || refusal.reason() == Reason.ALREADY_RUNNING);
        if (desk.show(caller, task.application(), task.name(), id) instanceof Reply.Asking step
                && step.step() == number) {
            FormPage form = form(task, step.title(), sent.draft(step.form()));
            (refusal == null ? form : form.after(refusal)).showAs(step);
        } else {
            visit.redirect(mayHaveRun ? path : Notice.MOVED_ON.at(path));
        }
    }

    void cancel(TaskView task, String id) {
        String path = Paths.conversation(task.application(), task.name(), id);
        try {
            desk.cancel(caller, task.application(), task.name(), id);
        } catch (TaskException e) {
            if (e.reason() != Reason.OUT_OF_STEP
                    || !(desk.show(caller, task.application(), task.name(), id) instanceof Reply.Finished)) {
                throw e;
            }
            visit.redirect(Notice.MOVED_ON.at(path));
            return;
        }
        visit.redirect(
                Notice.CANCELLED.at(Paths.menu(trail.lastMenu(visit, caller).name())));
    }

    private void moveOn(String path, Reply reply) {
        visit.redirect(reply.replayed() ? Notice.REPEATED.at(path) : path);
    }

    private void showOutput(TaskView task, Shape shape, String json) throws IOException {
        Map<String, Object> model = model(task.title());
        List<ValueView> values = ValueView.of(shape, Json.parse(json));
        model.put("values", values);
        model.put("shown", ValueView.byName(values));
        model.put("again", visit.href(Paths.task(task)));
        model.put("body", visit.render(model, FormPage.templateOf(task, "result"), "result-body"));
        visit.show("result", model);
    }

    private FormPage firstForm(TaskView task, Submission sent) {
        return form(task, task.title(), sent.draft(task.input()));
    }

    private FormPage form(TaskView task, String title, Draft draft) {
        return new FormPage(visit, task, draft, model(title));
    }

    private Map<String, Object> model(String title) {
        Map<String, Object> model = visit.model(title);
        trail.addForTask(visit, caller, model);
        return model;
    }
}
