package dev.maynard.cli.internal.node;

import dev.maynard.cli.internal.terminal.Failure;
import dev.maynard.cli.internal.terminal.Failure.Kind;
import dev.maynard.dtm.internal.branch.Failures;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLException;

/** Requests to a running node's Actuator endpoint, each within a limit of time and size. */
public final class Endpoint {
    /** A full backlog of 100,000 two-branch transactions takes about half of this. */
    private static final int MAX_ANSWER_MEBIBYTES = 128;

    private static final int MAX_MESSAGE_LENGTH = 2000;

    private final EndpointAddress address;
    private final Credentials credentials;
    private final Duration timeLimit;
    private final EndpointJson json = new EndpointJson();

    // A redirect would carry the credentials, and perhaps an order, to an address that the operator never named.
    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NEVER)
            .build();

    public Endpoint(EndpointAddress address, Credentials credentials, Duration timeLimit) {
        this.address = address;
        this.credentials = credentials;
        this.timeLimit = timeLimit;
    }

    public <T extends Record> T get(String path, Class<T> answer) {
        return exchange(request(path).GET().build(), answer);
    }

    /** Gets a page that every node has. */
    public <T extends Record> T fixedPage(String path, Class<T> type) {
        try {
            return get(path, type);
        } catch (Failure e) {
            if (e.kind() != Kind.NOT_FOUND) throw e;
            throw new Failure(
                    Kind.USAGE,
                    e.getMessage() + " No Maynard endpoint is there. Check the port and path, and that"
                            + " management.endpoints.web.exposure.include names " + address.id() + ".",
                    e);
        }
    }

    /**
     * Sends an order once. If no clear answer comes, it may have been recorded all the same.
     *
     * @param whereToLook the command that shows whether it was
     */
    public <T extends Record> T post(String path, Object order, Class<T> answer, String whereToLook) {
        HttpRequest request = request(path)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofByteArray(json.write(order)))
                .build();
        try {
            return exchange(request, answer);
        } catch (Failure e) {
            if (e.kind() != Kind.UNAVAILABLE) throw e;
            throw new Failure(
                    Kind.UNCONFIRMED,
                    e.getMessage() + " The order may have been recorded all the same: see '" + whereToLook + "'.",
                    e);
        }
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(address + path))
                .header("Accept", "application/json")
                .header("Authorization", credentials.header());
    }

    private <T extends Record> T exchange(HttpRequest request, Class<T> answer) {
        HttpResponse<byte[]> response = send(request);
        if (response.statusCode() != 200) throw refusal(response);
        try {
            return json.read(response.body(), answer);
        } catch (IOException e) {
            throw new Failure(
                    Kind.UNAVAILABLE,
                    "The answer from " + address + " cannot be read: " + e.getMessage() + ". Check that --url leads"
                            + " to a Maynard node, and that this command is as new as the node.",
                    e);
        }
    }

    private HttpResponse<byte[]> send(HttpRequest request) {
        // A request's own timeout ends with the headers, and would let a stalled body hang the command.
        CompletableFuture<HttpResponse<byte[]>> pending =
                client.sendAsync(request, head -> new BoundedBody(MAX_ANSWER_MEBIBYTES));
        try {
            return pending.get(timeLimit.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            throw noAnswer("it took over " + timeLimit.toSeconds() + " s. --timeout allows longer.", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw noAnswer("the command was interrupted.", e);
        } catch (ExecutionException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            if (cause instanceof ConnectException) {
                throw noAnswer("cannot connect. Check the host and port; for a stopped node, use --log.", e);
            }
            String advice = cause instanceof SSLException
                    ? " Check that the port speaks TLS. JAVA_OPTS=-Djavax.net.ssl.trustStore=FILE trusts a private CA."
                    : "";
            throw noAnswer(credentials.hideIn(Failures.sentence(cause)) + advice, e);
        } finally {
            pending.cancel(true);
        }
    }

    private Failure noAnswer(String why, Exception cause) {
        return new Failure(Kind.UNAVAILABLE, "No usable answer from " + address + ": " + why, cause);
    }

    private Failure refusal(HttpResponse<byte[]> response) {
        int status = response.statusCode();
        String said = credentials.hideIn(Objects.requireNonNullElse(json.messageIn(response.body()), ""));
        if (said.length() > MAX_MESSAGE_LENGTH) said = said.substring(0, MAX_MESSAGE_LENGTH) + "...";
        String answered = address + " answered " + status + ". ";
        if (status / 100 == 3) {
            return new Failure(
                    Kind.USAGE,
                    answered + "This command follows no redirects. Give --url the final address; if that is a login"
                            + " page, check the credentials, and that the application takes them on this path.");
        }
        String told = said.isEmpty() ? answered.strip() : answered + said;
        return switch (status) {
            case 400 -> new Failure(Kind.USAGE, told);
            case 401 -> new Failure(Kind.DENIED, said.isEmpty() ? answered + "Check the password or token." : told);
            case 403 ->
                new Failure(
                        Kind.DENIED,
                        said.isEmpty() ? answered + "The user needs the role in maynard.operator-role." : told);
            case 404 -> new Failure(Kind.NOT_FOUND, told);
            case 409 -> new Failure(Kind.REFUSED, said.isEmpty() ? told : said);
            default -> new Failure(Kind.UNAVAILABLE, told);
        };
    }
}
