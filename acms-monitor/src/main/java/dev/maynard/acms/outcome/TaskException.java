package dev.maynard.acms.outcome;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A request did not succeed. Its transaction has rolled back, unless the reason is {@link Reason#OUTCOME_UNKNOWN}. The
 * message is fit to show to the user; the cause is not.
 */
public final class TaskException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Why. Later releases may add reasons. */
    public enum Reason {
        /** The input breaks its workspace's rules. */
        INVALID,
        /** The caller may not run the task, here or now. */
        FORBIDDEN,
        /** The task is sensitive, and the caller has not given the password again. */
        PASSWORD_NEEDED,
        /** There is no such application, task, menu or conversation. Another user's conversation counts as none. */
        NOT_FOUND,
        /** A request with the same key, or a step of the same conversation, is running. */
        ALREADY_RUNNING,
        /** The conversation is not at the step that was answered, or no longer fits its task's definition. */
        OUT_OF_STEP,
        /** A procedure said no. */
        REFUSED,
        /** The key was used before, for another request. */
        KEY_REUSED,
        /** The wait list is full, the wait was too long, or every retry met a deadlock. */
        BUSY,
        /** The application is stopped or outside its hours, the task is disabled, or a database is out of reach. */
        UNAVAILABLE,
        /** The task outlasted its time limit. */
        TIMED_OUT,
        /** An operator cancelled the task. */
        CANCELLED,
        /** A procedure or the commit failed. */
        FAILED,
        /** The task may have committed. Send it again with the same key to learn the result. */
        OUTCOME_UNKNOWN
    }

    private final Reason reason;

    @SuppressWarnings("serial") // List.copyOf makes a serializable list.
    private final List<FieldError> fieldErrors;

    private final @Nullable Duration retryAfter;

    public TaskException(Reason reason, String message) {
        this(reason, message, List.of(), null, null);
    }

    public TaskException(
            Reason reason,
            String message,
            List<FieldError> fieldErrors,
            @Nullable Duration retryAfter,
            @Nullable Throwable cause) {
        // A shed request must cost little, and where it was shed tells nobody anything.
        super(message, cause, true, reason != Reason.BUSY);
        this.reason = reason;
        this.fieldErrors = List.copyOf(fieldErrors);
        this.retryAfter = retryAfter;
    }

    public Reason reason() {
        return reason;
    }

    public List<FieldError> fieldErrors() {
        return fieldErrors;
    }

    /** When the same request may fare better, if it may. */
    public Optional<Duration> retryAfter() {
        return Optional.ofNullable(retryAfter);
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
