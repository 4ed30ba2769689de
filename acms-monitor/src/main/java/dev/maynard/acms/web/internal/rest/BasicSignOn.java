package dev.maynard.acms.web.internal.rest;

import dev.maynard.acms.web.internal.signon.Doorkeeper;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;

/** The whole of the REST agent's filter chain. It lets in HTTP Basic alone, and neither reads nor makes a session. */
public final class BasicSignOn implements Filter {
    private static final String SCHEME = "Basic ";

    private final Doorkeeper doorkeeper;

    public BasicSignOn(Doorkeeper doorkeeper) {
        this.doorkeeper = doorkeeper;
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        SecurityContext context = SecurityContextHolder.createEmptyContext();
        try {
            context.setAuthentication(signOn((HttpServletRequest) request));
        } catch (Problem problem) {
            HttpServletResponse refusal = (HttpServletResponse) response;
            if (problem.status() == 401) {
                refusal.setHeader("WWW-Authenticate", SCHEME + "realm=\"Maynard\", charset=\"UTF-8\"");
            }
            problem.send(refusal);
            return;
        }
        SecurityContextHolder.setContext(context);
        try {
            chain.doFilter(request, response);
        } finally {
            SecurityContextHolder.clearContext();
        }
    }

    private Authentication signOn(HttpServletRequest request) {
        String header = RequestHeaders.single(request, "Authorization");
        if (header == null || !header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
            throw Problem.of(401, "Send a user name and a password, with HTTP Basic.");
        }
        String pair =
                RequestHeaders.fromBase64(header.substring(SCHEME.length()).strip());
        int colon = pair == null ? -1 : pair.indexOf(':');
        if (pair == null || colon < 0) {
            throw Problem.of(401, "The header Authorization must hold name:password, in Base64.");
        }
        try {
            return doorkeeper.recognize(pair.substring(0, colon), pair.substring(colon + 1), request);
        } catch (AuthenticationException e) {
            throw Problem.ofPassword(e, Problem.of(401, String.valueOf(e.getMessage())));
        }
    }
}
