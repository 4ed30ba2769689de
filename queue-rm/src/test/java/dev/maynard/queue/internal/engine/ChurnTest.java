package dev.maynard.queue.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.log.internal.store.FateUnknownException;
import dev.maynard.queue.internal.format.BranchName;
import dev.maynard.queue.item.Delivery;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueueException;
import dev.maynard.queue.item.QueueException.Reason;
import dev.maynard.queue.item.QueuedItem;
import dev.maynard.queue.item.QueuedItem.State;
import dev.maynard.queue.operations.QueueSet;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What the simulator's one thread cannot show: transactions, waits and an operator, racing a log that keeps failing. */
@Timeout(120)
class ChurnTest extends EngineStage {
    private static final List<String> QUEUES = List.of("a", "b");
    private static final String SET = "both";
    private static final int TOKENS = 5;
    private static final int MOVES = 4000;

    private final AtomicInteger moves = new AtomicInteger();
    private final AtomicInteger branches = new AtomicInteger();
    private final AtomicInteger faults = new AtomicInteger();

    /** Ends the waits too, since the clock stops when upkeep does. */
    private final Cancellation done = new Cancellation();

    @Test
    void tokensThatGoFromQueueToQueueAreNeverLostOrDoubled() throws Exception {
        long seed = System.nanoTime();
        System.out.println("Seed " + seed);
        limits = new MemoryLimits(1000, 300);
        restart();
        operator.create("errors");
        for (String queue : QUEUES) {
            operator.configure(queue, settings -> settings.withMaxDeliveries(2).withKeepsExpired(true));
        }
        operator.defineSet(SET, QueueSet.of(Map.of("a", 1, "b", 2)));
        List<String> tokens =
                IntStream.range(0, TOKENS).mapToObj(i -> "token " + i).toList();
        for (String token : tokens) engine.putAlone("a", Item.of(token));
        Random chance = new Random(seed);
        tripwire = method -> {
            if ((method.equals("force") || method.startsWith("append")) && chance.nextInt(500) == 0) {
                faults.incrementAndGet();
                throw new FateUnknownException("I/O error", new IOException());
            }
        };

        List<Consumer<Random>> roles = new ArrayList<>(List.of(this::operate, random -> keepUp()));
        for (int i = 0; i < TOKENS + 1; i++) roles.add(this::move);
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            CompletableFuture.allOf(roles.stream()
                            .map(role -> repeat(role, new Random(chance.nextLong())))
                            .map(loop -> CompletableFuture.runAsync(loop, threads))
                            .toArray(CompletableFuture[]::new))
                    .get();
        } finally {
            done.cancel();
            threads.shutdown();
        }

        tripwire = method -> {};
        keepUp();
        assertThat(faults).hasPositiveValue();
        assertHolds(tokens);
        restart();
        assertHolds(tokens);
    }

    private void assertHolds(List<String> tokens) {
        List<QueuedItem> all = new ArrayList<>(items(SET));
        all.addAll(items("errors"));
        assertThat(all).extracting(QueuedItem::text).containsExactlyInAnyOrderElementsOf(tokens);
        assertThat(all).extracting(QueuedItem::state).doesNotContain(State.TAKEN);
        assertThat(engine.preparedBranches()).isEmpty();
    }

    private Runnable repeat(Consumer<Random> step, Random random) {
        return () -> {
            try {
                while (!done.isCancelled() && moves.get() < MOVES) {
                    try {
                        step.accept(random);
                    } catch (QueueException refused) {
                        pause();
                    }
                }
            } finally {
                done.cancel();
            }
        };
    }

    private void move(Random random) {
        UnitOfWork unit = engine.begin();
        try {
            String from = random.nextBoolean() ? SET : anyQueue(random);
            Delivery token = unit.take(from, Selection.BY_PRIORITY, Duration.ofMillis(2), done)
                    .orElse(null);
            if (token == null) return;
            if (random.nextInt(20) == 0) token.reject("no");
            else unit.put(anyQueue(random), successor(token, random));
            if (random.nextInt(8) == 0) token.excuse();
            int ending = random.nextInt(5);
            if (ending < 2) unit.commit();
            else if (ending < 4) twoPhases(unit, random.nextInt(4) > 0);
            moves.incrementAndGet();
        } finally {
            unit.rollback();
        }
    }

    private static Item successor(Delivery token, Random random) {
        return Item.of(token.text())
                .withHeader("padding", "x".repeat(random.nextInt(500)))
                .withTimeToLive(Duration.ofSeconds(1 + random.nextInt(10)));
    }

    /** As a coordinator would, it repeats the verdict until it has an answer. */
    private void twoPhases(UnitOfWork unit, boolean commit) {
        byte[] id = ByteBuffer.allocate(4).putInt(branches.incrementAndGet()).array();
        BranchName branch = new BranchName(1, id, new byte[0]);
        boolean voted = false;
        try {
            voted = unit.prepare(branch);
        } catch (QueueException e) {
            if (e.reason() != Reason.OUTCOME_UNKNOWN) throw e;
        }
        for (boolean first = true; ; first = false) {
            try {
                boolean found = engine.finish(branch, voted && commit);
                if (voted && first) assertThat(found).as("%s voted yes", branch).isTrue();
                return;
            } catch (QueueException e) {
                keepUp();
            }
        }
    }

    private void operate(Random random) {
        String queue = anyQueue(random);
        switch (random.nextInt(5)) {
            case 0 -> operator.redirect("a", "b");
            case 1 -> operator.endRedirect("a");
            case 2 -> items(queue).stream().limit(1).forEach(item -> operator.hold(queue, item.id()));
            case 3 -> items(queue).forEach(item -> operator.release(queue, item.id()));
            default -> operator.moveBack("errors");
        }
    }

    private void keepUp() {
        pass(1000);
        engine.maintain();
        pause();
    }

    private static String anyQueue(Random random) {
        return QUEUES.get(random.nextInt(QUEUES.size()));
    }

    private static void pause() {
        LockSupport.parkNanos(1_000_000);
    }
}
