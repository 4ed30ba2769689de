package dev.maynard.acms.web.internal.signon;

import java.time.Duration;
import org.springframework.security.core.AuthenticationException;

/** A password was not looked at, because too many wrong ones came before it. The message is fit to show. */
public final class TooManyAttempts extends AuthenticationException {
    private static final long serialVersionUID = 1L;

    private final Duration retryAfter;

    TooManyAttempts(long nanosToWait) {
        this(Duration.ofSeconds(Duration.ofNanos(nanosToWait).toSeconds() + 1));
    }

    private TooManyAttempts(Duration retryAfter) {
        super("Too many sign-ons have failed. Try again in " + retryAfter.toSeconds() + " s.");
        this.retryAfter = retryAfter;
    }

    public Duration retryAfter() {
        return retryAfter;
    }
}
