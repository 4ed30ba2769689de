package dev.maynard.acms.web.internal.rest;

import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.List;
import org.springframework.security.web.util.matcher.RequestMatcher;

/**
 * Which requests are the REST agent's. Its filters and its handler all ask this one object, so no spelling of a path
 * can pass the agent's filter chain and then reach one of the application's controllers.
 */
public final class Routes implements RequestMatcher {
    private final String base;

    /** @param base the path below the context, such as {@code /tasks} */
    public Routes(String base) {
        this.base = base;
    }

    @Override
    public boolean matches(HttpServletRequest request) {
        return covers(request.getContextPath(), request.getRequestURI());
    }

    /** Whether a path that starts with the context's path is one of the agent's. */
    public boolean covers(String context, String uri) {
        int end = context.length() + base.length();
        return uri.startsWith(base, context.length())
                && (uri.length() == end || uri.charAt(end) == '/' || uri.charAt(end) == ';');
    }

    String base() {
        return base;
    }

    /** The path's segments below the base, as they were sent. A slash at the end counts for nothing. */
    List<String> segments(HttpServletRequest request) {
        String uri = request.getRequestURI();
        List<String> segments = new ArrayList<>(4);
        for (int from = request.getContextPath().length() + base.length() + 1; from < uri.length(); ) {
            int slash = uri.indexOf('/', from);
            int to = slash < 0 ? uri.length() : slash;
            segments.add(uri.substring(from, to));
            from = to + 1;
        }
        return segments;
    }

    @Override
    public String toString() {
        return base + "/**";
    }
}
