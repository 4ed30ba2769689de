package dev.maynard.samples.bank.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.maynard.samples.bank.audit.Audit;
import dev.maynard.samples.bank.audit.AuditReport;
import dev.maynard.samples.bank.serve.Terminal.Answer;
import dev.maynard.samples.bank.storage.Premises;
import dev.maynard.samples.bank.storage.Site;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;

/** Clients that send keyed transfers among four accounts until the bank dies. Every other one is an overdraft. */
final class Rush {
    private static final int CLIENTS = 8;
    private static final int[] ACCOUNTS = {901, 902, 1901, 1902};
    private static final Executor OWN_THREAD = client -> new Thread(client).start();

    private record Order(String key, String body, int status) {
        Answer sendTo(Terminal terminal) {
            return terminal.post("transfer", body, Terminal.KEY, key).expect(status);
        }
    }

    private final ConcurrentLinkedQueue<Order> sent = new ConcurrentLinkedQueue<>();
    private final Map<Order, String> told = new ConcurrentHashMap<>();
    private final List<CompletableFuture<Void>> clients = new ArrayList<>();

    Rush(Terminal terminal) {
        long seed = Long.getLong("seed", System.nanoTime());
        System.out.println("Rush: -Dseed=" + seed);
        for (int client = 0; client < CLIENTS; client++) {
            Random random = new Random(seed + client);
            clients.add(CompletableFuture.runAsync(() -> work(terminal, random), OWN_THREAD));
        }
    }

    private void work(Terminal terminal, Random random) {
        while (true) {
            int from = random.nextInt(ACCOUNTS.length);
            int to = (from + random.nextInt(1, ACCOUNTS.length)) % ACCOUNTS.length;
            boolean overdraft = random.nextBoolean();
            Order order = new Order(
                    Long.toHexString(random.nextLong()),
                    "{'from':%s,'to':%s,'amount':%s}"
                            .formatted(ACCOUNTS[from], ACCOUNTS[to], overdraft ? "5000" : "0.25"),
                    overdraft ? 422 : 200);
            sent.add(order);
            try {
                Answer answer = order.sendTo(terminal);
                if (!overdraft) told.put(order, answer.body());
            } catch (CompletionException killed) {
                return;
            }
        }
    }

    void awaitCommits(int count) {
        await().atMost(Duration.ofMinutes(3))
                .until(() -> told.size() >= count || clients.stream().anyMatch(CompletableFuture::isDone));
        clients.forEach(client -> client.getNow(null));
        assertThat(told).hasSizeGreaterThanOrEqualTo(count);
    }

    /** Call it after the kill and before the restart. */
    void awaitEnd() {
        clients.forEach(CompletableFuture::join);
    }

    /** Sends every transfer that could commit again. Those that had been answered must be answered alike. */
    void resend(Terminal terminal) {
        for (Order order : sent) {
            if (order.status() != 200) continue;
            Answer again = order.sendTo(terminal);
            if (told.containsKey(order)) assertThat(again.body()).isEqualTo(told.get(order));
        }
    }

    /** Call it once the bank has stopped. */
    void assertEachIsInTheBooksOnce(Site site, int otherTransfers) throws SQLException {
        try (Premises premises = site.open(Premises.IfAbsent.REFUSE)) {
            AuditReport report = Audit.of(premises);
            assertThat(report.findings().first()).isEmpty();
            assertThat(report.counts().transfers() - otherTransfers)
                    .isEqualTo(
                            sent.stream().filter(order -> order.status() == 200).count());
        }
    }
}
