package dev.maynard.acms.internal.controller;

import static java.util.Objects.requireNonNull;

import dev.maynard.acms.access.Caller;
import dev.maynard.acms.internal.catalog.InstalledTask;
import dev.maynard.acms.internal.shape.Input;
import dev.maynard.acms.internal.shape.Json;
import dev.maynard.acms.internal.store.Digests;
import dev.maynard.acms.internal.store.Replies;
import dev.maynard.acms.outcome.TaskException;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Starts tasks, at most once for each key. */
public final class Submissions {
    /**
     * Names a request among one user's.
     *
     * @param space keeps apart the names that users choose and those that agents do
     */
    public record Key(String space, String value) {
        public String idFor(Caller caller) {
            return Digests.of(space, caller.name(), value);
        }
    }

    private final Facilities facilities;
    private final Controller controller;
    private final Conversations conversations;
    private final Replies replies;
    private volatile Backlog backlog = Backlog.NONE;

    public Submissions(Facilities facilities, Controller controller, Conversations conversations) {
        this.facilities = facilities;
        this.controller = controller;
        this.conversations = conversations;
        this.replies = facilities.store().replies();
    }

    public void consult(Backlog captured) {
        backlog = captured;
    }

    public Reply submit(InstalledTask task, Caller caller, Input given, @Nullable Key key) {
        Record input = key == null ? given.readAs(task.input()) : readKeyed(task, caller, given, key);
        Identity identity = key == null ? null : identity(task, caller, input, key);
        return run(task, caller, input, identity, Escort.NONE, backlog);
    }

    public Captured capture(InstalledTask task, Caller caller, Input given, Key key) {
        Record input = readKeyed(task, caller, given, key);
        return new Captured(
                caller,
                task.application().name(),
                task.name(),
                key.value(),
                identity(task, caller, input, key).fingerprint(),
                Json.write(task.input().write(input)));
    }

    public Reply submitCaptured(InstalledTask task, Captured request, Key key, Escort escort) {
        Caller caller = request.caller();
        Record input = readKeyed(task, caller, Input.tree(Json.parse(request.input())), key);
        Identity identity = new Identity(key.idFor(caller), request.fingerprint(), key.value());
        return run(task, caller, input, identity, escort, Backlog.NONE);
    }

    private Reply run(
            InstalledTask task,
            Caller caller,
            Record input,
            @Nullable Identity identity,
            Escort escort,
            Backlog copies) {
        Job job = new Job(
                task,
                caller,
                null,
                identity,
                escort,
                () -> Json.write(task.input().writeWithoutSecrets(input)));
        return controller.execute(job, steps -> {
            Replies.Saved saved =
                    identity == null ? null : steps.claiming(() -> Claims.claim(replies, identity.id(), identity));
            if (saved != null) return replay(task, caller, saved);
            if (identity != null) Controller.escort(() -> copies.withdraw(identity.id(), identity.fingerprint()));
            Stretch stretch = steps.start(input);
            Reply reply = stretch.place() == null
                    ? new Reply.Finished(task.output(), Json.write(task.output().write(stretch.last())), false)
                    : conversations.begin(task, caller, stretch);
            if (identity != null) save(identity, reply);
            return reply;
        });
    }

    /** A repeat gets its reply even if its input has stopped being valid, as a date in the future does. */
    private Record readKeyed(InstalledTask task, Caller caller, Input given, Key key) {
        try {
            return given.readAs(task.input());
        } catch (TaskException invalid) {
            Record input;
            try {
                input = given.readAs(task.input().unvalidated());
            } catch (TaskException e) {
                throw invalid;
            }
            Replies.Saved saved = find(caller, key);
            if (saved != null
                    && saved.fingerprint()
                            .equals(identity(task, caller, input, key).fingerprint())) {
                return input;
            }
            throw invalid;
        }
    }

    /** The key is not stored, so with it in the fingerprint a reader of the table cannot test guesses at a secret. */
    private static Identity identity(InstalledTask task, Caller caller, Record input, Key key) {
        return new Identity(
                key.idFor(caller),
                Digests.of(key.value(), task.toString(), task.input().canonical(input)),
                key.value());
    }

    private void save(Identity identity, Reply reply) throws SQLException {
        if (reply instanceof Reply.Asking asking) replies.saveConversation(identity.id(), asking.conversation());
        if (reply instanceof Reply.Finished finished) replies.saveReply(identity.id(), finished.json());
    }

    private Reply replay(InstalledTask task, Caller caller, Replies.Saved saved) throws SQLException {
        String json = saved.reply();
        if (json != null) return new Reply.Finished(task.output(), Json.write(Json.parse(json)), true);
        return conversations.replay(task, caller, requireNonNull(saved.conversation()));
    }

    public Replies.@Nullable Saved find(Caller caller, Key key) {
        return Verdicts.<Replies.@Nullable Saved>judged("A search for a saved reply", () -> {
            facilities.store().schema().ensure();
            return replies.find(key.idFor(caller));
        });
    }
}
