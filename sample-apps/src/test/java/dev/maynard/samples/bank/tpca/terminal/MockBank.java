package dev.maynard.samples.bank.tpca.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** A bank in memory, which can be given one flaw. */
public final class MockBank implements AutoCloseable {
    public enum Flaw {
        NONE,
        FORGETS_DEPOSITS,
        KEEPS_HALF_AN_ABORTED_TRANSFER,
        LOSES_UPDATES,
        SHOWS_UNCOMMITTED_WORK,
        ANSWERS_FOR_ANOTHER_ACCOUNT,
        IS_BUSY_AT_FIRST,
        HANGS_UP_AT_FIRST,
        NEVER_ANSWERS
    }

    private static final BigDecimal OPENING = new BigDecimal("1000.00");

    private final Flaw flaw;
    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Map<Integer, BigDecimal> balances = new ConcurrentHashMap<>();
    private final Map<String, Integer> arrivals = new ConcurrentHashMap<>();

    public MockBank(Flaw flaw) throws IOException {
        this.flaw = flaw;
        System.setProperty("sun.net.httpserver.nodelay", "true");
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 1000);
        server.createContext("/tasks/bank/", this::serve);
        server.setExecutor(threads);
        server.start();
    }

    public Address address() {
        return new Address(URI.create("http://localhost:" + server.getAddress().getPort()), "secret");
    }

    /** How many times each reference has come. */
    public Map<String, Integer> arrivals() {
        return arrivals;
    }

    private void serve(HttpExchange exchange) throws IOException {
        JsonNode request =
                JsonMapper.shared().readTree(exchange.getRequestBody().readAllBytes());
        switch (exchange.getRequestURI().getPath()) {
            case "/tasks/bank/balance" ->
                answer(
                        exchange,
                        200,
                        "{\"balance\":" + balance(request.get("account").asInt()) + "}");
            case "/tasks/bank/transfer" ->
                overdraw(
                        exchange,
                        request.get("from").asInt(),
                        request.get("amount").decimalValue());
            case "/tasks/bank/debit-credit" -> post(exchange, (ObjectNode) request);
            default -> answer(exchange, 404, "{}");
        }
    }

    private void overdraw(HttpExchange exchange, int account, BigDecimal amount) throws IOException {
        if (flaw == Flaw.KEEPS_HALF_AN_ABORTED_TRANSFER) add(account, amount.negate());
        if (flaw == Flaw.SHOWS_UNCOMMITTED_WORK) {
            add(account, amount.negate());
            dawdle();
            add(account, amount);
        }
        answer(exchange, 422, "{}");
    }

    private void post(HttpExchange exchange, ObjectNode request) throws IOException {
        int account = request.get("account").asInt();
        BigDecimal delta = request.get("delta").decimalValue();
        boolean first = arrivals.merge(request.get("reference").asString(), 1, Integer::sum) == 1;
        if (flaw == Flaw.NEVER_ANSWERS) return;
        if (flaw == Flaw.HANGS_UP_AT_FIRST && first) {
            exchange.close();
        } else if (flaw == Flaw.IS_BUSY_AT_FIRST && first) {
            exchange.getResponseHeaders().add("Retry-After", "1");
            answer(exchange, 503, "{}");
        } else if (account == Integer.MAX_VALUE) {
            answer(exchange, 422, "{}");
        } else {
            request.put("balance", deposit(account, delta));
            if (flaw == Flaw.ANSWERS_FOR_ANOTHER_ACCOUNT) request.put("account", account + 1);
            answer(exchange, 200, request.toString());
        }
    }

    private BigDecimal deposit(int account, BigDecimal delta) {
        BigDecimal sum = balance(account).add(delta);
        if (flaw == Flaw.FORGETS_DEPOSITS) return sum;
        if (flaw != Flaw.LOSES_UPDATES) return add(account, delta);
        dawdle();
        balances.put(account, sum);
        return sum;
    }

    private BigDecimal balance(int account) {
        return balances.getOrDefault(account, OPENING).setScale(2);
    }

    private BigDecimal add(int account, BigDecimal delta) {
        return balances.compute(account, (key, old) -> (old == null ? OPENING : old).add(delta));
    }

    private static void dawdle() {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200));
    }

    private static void answer(HttpExchange exchange, int status, String json) throws IOException {
        byte[] body = json.getBytes(UTF_8);
        exchange.sendResponseHeaders(status, body.length);
        exchange.getResponseBody().write(body);
        exchange.close();
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
