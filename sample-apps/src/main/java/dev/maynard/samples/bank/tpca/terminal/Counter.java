package dev.maynard.samples.bank.tpca.terminal;

import dev.maynard.samples.bank.console.Text;
import java.math.BigDecimal;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** One terminal for requests that are not timed. */
public final class Counter {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final Duration CONNECT_PATIENCE = Duration.ofSeconds(10);
    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .build();

    private final Address bank;
    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(CONNECT_PATIENCE)
            .build();

    /** What came back. A body that is not JSON is an empty object. */
    public record Reply(int status, JsonNode body) {
        /** The balance in a reply to a task that should have committed. */
        public BigDecimal balance() {
            if (status == 200 && body.path("balance").isNumber())
                return body.get("balance").decimalValue();
            throw new IllegalStateException("the bank gave no balance, but " + this);
        }

        @Override
        public String toString() {
            String detail = body.path("detail").asString("");
            return "status " + status + (detail.isEmpty() ? "" : " (" + Text.oneLine(detail) + ")");
        }
    }

    public Counter(Address bank) {
        this.bank = bank;
    }

    /** Runs one of the bank's tasks as a teller. */
    public CompletableFuture<Reply> submit(String task, String json) {
        return send(HttpRequest.newBuilder(bank.task(task))
                .header("Authorization", bank.credentials("teller"))
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(json)));
    }

    public CompletableFuture<Reply> post(Slip slip) {
        return submit("debit-credit", slip.json());
    }

    public BigDecimal balance(int account) {
        return submit("balance", "{\"account\":" + account + "}").join().balance();
    }

    /** What the monitor tells its operator. */
    public CompletableFuture<Reply> monitor() {
        return send(HttpRequest.newBuilder(URI.create(bank.url() + "/actuator/monitor"))
                .header("Authorization", bank.credentials("operator")));
    }

    private CompletableFuture<Reply> send(HttpRequest.Builder request) {
        return client.sendAsync(
                        request.header("Accept", "application/json")
                                .timeout(PATIENCE)
                                .build(),
                        HttpResponse.BodyHandlers.ofByteArray())
                .thenApply(response -> new Reply(response.statusCode(), parse(response.body())));
    }

    private static JsonNode parse(byte[] body) {
        try {
            return JSON.readTree(body);
        } catch (JacksonException e) {
            return JSON.createObjectNode();
        }
    }
}
