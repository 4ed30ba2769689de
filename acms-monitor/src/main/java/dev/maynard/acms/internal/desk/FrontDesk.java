package dev.maynard.acms.internal.desk;

import dev.maynard.acms.access.Caller;
import dev.maynard.acms.internal.controller.Backlog;
import dev.maynard.acms.internal.controller.Captured;
import dev.maynard.acms.internal.controller.Escort;
import dev.maynard.acms.internal.controller.Reply;
import dev.maynard.acms.internal.shape.Input;
import dev.maynard.acms.internal.store.Replies;
import dev.maynard.acms.outcome.TaskException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What every agent talks to. It decides who may do what, and audits denials. Each method throws {@link TaskException},
 * and each that takes a caller refuses one who is outside the sign-on hours as FORBIDDEN.
 */
public interface FrontDesk {
    /** The most characters in an idempotency key, all of them printable ASCII. */
    int MAX_KEY_LENGTH = 255;

    /** The tasks that the caller may run, or every task for an auditor. */
    List<TaskView> tasks(Caller caller);

    /** One of {@link #tasks}. */
    TaskView task(Caller caller, String application, String task);

    /** A menu by name, or the caller's first. */
    MenuView menu(Caller caller, @Nullable String name);

    /** Audits a sign-on, or refuses it. */
    void signOn(Caller caller);

    /** Runs a task to its end or its first exchange step, in the thread's transaction if it has one. */
    Reply submit(Caller caller, String application, String task, Input input, @Nullable String key);

    /** False if {@link #vet} would refuse the task for its kind, as it does a conversation. */
    boolean canQueue(String application, String task);

    /** Checks a request as {@link #submit} would, even while the application is stopped. */
    Captured vet(Caller caller, String application, String task, Input input, String key);

    /**
     * Runs a request that {@link #vet} passed earlier, together with the escort's work. The input and the access list
     * are checked again, but not the sign-on hours.
     */
    Reply submitCaptured(Captured request, Escort escort);

    /** Tells the request that has this key from every other, of any user. */
    String requestId(Caller caller, String key);

    /** What the request with this key saved, until the key expires. */
    Optional<Replies.Saved> savedReply(Caller caller, String key);

    /** Has {@link #submit} consult a backlog about each keyed request. */
    void consult(Backlog backlog);

    /** Answers a step. The same answer to the step just before gets the same reply again. */
    Reply answer(Caller caller, String application, String task, String conversation, int step, Input input);

    /** The form that a conversation waits at, or its output if it has finished and not yet expired. */
    Reply show(Caller caller, String application, String task, String conversation);

    /** Ends a conversation that has not finished. What its earlier steps committed stays. */
    void cancel(Caller caller, String application, String task, String conversation);

    /** The caller's unfinished conversations: the 100 that expire last. */
    List<OpenConversation> conversations(Caller caller);

    /** Adds to the audit trail, without waiting or failing. Any of the texts may come from a user. */
    void audit(String event, String user, String terminal, String subject, String detail);
}
