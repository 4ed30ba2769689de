package dev.maynard.acms.web.internal.pages;

import dev.maynard.acms.internal.Names;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.function.BiFunction;
import org.springframework.security.web.DefaultSecurityFilterChain;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.context.HttpSessionSecurityContextRepository;
import org.springframework.security.web.context.SecurityContextHolderFilter;
import org.springframework.security.web.context.SecurityContextRepository;
import org.springframework.security.web.csrf.CsrfFilter;
import org.springframework.security.web.csrf.HttpSessionCsrfTokenRepository;
import org.springframework.security.web.header.writers.HstsHeaderWriter;
import org.springframework.security.web.util.matcher.RequestMatcher;

/**
 * The filters before the pages: headers, limits, the session's user and CSRF. The user and the token are kept under
 * names of their own, so that a sign-on here opens none of the application's other routes, nor one there these.
 */
final class FormsSecurity {
    static final String CSRF_PARAMETER = "_csrf";

    private static final String PASSED = FormsSecurity.class.getName();
    private static final int MAX_BYTES = 1024 * 1024;
    private static final int MAX_PARAMETERS = 1000;
    private static final Map<String, String> HEADERS = Map.of(
            "Content-Security-Policy",
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self';"
                    + " form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
            "X-Content-Type-Options",
            "nosniff",
            "X-Frame-Options",
            "DENY",
            "Referrer-Policy",
            "same-origin",
            "Cache-Control",
            "no-store");

    private final String path;
    private final BiFunction<HttpServletRequest, HttpServletResponse, Visit> visits;
    private final HttpSessionSecurityContextRepository contexts = new HttpSessionSecurityContextRepository();
    private final HstsHeaderWriter hsts = new HstsHeaderWriter();

    FormsSecurity(String path, BiFunction<HttpServletRequest, HttpServletResponse, Visit> visits) {
        this.path = path;
        this.visits = visits;
        contexts.setSpringSecurityContextKey(SignOnPages.SESSION_PREFIX + "v1.user");
    }

    SecurityContextRepository contexts() {
        return contexts;
    }

    SecurityFilterChain chain() {
        HttpSessionCsrfTokenRepository tokens = new HttpSessionCsrfTokenRepository();
        tokens.setParameterName(CSRF_PARAMETER);
        tokens.setSessionAttributeName(SignOnPages.SESSION_PREFIX + "v1.csrf");
        CsrfFilter csrf = new CsrfFilter(tokens);
        csrf.setAccessDeniedHandler((request, response, denial) -> refuseToken(visits.apply(request, response)));

        RequestMatcher routes = request -> request.getServletPath().equals(path);
        Filter screen = (request, response, next) ->
                screen(visits.apply((HttpServletRequest) request, (HttpServletResponse) response), next);
        return new DefaultSecurityFilterChain(routes, screen, new SecurityContextHolderFilter(contexts), csrf);
    }

    static void requirePassed(HttpServletRequest request) {
        if (request.getAttribute(PASSED) == null) {
            throw new IllegalStateException(
                    "A request reached the forms without passing their filter chain. Another chain must have taken it.");
        }
    }

    private void screen(Visit visit, FilterChain next) throws IOException, ServletException {
        HEADERS.forEach(visit.response::setHeader);
        hsts.writeHeaders(visit.request, visit.response);
        try {
            requireReadable(visit.request);
        } catch (Setback setback) {
            visit.showError(setback);
            return;
        }
        visit.request.setAttribute(PASSED, true);
        next.doFilter(visit.request, visit.response);
    }

    private static void requireReadable(HttpServletRequest request) throws IOException {
        if (request.getContentLengthLong() > MAX_BYTES) throw tooLarge();
        request.setCharacterEncoding("UTF-8");
        Map<String, String[]> parameters;
        try {
            parameters = request.getParameterMap();
        } catch (IllegalStateException e) {
            throw Setback.malformed("It is not in UTF-8, or has more than " + MAX_PARAMETERS + " fields or 1 MB.");
        }
        long characters = 0;
        for (Map.Entry<String, String[]> parameter : parameters.entrySet()) {
            if (parameter.getValue().length > 1) {
                throw Setback.malformed("The field " + Names.quoted(parameter.getKey()) + " is repeated.");
            }
            characters += parameter.getKey().length() + parameter.getValue()[0].length();
        }
        if (parameters.size() > MAX_PARAMETERS || characters > MAX_BYTES) throw tooLarge();
    }

    private static Setback tooLarge() {
        return new Setback(
                413,
                "The form is too large",
                "A form holds at most " + MAX_PARAMETERS + " fields and 1 MB. Nothing was run.");
    }

    /** The usual cause is a session that ended while the page stood open. */
    private static void refuseToken(Visit visit) throws IOException {
        if (SignOns.userOf(visit.request).isEmpty() || visit.path().equals(Paths.SIGN_ON)) {
            visit.redirect(
                    (visit.path().equals(Paths.SIGN_OFF) ? Notice.SIGNED_OFF : Notice.EXPIRED).at(Paths.SIGN_ON));
        } else {
            visit.showError(new Setback(
                    403,
                    "The form is out of date",
                    "It comes from an earlier sign-on, or from another site. Nothing was run. Open the task again."));
        }
    }
}
