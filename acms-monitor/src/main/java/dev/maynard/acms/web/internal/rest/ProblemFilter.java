package dev.maynard.acms.web.internal.rest;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Stands in front of Spring Security, and gives the form of a {@link Problem} to the errors that others raise on the
 * agent's routes: the firewall, an application's own filter chain, and the server. It leaves other routes alone.
 */
public final class ProblemFilter implements Filter {
    private static final System.Logger LOG = System.getLogger(ProblemFilter.class.getName());

    private final Routes routes;

    public ProblemFilter(Routes routes) {
        this.routes = routes;
    }

    @Override
    public void doFilter(ServletRequest anyRequest, ServletResponse anyResponse, FilterChain chain)
            throws IOException, ServletException {
        HttpServletRequest request = (HttpServletRequest) anyRequest;
        HttpServletResponse response = (HttpServletResponse) anyResponse;
        if (request.getDispatcherType() == DispatcherType.ERROR) {
            if (request.getAttribute(RequestDispatcher.ERROR_REQUEST_URI) instanceof String uri
                    && routes.covers(request.getContextPath(), uri)) {
                Problem.raisedByOthers(response.getStatus()).send(response);
            } else {
                chain.doFilter(request, response);
            }
        } else if (routes.matches(request)) {
            guard(request, response, chain);
        } else {
            chain.doFilter(request, response);
        }
    }

    private static void guard(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException {
        String type = request.getContentType();
        try {
            chain.doFilter(
                    type == null || type.equals(Call.JSON) ? request : new Opaque(request), new NoErrorPage(response));
        } catch (ServletException | RuntimeException e) {
            LOG.log(System.Logger.Level.ERROR, "A request to the REST agent failed.", e);
            Problem.raisedByOthers(500).send(response);
            return;
        }
        if (response.getStatus() >= 400 && response.getContentType() == null) {
            Problem.raisedByOthers(response.getStatus()).send(response);
        }
    }

    /** Keeps Spring from reading a form or an upload, of any size and from anybody, that the agent will refuse. */
    private static final class Opaque extends HttpServletRequestWrapper {
        Opaque(HttpServletRequest request) {
            super(request);
        }

        @Override
        public String getContentType() {
            String type = super.getContentType();
            return type.regionMatches(true, 0, Call.JSON, 0, Call.JSON.length()) ? type : "application/octet-stream";
        }
    }

    private static final class NoErrorPage extends HttpServletResponseWrapper {
        NoErrorPage(HttpServletResponse response) {
            super(response);
        }

        @Override
        public void sendError(int status) throws IOException {
            Problem.raisedByOthers(status).send(this);
        }

        @Override
        public void sendError(int status, @Nullable String message) throws IOException {
            sendError(status);
        }
    }
}
