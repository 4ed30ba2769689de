package dev.maynard.spring.forms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.CookieManager;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.FormElement;

/** A browser without script: it keeps cookies, follows redirects, and sends forms as it finds them. */
final class Terminal {
    final CookieManager cookies = new CookieManager();
    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .cookieHandler(cookies)
            .followRedirects(HttpClient.Redirect.NORMAL)
            .build();
    private final String base;

    record Page(HttpResponse<String> response, Document html) {
        int status() {
            return response.statusCode();
        }

        String url() {
            return response.uri().toString();
        }

        String text(String selector) {
            return html.select(selector).text();
        }

        /** The page's own form, with these fields changed. */
        Form form(String... namesAndValues) {
            return formAt("main form", namesAndValues);
        }

        Form formAt(String selector, String... namesAndValues) {
            FormElement form = (FormElement) html.expectFirst(selector);
            Map<String, String> fields = new LinkedHashMap<>();
            form.formData().forEach(field -> fields.put(field.key(), field.value()));
            for (int i = 0; i < namesAndValues.length; i += 2) fields.put(namesAndValues[i], namesAndValues[i + 1]);
            return new Form(form.absUrl("action"), fields);
        }
    }

    record Form(String url, Map<String, String> fields) {
        String encoded() {
            return fields.entrySet().stream()
                    .map(field ->
                            URLEncoder.encode(field.getKey(), UTF_8) + "=" + URLEncoder.encode(field.getValue(), UTF_8))
                    .collect(joining("&"));
        }
    }

    Terminal(String base) {
        this.base = base;
    }

    Page signOn(String user) {
        return send(open("/sign-on").form("username", user, "password", Branch.PASSWORD));
    }

    /** A whole address, or a path below the forms' own. */
    Page open(String where) {
        return fetch(HttpRequest.newBuilder(URI.create(where.startsWith("/") ? base + where : where)));
    }

    Page send(Form form) {
        return post(form.url(), form.encoded());
    }

    Page post(String url, String body) {
        return fetch(HttpRequest.newBuilder(URI.create(url))
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(body)));
    }

    private Page fetch(HttpRequest.Builder request) {
        try {
            HttpResponse<String> response =
                    client.send(request.header("Accept", "text/html").build(), HttpResponse.BodyHandlers.ofString());
            return new Page(
                    response, Jsoup.parse(response.body(), response.uri().toString()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }
}
