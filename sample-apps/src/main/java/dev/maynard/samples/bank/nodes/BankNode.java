package dev.maynard.samples.bank.nodes;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.samples.bank.serve.ServedBank;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.Base64;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** One {@code bank serve} process, as its tellers and its operator reach it. */
record BankNode(String name, ServedBank bank, HttpClient http) {
    private static final Duration OPERATOR_PATIENCE = Duration.ofMinutes(1);

    Reply pay(Payment payment, Duration patience) throws InterruptedException {
        HttpRequest request = as("teller", "/tasks/bank/transfer", patience)
                .header("Content-Type", "application/json")
                .header("Idempotency-Key", payment.key())
                .POST(HttpRequest.BodyPublishers.ofString(payment.json()))
                .build();
        HttpResponse<String> response;
        try {
            response = http.send(request, BodyHandlers.ofString());
        } catch (IOException e) {
            return Reply.NONE;
        }
        int status = response.statusCode();
        if (status == 200) {
            return response.headers().firstValue("Idempotent-Replayed").isPresent() ? Reply.REPLAYED : Reply.COMMITTED;
        }
        if (status == 409 || status >= 500) return Reply.NONE;
        if (status == 422 && json(response).path("reason").asString().equals("refused")) return Reply.REFUSED;
        throw unexpected(response);
    }

    /** The overview of the node's {@code maynard} endpoint. */
    JsonNode overview() throws IOException, InterruptedException {
        HttpResponse<String> response =
                http.send(as("operator", "/actuator/maynard", OPERATOR_PATIENCE).build(), BodyHandlers.ofString());
        if (response.statusCode() != 200) throw unexpected(response);
        return json(response);
    }

    /** The id of its present log. */
    String log() throws IOException, InterruptedException {
        return overview().requiredAt("/service/log/id").asString();
    }

    private HttpRequest.Builder as(String user, String path, Duration patience) {
        String credentials = Base64.getEncoder().encodeToString((user + ":" + bank.password()).getBytes(UTF_8));
        return HttpRequest.newBuilder(bank.url().resolve(path))
                .timeout(patience)
                .header("Authorization", "Basic " + credentials);
    }

    private static JsonNode json(HttpResponse<String> response) {
        return JsonMapper.shared().readTree(response.body());
    }

    private IllegalStateException unexpected(HttpResponse<String> response) {
        return new IllegalStateException(name + " answered " + response.statusCode() + ": " + response.body());
    }
}
