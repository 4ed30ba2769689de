package dev.maynard.acms;

import static java.util.Objects.requireNonNull;

import dev.maynard.acms.access.Caller;
import dev.maynard.acms.internal.controller.Reply;
import dev.maynard.acms.internal.desk.FrontDesk;
import dev.maynard.acms.internal.shape.Input;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import dev.maynard.acms.outcome.Turn;
import org.jspecify.annotations.Nullable;

/**
 * Submits tasks from Java, as one caller, under the same access lists and validation as every other agent. Inside a
 * transaction, a task joins it, runs on the calling thread, and is not retried; if a step fails, the transaction is marked
 * for rollback. Each method throws {@link TaskException}. An agent is cheap, and safe to share between threads.
 */
public final class Agent {
    private final FrontDesk desk;
    private final Caller caller;

    Agent(FrontDesk desk, Caller caller) {
        this.desk = desk;
        this.caller = requireNonNull(caller, "The caller is null.");
    }

    /** Runs a task that has no exchange step. */
    public <I extends Record, O extends Record> O run(String application, Task<I, O> task, I input) {
        return finish(application, task, input, null);
    }

    /** Runs it at most once for the key. A repeat gets the saved output. */
    public <I extends Record, O extends Record> O run(String application, Task<I, O> task, I input, String key) {
        return finish(application, task, input, requireNonNull(key, "The key is null."));
    }

    /** Runs any task to its end or its first exchange step. */
    public <I extends Record, O extends Record> Turn<O> start(String application, Task<I, O> task, I input) {
        return turn(task, desk.submit(caller, application, task.name(), inputOf(input), null));
    }

    /** Answers a conversation's form. The same answer to the same step runs once. */
    public <O extends Record> Turn<O> answer(
            String application, Task<?, O> task, String conversation, int step, Record form) {
        return turn(task, desk.answer(caller, application, task.name(), conversation, step, inputOf(form)));
    }

    /** Where a conversation stands. */
    public <O extends Record> Turn<O> show(String application, Task<?, O> task, String conversation) {
        return turn(task, desk.show(caller, application, task.name(), conversation));
    }

    /** Ends a conversation. What its earlier steps committed stays. */
    public void cancel(String application, Task<?, ?> task, String conversation) {
        desk.cancel(caller, application, task.name(), conversation);
    }

    private <O extends Record> O finish(String application, Task<?, O> task, Record input, @Nullable String key) {
        if (task.plan.isConversation()) {
            throw new IllegalArgumentException("The task '" + task + "' has exchange steps. Use start and answer.");
        }
        return turn(task, desk.submit(caller, application, task.name(), inputOf(input), key))
                .output()
                .orElseThrow(() -> new TaskException(
                        Reason.OUT_OF_STEP, "The installed version of '" + task + "' has begun a conversation."));
    }

    private static Input inputOf(Record workspace) {
        return Input.of(requireNonNull(workspace, "The input is null."));
    }

    private static <O extends Record> Turn<O> turn(Task<?, O> task, Reply reply) {
        return new JavaTurn<>(task.output, reply);
    }
}
