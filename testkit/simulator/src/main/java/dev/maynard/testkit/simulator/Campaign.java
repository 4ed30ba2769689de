package dev.maynard.testkit.simulator;

import dev.maynard.testkit.simulator.chance.Census;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A range of seeds, run until it ends or one fails. */
final class Campaign {
    private static final int PROGRESS_SEEDS = 50_000;

    private final Subject subject;
    private final long from;
    private final long seeds;
    private final LongConsumer progress;
    private final AtomicLong taken = new AtomicLong();
    private final LongAdder done = new LongAdder();
    private final ConcurrentSkipListMap<Long, String> failures = new ConcurrentSkipListMap<>();

    /** A seed, and the rule that it broke. */
    record Failure(long seed, String violation) {}

    /** How many seeds ran, the lowest that failed, and what happened in them. */
    record Result(long seeds, @Nullable Failure failure, Census census) {}

    Campaign(Subject subject, long from, long seeds, LongConsumer progress) {
        this.subject = subject;
        this.from = from;
        this.seeds = seeds;
        this.progress = progress;
    }

    Result run(int threads) {
        List<CompletableFuture<Census>> workers = new ArrayList<>();
        for (int i = 0; i < threads; i++) {
            workers.add(CompletableFuture.supplyAsync(this::work, task -> new Thread(task, "simulator").start()));
        }
        Census total = new Census();
        for (CompletableFuture<Census> worker : workers) total.add(worker.join());
        Map.Entry<Long, String> first = failures.firstEntry();
        return new Result(done.sum(), first == null ? null : new Failure(first.getKey(), first.getValue()), total);
    }

    private Census work() {
        Census census = new Census();
        while (failures.isEmpty()) {
            long index = taken.getAndIncrement();
            if (index >= seeds) break;
            if (index > 0 && index % PROGRESS_SEEDS == 0) progress.accept(index);
            subject.run(from + index, census, null).ifPresent(violation -> failures.put(from + index, violation));
            done.increment();
        }
        return census;
    }
}
