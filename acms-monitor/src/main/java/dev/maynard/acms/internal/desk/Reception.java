package dev.maynard.acms.internal.desk;

import dev.maynard.acms.access.Caller;
import dev.maynard.acms.internal.Names;
import dev.maynard.acms.internal.catalog.Catalog;
import dev.maynard.acms.internal.catalog.InstalledApplication;
import dev.maynard.acms.internal.catalog.InstalledTask;
import dev.maynard.acms.internal.controller.Backlog;
import dev.maynard.acms.internal.controller.Captured;
import dev.maynard.acms.internal.controller.Conversations;
import dev.maynard.acms.internal.controller.Escort;
import dev.maynard.acms.internal.controller.Reply;
import dev.maynard.acms.internal.controller.Submissions;
import dev.maynard.acms.internal.shape.Input;
import dev.maynard.acms.internal.store.AuditTrail;
import dev.maynard.acms.internal.store.Conversation;
import dev.maynard.acms.internal.store.Replies;
import dev.maynard.acms.outcome.FieldError;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The front desk: it finds the task, asks the gate, and passes the request on. */
public final class Reception implements FrontDesk {
    private static final String USERS_KEYS = "key";

    private final Catalog catalog;
    private final Gate gate;
    private final Views views;
    private final Submissions submissions;
    private final Conversations conversations;
    private final AuditTrail audit;
    private final Clock clock;

    public Reception(
            Catalog catalog,
            Gate gate,
            Views views,
            Submissions submissions,
            Conversations conversations,
            AuditTrail audit,
            Clock clock) {
        this.catalog = catalog;
        this.gate = gate;
        this.views = views;
        this.submissions = submissions;
        this.conversations = conversations;
        this.audit = audit;
        this.clock = clock;
    }

    @Override
    public List<TaskView> tasks(Caller caller) {
        gate.requireHours(caller);
        return views.tasks(caller);
    }

    @Override
    public TaskView task(Caller caller, String application, String name) {
        gate.requireHours(caller);
        InstalledTask task = find(application, name);
        gate.requireSight(caller, task);
        return views.task(caller, task);
    }

    @Override
    public MenuView menu(Caller caller, @Nullable String name) {
        gate.requireHours(caller);
        return views.menu(caller, name);
    }

    @Override
    public void signOn(Caller caller) {
        gate.requireHours(caller);
        audit.note("sign-on", caller, "", "");
    }

    @Override
    public Reply submit(Caller caller, String application, String name, Input input, @Nullable String key) {
        gate.requireHours(caller);
        InstalledTask task = admit(caller, application, name);
        requireOpen(task);
        return submissions.submit(task, caller, input, key == null ? null : usersKey(key));
    }

    @Override
    public boolean canQueue(String application, String name) {
        InstalledTask task = catalog.find(application, name);
        return task == null || Queueing.isPossible(task);
    }

    @Override
    public Captured vet(Caller caller, String application, String name, Input input, String key) {
        gate.requireHours(caller);
        return submissions.capture(admitToQueue(caller, application, name), caller, input, usersKey(key));
    }

    @Override
    public Reply submitCaptured(Captured request, Escort escort) {
        InstalledTask task = admitToQueue(request.caller(), request.application(), request.task());
        requireOpen(task);
        return submissions.submitCaptured(task, request, usersKey(request.key()), escort);
    }

    @Override
    public String requestId(Caller caller, String key) {
        gate.requireHours(caller);
        return usersKey(key).idFor(caller);
    }

    @Override
    public Optional<Replies.Saved> savedReply(Caller caller, String key) {
        gate.requireHours(caller);
        return Optional.ofNullable(submissions.find(caller, usersKey(key)));
    }

    @Override
    public void consult(Backlog backlog) {
        submissions.consult(backlog);
    }

    @Override
    public Reply answer(Caller caller, String application, String name, String id, int step, Input input) {
        Conversation row = owned(caller, application, name, id);
        InstalledTask task = admit(caller, row);
        requireOpen(task);
        return conversations.answer(task, caller, row, step, input);
    }

    @Override
    public Reply show(Caller caller, String application, String name, String id) {
        Conversation row = owned(caller, application, name, id);
        return conversations.show(admit(caller, row), row);
    }

    @Override
    public void cancel(Caller caller, String application, String name, String id) {
        conversations.cancel(owned(caller, application, name, id));
        InstalledTask task = catalog.find(application, name);
        if (task != null && task.access().isAudited()) audit.note("abandoned", caller, task.toString(), "");
    }

    @Override
    public List<OpenConversation> conversations(Caller caller) {
        gate.requireHours(caller);
        List<OpenConversation> open = new ArrayList<>();
        for (Conversation row : conversations.open(caller)) {
            InstalledTask task = taskOf(row);
            if (task == null) continue;
            open.add(new OpenConversation(
                    row.application(), row.task(), task.plan().title(), row.id(), row.step(), row.expires()));
        }
        return open;
    }

    @Override
    public void audit(String event, String user, String terminal, String subject, String detail) {
        audit.note(event, user, terminal, subject, detail);
    }

    private InstalledTask find(String application, String name) {
        InstalledTask task = catalog.find(application, name);
        if (task != null) return task;
        throw new TaskException(
                Reason.NOT_FOUND,
                catalog.find(application) == null
                        ? "There is no application " + Names.quoted(application) + "."
                        : "The application '" + application + "' has no task " + Names.quoted(name) + ".");
    }

    private InstalledTask admit(Caller caller, String application, String name) {
        InstalledTask task = find(application, name);
        gate.requireAccessAndPassword(caller, task);
        return task;
    }

    private InstalledTask admitToQueue(Caller caller, String application, String name) {
        InstalledTask task = find(application, name);
        gate.requireAccess(caller, task);
        Queueing.requirePossible(task);
        return task;
    }

    /** A conversation keeps its old steps, but it is today's access list that counts. */
    private InstalledTask admit(Caller caller, Conversation row) {
        InstalledTask task = taskOf(row);
        if (task == null) throw Conversations.notFound();
        gate.requireAccess(caller, Objects.requireNonNullElse(catalog.find(row.application(), row.task()), task));
        return task;
    }

    private @Nullable InstalledTask taskOf(Conversation row) {
        InstalledApplication application = catalog.find(row.application());
        return application == null ? null : Conversations.taskOf(application, row);
    }

    private Conversation owned(Caller caller, String application, String name, String id) {
        gate.requireHours(caller);
        return conversations.find(caller, application, name, id);
    }

    private void requireOpen(InstalledTask task) {
        TaskException closure = task.application().closure(task.name(), clock.instant());
        if (closure != null) throw closure;
    }

    private static Submissions.Key usersKey(String key) {
        if (!key.isBlank() && key.length() <= MAX_KEY_LENGTH && key.chars().allMatch(c -> c >= ' ' && c <= '~')) {
            return new Submissions.Key(USERS_KEYS, key);
        }
        String rule = "must be 1 to " + MAX_KEY_LENGTH + " printable ASCII characters";
        throw new TaskException(
                Reason.INVALID,
                "The idempotency key " + rule + ".",
                List.of(new FieldError("Idempotency-Key", rule)),
                null,
                null);
    }
}
