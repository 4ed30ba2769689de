package dev.maynard.acms.web.internal.pages;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.io.Serializable;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * One sign-on at a time for each user. The newest wins, so a closed browser locks nobody out. Sign-ons are numbered by
 * the clock, so that a session which outlives this process still finds its place in the order.
 */
final class SignOns {
    private static final String ATTRIBUTE = "dev.maynard.forms.v1.sign-on";

    private record SignOn(String user, long number) implements Serializable {}

    /** Kept after a sign-off, or the session that it displaced would come back to life. One entry for each user. */
    private final Map<String, Long> newest = new ConcurrentHashMap<>();

    void begin(HttpSession session, String user) {
        long number = newest.merge(user, System.currentTimeMillis(), (last, now) -> Math.max(last + 1, now));
        session.setAttribute(ATTRIBUTE, new SignOn(user, number));
    }

    boolean isDisplaced(HttpServletRequest request) {
        return of(request)
                .filter(own -> newest.merge(own.user(), own.number(), Math::max) > own.number())
                .isPresent();
    }

    static Optional<String> userOf(HttpServletRequest request) {
        return of(request).map(SignOn::user);
    }

    private static Optional<SignOn> of(HttpServletRequest request) {
        HttpSession session = request.getSession(false);
        return session != null && session.getAttribute(ATTRIBUTE) instanceof SignOn own
                ? Optional.of(own)
                : Optional.empty();
    }
}
