package dev.maynard.samples.bank.nodes;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** The clients. Each sends one payment at a time, and until it has an answer sends it to the next node, with the same key. */
final class Payers implements AutoCloseable {
    static final int COUNT = 12;

    private static final Duration PATIENCE = Duration.ofSeconds(2);
    private static final Duration PAUSE = Duration.ofMillis(50);

    private final List<BankNode> nodes;
    private final long seed;
    private final ExecutorService threads = Executors.newFixedThreadPool(COUNT);
    private final List<Future<?>> clients = new ArrayList<>();
    private final AtomicLong numbers = new AtomicLong();
    private final AtomicLong retried = new AtomicLong();
    private final Map<Payment, Reply> told = new ConcurrentHashMap<>();
    private final Queue<Instant> answerTimes = new ConcurrentLinkedQueue<>();
    private volatile boolean finishing;

    Payers(List<BankNode> nodes, long seed) {
        this.nodes = nodes;
        this.seed = seed;
    }

    void start() {
        for (int i = 0; i < COUNT; i++) {
            int first = i % nodes.size();
            clients.add(threads.submit(() -> {
                for (int node = first; !finishing; ) node = insist(next(), node);
                return null;
            }));
        }
    }

    private Payment next() {
        Payment payment = Payment.numbered(numbers.incrementAndGet(), seed);
        told.put(payment, Reply.NONE);
        return payment;
    }

    /** Returns the node that answered, with which the client stays. */
    private int insist(Payment payment, int first) throws InterruptedException {
        for (int attempt = 0; ; attempt++) {
            int node = (first + attempt) % nodes.size();
            if (attempt == 1) retried.incrementAndGet();
            if (attempt(payment, nodes.get(node), PATIENCE) != Reply.NONE) return node;
            Thread.sleep(PAUSE.toMillis());
        }
    }

    private Reply attempt(Payment payment, BankNode node, Duration patience) throws InterruptedException {
        Reply reply = node.pay(payment, patience);
        told.put(payment, reply);
        if (reply != Reply.NONE) answerTimes.add(Instant.now());
        return reply;
    }

    /** Sends a new payment to this node alone. Returns whether it committed there within the limit. */
    boolean payAt(BankNode node, Duration limit) throws InterruptedException {
        Instant end = Instant.now().plus(limit);
        Payment payment = next();
        while (Instant.now().isBefore(end)) {
            Reply reply = attempt(payment, node, limit);
            if (reply == Reply.REFUSED) payment = next();
            else if (reply != Reply.NONE) return true;
            Thread.sleep(PAUSE.toMillis());
        }
        return false;
    }

    /** Throws what has stopped a client, if anything has. */
    int answered() throws InterruptedException {
        for (Future<?> client : clients) {
            try {
                if (client.isDone()) client.get();
            } catch (ExecutionException e) {
                throw new IllegalStateException("A client failed", e.getCause());
            }
        }
        return answerTimes.size();
    }

    /** Begins no more payments, and waits for the answers to those under way. */
    void finish(Duration limit) throws InterruptedException {
        finishing = true;
        threads.shutdown();
        threads.awaitTermination(limit.toMillis(), TimeUnit.MILLISECONDS);
        answered();
    }

    /** Each payment's last reply. */
    Map<Payment, Reply> told() {
        return Map.copyOf(told);
    }

    /** How many payments went to more than one node. */
    long retried() {
        return retried.get();
    }

    /** The longest time, since a moment, in which no client got an answer. */
    Duration longestStall(Instant since) {
        Duration longest = Duration.ZERO;
        Instant last = since;
        for (Instant answer :
                answerTimes.stream().filter(since::isBefore).sorted().toList()) {
            Duration gap = Duration.between(last, answer);
            if (gap.compareTo(longest) > 0) longest = gap;
            last = answer;
        }
        return longest;
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
