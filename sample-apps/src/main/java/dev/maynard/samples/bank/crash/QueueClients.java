package dev.maynard.samples.bank.crash;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Base64;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import tools.jackson.databind.json.JsonMapper;

/**
 * HTTP clients that queue transfers and follow each to its end. Whatever gets no answer they send again, under the same
 * key. Each stays only so far ahead of the bank, so that transfers are being queued and run at the same time.
 */
final class QueueClients implements AutoCloseable {
    private static final int CLIENTS = 8;
    private static final int MAX_UNFINISHED_EACH = 20;

    /** One in so many is sent again although it is done, as by a client that had lost its own notes. */
    private static final int REPEAT_ONE_IN = 10;

    private static final long PAUSE_MILLIS = 50;
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final ExecutorService threads = Executors.newFixedThreadPool(CLIENTS);
    private final URI bank;
    private final String authorization;
    private final Queue<QueuedOrder> unsent;
    private final Semaphore allowance = new Semaphore(0);
    private final Map<QueuedOrder, String> locations = new ConcurrentHashMap<>();
    private final Set<QueuedOrder> done = ConcurrentHashMap.newKeySet();
    private final Queue<String> complaints = new ConcurrentLinkedQueue<>();
    private final AtomicInteger resent = new AtomicInteger();
    private final AtomicInteger working = new AtomicInteger();
    private volatile boolean bankIsDown;

    QueueClients(URI bank, String password, List<QueuedOrder> orders) {
        this.bank = bank;
        this.authorization = "Basic " + Base64.getEncoder().encodeToString(("teller:" + password).getBytes(UTF_8));
        this.unsent = new ConcurrentLinkedQueue<>(orders);
    }

    void start() {
        working.set(CLIENTS);
        for (int client = 0; client < CLIENTS; client++) threads.execute(this::work);
    }

    /** Lets so many more transfers be sent. */
    void allow(int transfers) {
        allowance.release(transfers);
    }

    /** Holds the retries back meanwhile: a call to a closed local port can connect to itself, and so take the port. */
    void bankIsDown(boolean down) {
        bankIsDown = down;
    }

    Set<QueuedOrder> accepted() {
        return locations.keySet();
    }

    Set<QueuedOrder> done() {
        return done;
    }

    /** Answers that a sound bank would not give. */
    List<String> complaints() {
        return List.copyOf(complaints);
    }

    int resent() {
        return resent.get();
    }

    boolean haveFinished() {
        return working.get() == 0;
    }

    private void work() {
        Deque<QueuedOrder> unfinished = new ArrayDeque<>();
        try {
            while (!unsent.isEmpty() || !unfinished.isEmpty()) {
                QueuedOrder next =
                        unfinished.size() < MAX_UNFINISHED_EACH && allowance.tryAcquire() ? unsent.poll() : null;
                if (next != null) {
                    if (submit(next)) unfinished.add(next);
                } else if (!unfinished.isEmpty() && hasEnded(unfinished.element())) {
                    unfinished.remove();
                } else {
                    Thread.sleep(PAUSE_MILLIS);
                }
            }
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        } catch (RuntimeException e) {
            complaints.add("A client failed: " + e);
        } finally {
            working.decrementAndGet();
        }
    }

    private boolean submit(QueuedOrder order) throws InterruptedException {
        HttpResponse<String> answer = insist(to("/tasks/bank/transfer")
                .header("Content-Type", "application/json")
                .header("Prefer", "respond-async")
                .header("Idempotency-Key", order.key())
                .POST(HttpRequest.BodyPublishers.ofString(order.json()))
                .build());
        String location = answer.headers().firstValue("Location").orElse("");
        boolean sound =
                answer.statusCode() == 202 && location.equals(locations.computeIfAbsent(order, first -> location));
        if (!sound) complain(order, answer);
        return sound;
    }

    private boolean hasEnded(QueuedOrder order) throws InterruptedException {
        HttpResponse<String> answer =
                insist(to(locations.getOrDefault(order, "")).build());
        String state = JsonMapper.shared().readTree(answer.body()).path("state").asString("");
        if (state.equals("queued") || state.equals("running")) return false;
        if (!state.equals("done")) {
            complain(order, answer);
            return true;
        }
        done.add(order);
        if (order.from() % REPEAT_ONE_IN == 0) submit(order);
        return true;
    }

    private HttpResponse<String> insist(HttpRequest request) throws InterruptedException {
        while (true) {
            while (bankIsDown) Thread.sleep(PAUSE_MILLIS);
            try {
                HttpResponse<String> answer = http.send(request, HttpResponse.BodyHandlers.ofString());
                int status = answer.statusCode();
                if (status < 500 && status != 409 && status != 429) return answer;
            } catch (IOException killed) {
                // It may or may not have arrived, which is what the key is for.
            }
            if (request.method().equals("POST")) resent.incrementAndGet();
            Thread.sleep(PAUSE_MILLIS);
        }
    }

    private HttpRequest.Builder to(String path) {
        return HttpRequest.newBuilder(bank.resolve(path)).timeout(PATIENCE).header("Authorization", authorization);
    }

    private void complain(QueuedOrder order, HttpResponse<String> answer) {
        complaints.add(order.json() + " was answered with " + answer.statusCode() + " " + answer.body());
    }

    @Override
    public void close() {
        threads.shutdownNow();
        try {
            threads.awaitTermination(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
