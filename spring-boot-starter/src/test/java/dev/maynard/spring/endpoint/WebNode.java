package dev.maynard.spring.endpoint;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.spring.fixture.Contexts;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Base64;
import org.springframework.boot.artemis.autoconfigure.ArtemisAutoConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.data.jpa.autoconfigure.DataJpaRepositoriesAutoConfiguration;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A web application on the loopback interface that exposes the endpoint, and a client for it. */
final class WebNode implements AutoCloseable {
    final ConfigurableApplicationContext context;
    private final HttpClient client = HttpClient.newHttpClient();

    @EnableAutoConfiguration(
            exclude = {
                ArtemisAutoConfiguration.class,
                HibernateJpaAutoConfiguration.class,
                DataJpaRepositoriesAutoConfiguration.class
            })
    static class Application {}

    record Answer(int status, String text) {
        JsonNode json() {
            return new JsonMapper().readTree(text);
        }
    }

    WebNode(Path directory, Class<?> beans, String... properties) {
        context = new SpringApplicationBuilder(Application.class, beans)
                .properties(
                        "spring.main.banner-mode=off",
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "management.endpoints.web.exposure.include=health,maynard",
                        "maynard.log.directory=" + directory,
                        "maynard.datasources.ledger.url=" + Contexts.newH2())
                .properties(properties)
                .run();
    }

    /** The login is {@code user:password}, or null for none. */
    Answer get(String login, String path) throws IOException, InterruptedException {
        return send(request(login, path));
    }

    Answer post(String login, String path, String body) throws IOException, InterruptedException {
        return post(login, path, "application/json", body);
    }

    Answer post(String login, String path, String type, String body) throws IOException, InterruptedException {
        return send(request(login, path).header("Content-Type", type).POST(HttpRequest.BodyPublishers.ofString(body)));
    }

    private HttpRequest.Builder request(String login, String path) {
        String port = context.getEnvironment().getProperty("local.server.port");
        HttpRequest.Builder request = HttpRequest.newBuilder(
                        URI.create("http://127.0.0.1:" + port + "/actuator" + path))
                .header("Accept", "application/json");
        return login == null
                ? request
                : request.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8)));
    }

    private Answer send(HttpRequest.Builder request) throws IOException, InterruptedException {
        HttpResponse<String> response = client.send(request.build(), HttpResponse.BodyHandlers.ofString());
        return new Answer(response.statusCode(), response.body());
    }

    @Override
    public void close() {
        context.close();
    }
}
