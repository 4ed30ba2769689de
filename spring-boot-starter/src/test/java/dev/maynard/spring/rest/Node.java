package dev.maynard.spring.rest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.spring.fixture.Contexts;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import org.springframework.boot.artemis.autoconfigure.ArtemisAutoConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.data.jpa.autoconfigure.DataJpaRepositoriesAutoConfiguration;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The {@link Till} on the loopback interface, and a client for it. */
final class Node implements AutoCloseable {
    static final JsonMapper JSON = new JsonMapper();

    final ConfigurableApplicationContext context;
    private final int port;
    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    @EnableAutoConfiguration(
            exclude = {
                ArtemisAutoConfiguration.class,
                HibernateJpaAutoConfiguration.class,
                DataJpaRepositoriesAutoConfiguration.class
            })
    static class Program {}

    record Answer(int status, HttpHeaders headers, String text) {
        JsonNode json() {
            return JSON.readTree(text);
        }

        String header(String name) {
            return headers.firstValue(name).orElse(null);
        }

        List<String> faultyFields() {
            return json().path("errors").findValuesAsString("field");
        }

        Answer is(int expected) {
            assertThat(status).as(text).isEqualTo(expected);
            return this;
        }

        Answer isProblem(int expected, String reason) {
            is(expected);
            assertThat(header("Content-Type")).startsWith("application/problem+json");
            assertThat(json().path("status").asInt()).isEqualTo(expected);
            assertThat(json().path("reason").asString()).as(text).isEqualTo(reason);
            assertThat(json().path("detail").asString()).isNotBlank();
            assertThat(text).doesNotContain("Exception", "java.", "springframework");
            return this;
        }
    }

    Node(Path directory, List<Class<?>> beans, String... properties) {
        context = new SpringApplicationBuilder(Program.class, Till.class)
                .sources(beans.toArray(Class<?>[]::new))
                .properties(
                        "spring.main.banner-mode=off",
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "server.shutdown=immediate",
                        "maynard.log.directory=" + directory,
                        "spring.datasource.url=" + Contexts.newH2())
                .properties(properties)
                .run();
        port = context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
    }

    static String base64(String text) {
        return Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
    }

    /** The login is a user with the usual password, or {@code user:password}, or null for none. */
    Answer get(String login, String path, String... headers) {
        return send(login, "GET", path, BodyPublishers.noBody(), headers);
    }

    Answer delete(String login, String path) {
        return send(login, "DELETE", path, BodyPublishers.noBody());
    }

    /** Apostrophes in the body stand for quotes. */
    Answer post(String login, String path, String body, String... headers) {
        return send(request(login, path, headers)
                .header("Content-Type", "application/json")
                .POST(BodyPublishers.ofString(body.replace('\'', '"'))));
    }

    Answer send(String login, String method, String path, BodyPublisher body, String... headers) {
        return send(request(login, path, headers).method(method, body));
    }

    /** For what an HTTP client refuses to send. Returns the whole response. */
    String sendText(String request) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.setSoTimeout(30_000);
            socket.getOutputStream().write(request.getBytes(ISO_8859_1));
            socket.shutdownOutput();
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    private HttpRequest.Builder request(String login, String path, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path));
        if (headers.length > 0) request.headers(headers);
        if (login == null) return request;
        return request.header(
                "Authorization", "Basic " + base64(login.contains(":") ? login : login + ":" + Till.PASSWORD));
    }

    private Answer send(HttpRequest.Builder request) {
        try {
            HttpResponse<String> response = client.send(request.build(), HttpResponse.BodyHandlers.ofString());
            return new Answer(response.statusCode(), response.headers(), response.body());
        } catch (IOException | InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    @Override
    public void close() {
        context.close();
    }
}
