package dev.maynard.acms.web.internal.pages;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.springframework.security.web.csrf.CsrfToken;

/** One request, and the page or redirect that answers it. */
final class Visit {
    /** A link, as templates see it. */
    record Link(String title, String href) {}

    final HttpServletRequest request;
    final HttpServletResponse response;
    private final Templates templates;
    private final String product;

    Visit(HttpServletRequest request, HttpServletResponse response, Templates templates, String product) {
        this.request = request;
        this.response = response;
        this.templates = templates;
        this.product = product;
    }

    String path() {
        return Objects.requireNonNullElse(request.getPathInfo(), "");
    }

    boolean isPost() {
        return request.getMethod().equals("POST");
    }

    /** Empty if it was not sent. */
    String parameter(String name) {
        return Objects.requireNonNullElse(request.getParameter(name), "");
    }

    String href(String path) {
        return request.getServletContext().getContextPath() + request.getServletPath() + path;
    }

    void redirect(String path) {
        response.setStatus(HttpServletResponse.SC_SEE_OTHER);
        response.setHeader("Location", href(path));
    }

    /** What every template may use. */
    Map<String, Object> model(String title) {
        Map<String, Object> model = bareModel(title);
        model.put("notice", Notice.textOf(request.getParameter(Notice.PARAMETER)));
        return model;
    }

    private Map<String, Object> bareModel(String title) {
        Map<String, Object> model = new HashMap<>();
        model.put("title", title);
        model.put("product", product);
        model.put("base", href(""));
        model.put("failed", false);
        model.put("notice", "");
        model.put("user", "");
        if (request.getAttribute(CsrfToken.class.getName()) instanceof CsrfToken token) {
            model.put("csrf", new Csrf(token));
            SignOns.userOf(request).ifPresent(user -> model.put("user", user));
        }
        return model;
    }

    /** Asked only by a template that has a form, because a token starts a session. */
    record Csrf(CsrfToken token) {
        String name() {
            return token.getParameterName();
        }

        String value() {
            return token.getToken();
        }
    }

    String render(Map<String, Object> model, String... templateNames) {
        return templates.render(model, templateNames);
    }

    void show(String template, Map<String, Object> model) throws IOException {
        model.put("content", render(model, template));
        byte[] page = render(model, "layout").getBytes(UTF_8);
        response.setContentType("text/html;charset=UTF-8");
        response.setContentLength(page.length);
        response.getOutputStream().write(page);
    }

    /** Gives the page that follows the setback's status. */
    void fail(Setback setback, Map<String, Object> model) {
        model.put("failed", true);
        response.setStatus(setback.status);
        if (setback.retryAfter != null) {
            response.setHeader("Retry-After", Long.toString(Math.max(1, setback.retryAfter.toSeconds())));
        }
    }

    void showError(Setback setback) throws IOException {
        Map<String, Object> model = bareModel(setback.title);
        fail(setback, model);
        model.put("status", setback.status);
        model.put("message", setback.getMessage());
        boolean worthRepeating = isPost() && setback.status >= HttpServletResponse.SC_INTERNAL_SERVER_ERROR;
        model.put("advice", worthRepeating ? "Reload this page to send the form again. It will not run twice." : "");
        show("error", model);
    }
}
