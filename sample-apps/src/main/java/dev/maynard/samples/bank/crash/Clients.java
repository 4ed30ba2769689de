package dev.maynard.samples.bank.crash;

import dev.maynard.samples.bank.app.Answer;
import dev.maynard.samples.bank.books.Transfer;
import dev.maynard.samples.bank.crash.Message.Topic;
import dev.maynard.samples.bank.crash.Order.Kind;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.BooleanSupplier;

/**
 * The bank's clients, who outlive its processes and remember what they were told. They believe it, too: a transfer
 * that "was rolled back" is simply sent again, so a wrong answer ends as a duplicate in the history.
 */
final class Clients {
    static final int COUNT = 8;

    private static final Duration TICK = Duration.ofMillis(2);
    private static final Duration PAUSE_AFTER_FAILURE = Duration.ofMillis(25);

    private final Workload workload;
    private final long maxTransfers;
    private final Map<UUID, Order> waiting = new HashMap<>();
    private final Deque<Order> toRepeat = new ArrayDeque<>();
    private final Map<Transfer, Answer> told = new LinkedHashMap<>();
    private long begun;
    private int halted;
    private long resumeAt = System.nanoTime();
    private String lastFailure = "none";

    Clients(Workload workload, long maxTransfers) {
        this.workload = workload;
        this.maxTransfers = maxTransfers;
    }

    /** The final answers so far. */
    Map<Transfer, Answer> told() {
        return Collections.unmodifiableMap(told);
    }

    /** How many transfers have been begun, and have no final answer. */
    int unanswered() {
        return waiting.size() + toRepeat.size();
    }

    /** Keeps the bank busy until the condition holds, and leaves it busy. */
    void workUntil(BankProcess bank, BooleanSupplier done) throws InterruptedException {
        work(bank, maxTransfers, done);
    }

    /** Begins nothing new, and sees every transfer through to a final answer. */
    void finish(BankProcess bank) throws InterruptedException {
        work(bank, begun, () -> unanswered() == 0);
    }

    private void work(BankProcess bank, long limit, BooleanSupplier done) throws InterruptedException {
        long lastProgress = System.nanoTime();
        while (!done.getAsBoolean()) {
            while (waiting.size() < COUNT
                    && System.nanoTime() - resumeAt >= 0
                    && (!toRepeat.isEmpty() || begun < limit)) {
                if (toRepeat.isEmpty()) begin(bank, new Order(Kind.MAKE, workload.next()));
                else send(bank, toRepeat.remove());
            }
            int before = told.size();
            bank.poll(TICK).ifPresent(this::hear);
            if (told.size() > before) lastProgress = System.nanoTime();
            if (System.nanoTime() - lastProgress > BankProcess.PATIENCE.toNanos()) {
                throw new IllegalStateException("The bank has finished no transfer for "
                        + BankProcess.PATIENCE.toSeconds() + " s. Its last error was: " + lastFailure);
            }
        }
    }

    /** Sends an order to halt, and waits until it has. Unless it is to be alone, the other clients carry on. */
    void halt(BankProcess bank, Order order, boolean alone) throws InterruptedException {
        int before = halted;
        begin(bank, order);
        // The last transfer is kept back, in case another order to halt follows.
        work(bank, alone ? begun : maxTransfers - 1, () -> halted > before);
    }

    private void begin(BankProcess bank, Order order) {
        begun++;
        send(bank, order);
    }

    private void send(BankProcess bank, Order order) {
        waiting.put(order.transfer().id(), order);
        bank.send(order.message());
    }

    private void hear(Message message) {
        if (message.topic() == Topic.HALTED) halted++;
        if (message.topic() != Topic.ANSWER) return;
        Order order = Objects.requireNonNull(waiting.remove(UUID.fromString(message.word(0))), "answered twice");
        Answer answer = Answer.valueOf(message.word(1));
        if (order.kind() == Kind.HALT_DECIDED || order.kind() == Kind.HALT_UNDECIDED) {
            throw new IllegalStateException("A transfer that was to halt ended as " + answer + " " + message.word(2));
        }
        switch (answer) {
            case COMMITTED, ALREADY_COMMITTED, OVERDRAFT -> told.put(order.transfer(), answer);
            case ROLLED_BACK, UNKNOWN -> {
                toRepeat.add(answer == Answer.UNKNOWN ? new Order(Kind.MAKE_UNLESS_MADE, order.transfer()) : order);
                lastFailure = message.word(2);
                resumeAt = System.nanoTime() + PAUSE_AFTER_FAILURE.toNanos();
            }
        }
    }

    /** Kills the bank. The clients hear its last answers, and will ask its successor about the rest. */
    void kill(BankProcess bank) throws InterruptedException {
        bank.kill().forEach(this::hear);
        waiting.values().forEach(order -> toRepeat.add(new Order(Kind.MAKE_UNLESS_MADE, order.transfer())));
        waiting.clear();
    }
}
