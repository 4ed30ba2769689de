package dev.maynard.acms.procedure;

import dev.maynard.acms.access.Caller;
import java.util.Optional;

/** What a procedure can learn about the task that called it. Only the monitor implements this; it may gain methods. */
public interface TaskContext {
    Caller caller();

    String application();

    /** The task that was submitted, also inside a task that it calls. */
    String task();

    /**
     * A key to pass on to a system that is outside the transaction: 40 hex digits, the same for each repeat of this
     * request and for no other user's or input's. It is empty unless the request has a key, or answers a form.
     */
    Optional<String> idempotencyKey();

    /** Whether the task was cancelled or ran out of time. A long procedure should look now and then, and return. */
    boolean isStopped();
}
