package dev.maynard.acms.internal.controller;

import static java.util.Objects.requireNonNull;

import dev.maynard.acms.access.Caller;
import dev.maynard.acms.internal.catalog.InstalledApplication;
import dev.maynard.acms.internal.catalog.InstalledTask;
import dev.maynard.acms.internal.catalog.Version;
import dev.maynard.acms.internal.plan.ApplicationPlan;
import dev.maynard.acms.internal.plan.Place;
import dev.maynard.acms.internal.shape.Input;
import dev.maynard.acms.internal.shape.Json;
import dev.maynard.acms.internal.shape.Shape;
import dev.maynard.acms.internal.store.Conversation;
import dev.maynard.acms.internal.store.ConversationTable;
import dev.maynard.acms.internal.store.Digests;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Carries conversations from step to step. Between steps one is only a row. A step begins by raising the row's step
 * number in its own transaction, so of two answers to the same step only one can commit, on any node.
 */
public final class Conversations {
    private static final int MAX_LISTED = 100;

    private final Facilities facilities;
    private final Controller controller;
    private final ConversationTable table;
    private final ConversationState state;
    private final ConversationQuota quota;
    private final Duration outputLifetime;

    public Conversations(Facilities facilities, Controller controller, int maxPerUser, Duration outputLifetime) {
        this.facilities = facilities;
        this.controller = controller;
        this.table = facilities.store().conversations();
        this.state = new ConversationState(facilities.shapes());
        this.quota = new ConversationQuota(table, maxPerUser);
        this.outputLifetime = outputLifetime;
    }

    /** Stores a task that has reached its first exchange step, in its transaction. */
    Reply begin(InstalledTask task, Caller caller, Stretch stretch) throws SQLException {
        quota.takeOne(caller.name());
        Conversation row = rowOf(Digests.randomId(), 1, task, stretch, null, null);
        table.insert(caller.name(), row);
        return state.reply(task, row, false);
    }

    /** Where the conversation that a key began has got to. */
    Reply replay(InstalledTask task, Caller caller, String id) throws SQLException {
        Conversation row = table.find(caller.name(), id);
        if (row == null) throw new Abort(notFound());
        return state.reply(requireTask(task.application(), row), row, true);
    }

    public Conversation find(Caller caller, String application, String task, String id) {
        return Verdicts.judged("A search for a conversation", () -> {
            facilities.store().schema().ensure();
            Conversation row = table.find(caller.name(), id);
            if (row == null
                    || !row.application().equals(application)
                    || !row.task().equals(task)) throw notFound();
            return row;
        });
    }

    public List<Conversation> open(Caller caller) {
        return Verdicts.judged("A list of conversations", () -> {
            facilities.store().schema().ensure();
            return table.open(caller.name(), MAX_LISTED);
        });
    }

    /** The task on the version that the conversation began with, or on the current one if that has gone. */
    public static @Nullable InstalledTask taskOf(InstalledApplication application, Conversation row) {
        Version version = Objects.requireNonNullElse(application.version(row.version()), application.current());
        return version.task(row.task());
    }

    private static InstalledTask requireTask(InstalledApplication application, Conversation row) {
        InstalledTask task = taskOf(application, row);
        if (task == null) throw new Abort(notFound());
        return task;
    }

    public Reply show(InstalledTask task, Conversation row) {
        return Verdicts.judged("A form of " + task, () -> state.reply(task, row, false));
    }

    public Reply answer(InstalledTask task, Caller caller, Conversation row, int step, Input given) {
        if (row.step() != step || row.place() == null) {
            return Verdicts.judged("A form of " + task, () -> repeated(task, row, step, given));
        }
        Stretch waiting = Verdicts.judged("A form of " + task, () -> state.read(task, row));
        Place place = requireNonNull(waiting.place());
        Shape form = facilities.shapes().of(place.exchange().form());
        Record answer = given.readAs(form);
        String key = row.id() + "-" + step;
        Identity identity = new Identity(Digests.of("step", key), fingerprint(row, form, answer), key);
        Job job = new Job(
                task,
                caller,
                place,
                identity,
                Escort.NONE,
                () -> place.name() + " " + Json.write(form.writeWithoutSecrets(answer)));
        return controller.execute(job, steps -> {
            if (!steps.claiming(() -> table.claim(row.id(), step))) {
                Conversation moved = table.find(caller.name(), row.id());
                if (moved == null) throw new Abort(notFound());
                return repeated(task, moved, step, given);
            }
            // Read anew for each try, in case a procedure has changed what a workspace holds.
            Stretch stretch = steps.resume(place, state.read(task, row).workspaces(), answer);
            Conversation next = rowOf(row.id(), step + 1, task, stretch, place.name(), identity.fingerprint());
            table.save(next);
            return state.reply(task, next, false);
        });
    }

    /** Answers a step that is not the one that waits. */
    private Reply repeated(InstalledTask task, Conversation row, int step, Input given) {
        if (step == row.step() - 1 && isLastAnswer(task, row, given)) return state.reply(task, row, true);
        throw new Abort(
                Reason.OUT_OF_STEP,
                (step >= 1 && step < row.step() ? "Step " + step + " has been answered already. " : "")
                        + (row.place() == null
                                ? "The conversation has finished."
                                : "The conversation waits at step " + row.step() + "."));
    }

    private boolean isLastAnswer(InstalledTask task, Conversation row, Input given) {
        Place place = Optional.ofNullable(row.lastPlace()).flatMap(task::place).orElse(null);
        if (place == null) return false;
        Shape form = facilities.shapes().of(place.exchange().form());
        try {
            return fingerprint(row, form, given.readAs(form.unvalidated())).equals(row.lastAnswer());
        } catch (TaskException e) {
            return false;
        }
    }

    private static String fingerprint(Conversation row, Shape form, Record answer) {
        return Digests.of(row.id(), form.canonical(answer));
    }

    public void cancel(Conversation row) {
        boolean deleted = controller.alone(
                Digests.of("step", row.id() + "-" + row.step()),
                () -> Verdicts.judged("The cancelling of a conversation", () -> table.deleteOpen(row.id())));
        if (!deleted)
            throw new TaskException(Reason.OUT_OF_STEP, "The conversation has ended, and cannot be cancelled.");
    }

    private Conversation rowOf(
            String id,
            int step,
            InstalledTask task,
            Stretch stretch,
            @Nullable String lastPlace,
            @Nullable String lastAnswer) {
        Place place = stretch.place();
        ApplicationPlan application = task.version().plan();
        Duration lifetime = place == null ? outputLifetime : application.conversationTimeout();
        return new Conversation(
                id,
                application.name(),
                application.version(),
                task.name(),
                step,
                place == null ? null : place.name(),
                state.write(task, stretch),
                lastPlace,
                lastAnswer,
                Instant.ofEpochMilli(facilities.clock().millis() + lifetime.toMillis()));
    }

    public static TaskException notFound() {
        return new TaskException(
                Reason.NOT_FOUND, "You have no such conversation. It may have expired, or been cancelled.");
    }
}
