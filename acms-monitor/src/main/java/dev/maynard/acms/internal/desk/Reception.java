package dev.maynard.acms.internal.desk;

import dev.maynard.acms.access.Caller;
import dev.maynard.acms.internal.Names;
import dev.maynard.acms.internal.catalog.Catalog;
import dev.maynard.acms.internal.catalog.InstalledApplication;
import dev.maynard.acms.internal.catalog.InstalledTask;
import dev.maynard.acms.internal.controller.Conversations;
import dev.maynard.acms.internal.controller.Escort;
import dev.maynard.acms.internal.controller.Reply;
import dev.maynard.acms.internal.controller.Submissions;
import dev.maynard.acms.internal.shape.Input;
import dev.maynard.acms.internal.shape.Json;
import dev.maynard.acms.internal.store.AuditTrail;
import dev.maynard.acms.internal.store.Conversation;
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
    private static final String CAPTURED = "captured";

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
        return submissions.submit(task, caller, input, key == null ? null : usersKey(key), Escort.NONE);
    }

    @Override
    public String vet(Caller caller, String application, String name, Input input) {
        gate.requireHours(caller);
        InstalledTask task = admit(caller, application, name);
        requireNoExchange(task);
        return Json.write(task.input().write(input.readAs(task.input())));
    }

    @Override
    public Reply submitCaptured(
            Caller caller, String application, String name, Input input, String request, Escort escort) {
        InstalledTask task = admit(caller, application, name);
        requireNoExchange(task);
        requireOpen(task);
        return submissions.submit(task, caller, input, new Submissions.Key(CAPTURED, request), escort);
    }

    @Override
    public Optional<String> capturedOutput(Caller caller, String request) {
        gate.requireHours(caller);
        return submissions.savedOutput(caller, new Submissions.Key(CAPTURED, request));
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

    private static void requireNoExchange(InstalledTask task) {
        if (task.places().isEmpty()) return;
        throw new TaskException(
                Reason.INVALID, "The task '" + task.name() + "' is a conversation, so it cannot be queued.");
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
