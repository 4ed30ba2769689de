package dev.maynard.acms.web.internal.rest;

import dev.maynard.acms.internal.shape.Json;
import dev.maynard.acms.outcome.FieldError;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import dev.maynard.acms.web.internal.signon.TooManyAttempts;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.core.AuthenticationException;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** An error, as RFC 9457 describes it. Its {@code reason} tells apart the errors that share a status. */
public final class Problem extends RuntimeException {
    public static final String MEDIA_TYPE = "application/problem+json";

    private static final long serialVersionUID = 1L;
    private static final Duration SOON = Duration.ofSeconds(1);

    private final int status;
    private final String reason;
    private final @Nullable Duration retryAfter;

    @SuppressWarnings("serial") // Always an immutable list, which is serializable.
    private final List<FieldError> errors;

    private Problem(int status, String reason, String detail, List<FieldError> errors, @Nullable Duration retryAfter) {
        super(detail, null, false, false);
        this.status = status;
        this.reason = reason;
        this.errors = errors;
        this.retryAfter = retryAfter == null && status == 503 ? SOON : retryAfter;
    }

    public static Problem of(int status, String detail) {
        return new Problem(status, reasonFor(status), detail, List.of(), null);
    }

    public static Problem of(TaskException refusal) {
        Reason reason = refusal.reason();
        return new Problem(
                statusOf(reason),
                nameOf(reason),
                refusal.getMessage() + (reason == Reason.PASSWORD_NEEDED ? " " + Call.HOW_TO_CONFIRM : ""),
                refusal.fieldErrors(),
                refusal.retryAfter().orElse(reason == Reason.ALREADY_RUNNING ? SOON : null));
    }

    /** For an error of the server or a filter, whose own words may quote the request or name a class. */
    public static Problem raisedByOthers(int status) {
        return of(
                status,
                switch (status) {
                    case 400 ->
                        "The request's method, path, headers or framing are malformed, too large or not allowed.";
                    case 401 -> "The request has no valid credentials.";
                    case 403 -> "The application's security rules refuse this request.";
                    case 405 -> "The server does not allow this method.";
                    default -> status < 500 ? "The request was refused." : "The request failed. The log says why.";
                });
    }

    /** A 400 for a request header. */
    static Problem inHeader(String header, String fault) {
        return new Problem(
                400,
                nameOf(Reason.INVALID),
                "The header " + header + " " + fault + ".",
                List.of(new FieldError(header, fault)),
                null);
    }

    /** @param ifWrong the problem to give if the password was looked at, and is wrong */
    static Problem ofPassword(AuthenticationException refusal, Problem ifWrong) {
        String detail = String.valueOf(refusal.getMessage());
        if (refusal instanceof TooManyAttempts held) {
            return new Problem(429, reasonFor(429), detail, List.of(), held.retryAfter());
        }
        return refusal instanceof AuthenticationServiceException ? of(503, detail) : ifWrong;
    }

    static int statusOf(Reason reason) {
        return switch (reason) {
            case INVALID -> 400;
            case FORBIDDEN, PASSWORD_NEEDED -> 403;
            case NOT_FOUND -> 404;
            case ALREADY_RUNNING, OUT_OF_STEP, CANCELLED -> 409;
            case REFUSED, KEY_REUSED -> 422;
            case FAILED, OUTCOME_UNKNOWN -> 500;
            case BUSY, UNAVAILABLE -> 503;
            case TIMED_OUT -> 504;
        };
    }

    static String nameOf(Reason reason) {
        return reason.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static String reasonFor(int status) {
        return switch (status) {
            case 401 -> "unauthenticated";
            case 403 -> "forbidden";
            case 404 -> "not-found";
            case 405 -> "method-not-allowed";
            case 406 -> "not-acceptable";
            case 413 -> "too-large";
            case 415 -> "unsupported-media-type";
            case 429 -> "too-many-attempts";
            case 503 -> "unavailable";
            // Only the monitor can vouch that a task rolled back.
            default -> status < 500 ? "invalid" : "outcome-unknown";
        };
    }

    int status() {
        return status;
    }

    public ObjectNode toJson() {
        HttpStatus known = HttpStatus.resolve(status);
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("type", "about:blank")
                .put("title", known == null ? "Error" : known.getReasonPhrase())
                .put("status", status)
                .put("reason", reason)
                .put("detail", getMessage());
        if (!errors.isEmpty()) {
            ArrayNode list = json.putArray("errors");
            errors.forEach(error -> list.addObject().put("field", error.field()).put("message", error.message()));
        }
        return json;
    }

    void send(HttpServletResponse response) throws IOException {
        if (response.isCommitted()) return;
        response.resetBuffer();
        if (retryAfter != null) {
            long seconds = retryAfter.toSeconds() + (retryAfter.toNanosPart() > 0 ? 1 : 0);
            response.setHeader("Retry-After", Long.toString(Math.max(1, seconds)));
        }
        Call.send(response, status, MEDIA_TYPE, Json.write(toJson()));
    }
}
