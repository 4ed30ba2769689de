package dev.maynard.spring.endpoint;

import jakarta.servlet.http.HttpServletRequest;
import java.util.Locale;
import org.springframework.boot.security.autoconfigure.actuate.web.servlet.EndpointRequest;
import org.springframework.security.web.util.matcher.RequestMatcher;

/**
 * The requests to the endpoint that need no CSRF token, which a command has no way to get. A browser sends remembered
 * Basic credentials with another site's form, but sends JSON across sites only where CORS allows it. A caller known
 * only by a session cookie still needs the token.
 */
final class CommandLineRequests implements RequestMatcher {
    private final RequestMatcher endpoint;

    CommandLineRequests(Class<?> endpointType) {
        endpoint = EndpointRequest.to(endpointType);
    }

    @Override
    public boolean matches(HttpServletRequest request) {
        String type = request.getContentType();
        return type != null
                && type.toLowerCase(Locale.ROOT).startsWith("application/json")
                && request.getHeader("Authorization") != null
                && endpoint.matches(request);
    }
}
