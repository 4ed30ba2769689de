package dev.maynard.acms.web.internal.pages;

import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.web.internal.signon.TooManyAttempts;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.core.AuthenticationException;

/** Why a request came to nothing, in words for a page. */
final class Setback extends RuntimeException {
    private static final long serialVersionUID = 1L;

    final int status;
    final String title;
    final @Nullable Duration retryAfter;

    Setback(int status, String title, String message) {
        this(status, title, message, null);
    }

    private Setback(int status, String title, String message, @Nullable Duration retryAfter) {
        super(message, null, false, false);
        this.status = status;
        this.title = title;
        this.retryAfter = retryAfter;
    }

    static Setback noSuchPage() {
        return new Setback(404, "Not found", "There is no page at this address.");
    }

    static Setback malformed(String why) {
        return new Setback(400, "The form could not be read", why + " Nothing was run.");
    }

    static Setback of(TaskException refusal) {
        String message = refusal.getMessage();
        Duration wait = refusal.retryAfter().orElse(null);
        return switch (refusal.reason()) {
            case INVALID -> new Setback(400, "Not valid", message);
            case FORBIDDEN, PASSWORD_NEEDED -> new Setback(403, "Not allowed", message);
            case NOT_FOUND -> new Setback(404, "Not found", message);
            case OUT_OF_STEP, CANCELLED -> new Setback(409, "The task cannot go on", message);
            case REFUSED -> new Setback(422, "Refused", message);
            case BUSY, UNAVAILABLE -> new Setback(503, "Not available now", message, wait);
            case TIMED_OUT -> new Setback(504, "The task took too long", message);
            case FAILED -> new Setback(500, "The task failed", message);
            case ALREADY_RUNNING ->
                new Setback(
                        409,
                        "Still running",
                        "This form has been sent already, and is still running. Send it again unchanged to see the"
                                + " result. It will not run twice.");
            case KEY_REUSED ->
                new Setback(
                        422,
                        "Sent before",
                        "This form has been sent before with other values, and that still stands. To run the task"
                                + " a second time with the values below, send it again.");
            case OUTCOME_UNKNOWN ->
                new Setback(
                        500,
                        "The outcome is not known",
                        "It is not known whether this went through. Send this form again unchanged to find out. It"
                                + " will not run twice.");
        };
    }

    static Setback of(AuthenticationException refusal, String ifWrong) {
        String message = String.valueOf(refusal.getMessage());
        if (refusal instanceof TooManyAttempts held) return new Setback(429, "Please wait", message, held.retryAfter());
        if (refusal instanceof AuthenticationServiceException) return new Setback(503, "Not available now", message);
        return new Setback(403, "Not allowed", ifWrong);
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
