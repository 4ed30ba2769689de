package dev.maynard.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** A server on the loopback interface, for the answers that a real node would never give. */
final class StandIn implements AutoCloseable {
    static final String TOKEN = "t0ken-hunter2";

    final List<String> requests = new CopyOnWriteArrayList<>();
    private final Map<String, HttpHandler> handlers = new ConcurrentHashMap<>();
    private final HttpServer server;

    StandIn() {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.createContext("/", exchange -> {
            String path = exchange.getRequestURI().getPath().replace("/actuator/maynard", "");
            String request = (exchange.getRequestMethod() + " " + path).strip();
            requests.add(request);
            handlers.getOrDefault(request, unknown -> reply(unknown, 404, "")).handle(exchange);
        });
        server.start();
    }

    /** The request is a method, and then any path below the endpoint's. */
    void on(String request, HttpHandler handler) {
        handlers.put(request, handler);
    }

    void on(String request, int status, String body) {
        on(request, exchange -> reply(exchange, status, body));
    }

    static void reply(HttpExchange exchange, int status, String body) throws IOException {
        try (exchange) {
            exchange.sendResponseHeaders(status, 0);
            exchange.getResponseBody().write(body.getBytes(UTF_8));
        }
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    Operator operator() {
        return new Operator("--url", url()).with("MAYNARD_TOKEN", TOKEN);
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
