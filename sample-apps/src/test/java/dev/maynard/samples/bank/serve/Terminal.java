package dev.maynard.samples.bank.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import java.util.concurrent.CompletableFuture;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** One user's HTTP client. Bodies are written with single quotes. */
final class Terminal {
    static final String KEY = "Idempotency-Key";

    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .build();

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final URI url;
    private final String authorization;

    record Answer(int status, String body, HttpHeaders headers) {
        JsonNode json() {
            return JSON.readTree(body);
        }

        Answer expect(int expected) {
            assertThat(status).as(body).isEqualTo(expected);
            return this;
        }

        String location() {
            return headers.firstValue("Location").orElseThrow();
        }

        boolean replayed() {
            return headers.firstValue("Idempotent-Replayed").isPresent();
        }
    }

    Terminal(URI url, String user, String password) {
        this.url = url;
        authorization = "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8));
    }

    static Terminal of(String user, ServedBank bank) {
        return new Terminal(bank.url(), user, bank.password());
    }

    /** The path may be a task's bare name. */
    Answer post(String path, String body, String... headers) {
        return begin(path, body, headers).join();
    }

    CompletableFuture<Answer> begin(String path, String body, String... headers) {
        HttpRequest.Builder request = to(path).header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')));
        return send(headers.length == 0 ? request : request.headers(headers));
    }

    Answer get(String path) {
        return send(to(path)).join();
    }

    String balance(int account) {
        return post("balance", "{'account':" + account + "}")
                .expect(200)
                .json()
                .required("balance")
                .decimalValue()
                .setScale(2)
                .toPlainString();
    }

    private HttpRequest.Builder to(String path) {
        return HttpRequest.newBuilder(url.resolve("/tasks/bank/").resolve(path))
                .timeout(Duration.ofMinutes(2))
                .header("Authorization", authorization);
    }

    private CompletableFuture<Answer> send(HttpRequest.Builder request) {
        return http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .thenApply(response -> new Answer(response.statusCode(), response.body(), response.headers()));
    }
}
