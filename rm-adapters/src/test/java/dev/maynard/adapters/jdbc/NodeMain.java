package dev.maynard.adapters.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.dtm.operations.HostingReport;
import dev.maynard.dtm.operations.ServiceReport;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;

/** The far end of a {@link NodeProcess}. It takes one order from each line of its input, with tabs between the words. */
final class NodeMain {
    private static final ThreadLocal<Tap.Listener> TRANSACTION = new ThreadLocal<>();

    private volatile CountDownLatch resumed = new CountDownLatch(1);
    private volatile boolean stallsRecovery;
    private Node node;

    private NodeMain() {}

    public static void main(String[] arguments) throws IOException {
        NodeMain main = new NodeMain();
        BufferedReader orders = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        try {
            for (String line = orders.readLine(); line != null; line = orders.readLine())
                main.obey(line.split("\t", -1));
        } catch (RuntimeException e) {
            e.printStackTrace(System.out);
        }
        Runtime.getRuntime().halt(1);
    }

    private void obey(String[] words) {
        switch (words[0]) {
            case "load-driver" -> System.out.println("loaded " + new TestDatabase(words[1]).column("select 1"));
            case "start" -> start(words);
            case "commit" ->
                new Thread(() -> commit(Integer.parseInt(words[1]), Integer.parseInt(words[2]), words[3])).start();
            case "resume" -> resume();
            case "stall-recovery" -> stallsRecovery = true;
            case "status" -> status();
            case "stop" -> node.close();
            default -> throw new IllegalArgumentException(words[0]);
        }
    }

    private void start(String[] words) {
        node = new Node(
                words[1],
                Duration.parse(words[2]),
                new Node.Places(new TestDatabase(words[3]), new TestDatabase(words[4]), new TestDatabase(words[5])));
        node.tap.listener = event -> {
            if (TRANSACTION.get() != null) TRANSACTION.get().on(event);
            else if (stallsRecovery && event.equals("before commit")) pause("recovery paused");
        };
    }

    private void commit(int id, int width, String steps) {
        Map<String, Integer> seen = new HashMap<>();
        TRANSACTION.set(event -> {
            String step = event + " " + seen.merge(event, 1, Integer::sum);
            if (List.of(steps.split(",", -1)).contains(step)) pause("row " + id + " paused " + step);
        });
        System.out.println("row " + id + " ended: " + node.commit(id, width));
    }

    private void pause(String what) throws InterruptedException {
        CountDownLatch next = resumed;
        System.out.println(what);
        next.await();
    }

    private void resume() {
        CountDownLatch held = resumed;
        resumed = new CountDownLatch(1);
        held.countDown();
    }

    private void status() {
        ServiceReport service = node.report();
        HostingReport hosting = node.hosting();
        System.out.println("status " + service.log().id() + " " + hosting.nodes() + " " + hosting.takeovers() + " "
                + hosting.fenced() + " " + service.inDoubt() + " " + service.heuristic());
    }
}
