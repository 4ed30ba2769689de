package dev.maynard.benchmarks.backlog;

import dev.maynard.benchmarks.backlog.BacklogMain.Action;
import dev.maynard.benchmarks.backlog.BacklogReport.Row;
import dev.maynard.benchmarks.jvm.Benchmark;
import dev.maynard.benchmarks.jvm.Figures;
import dev.maynard.benchmarks.jvm.Report;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code bin/bench backlog}. */
@Command(
        name = "backlog",
        description = {
            "A million queued items of 1 KB in a 256 MB heap: reopening after a kill, speed beside an empty queue,"
                    + " and the space left when all but the oldest have gone. It needs 1.5 GB of disk.",
            "Fails if the heap runs out, an item is lost, or the space does not come back."
        })
public final class BacklogBenchmark extends Benchmark {
    private static final List<Integer> THREADS = List.of(1, 16);
    private static final Duration SPACE_WAIT = Duration.ofSeconds(30);

    @Option(names = "--items", paramLabel = "N", description = "Default: a million, or 200,000 with --quick.")
    @Nullable
    Integer chosenItems;

    @Option(
            names = "--rounds",
            paramLabel = "N",
            description = "Timed turns for each queue. Default: 9, or 3 with --quick.")
    @Nullable
    Integer chosenRounds;

    @Override
    protected Report run(Path scratch) throws InterruptedException {
        int items = Objects.requireNonNullElse(chosenItems, quick ? 200_000 : 1_000_000);
        int rounds = Objects.requireNonNullElse(chosenRounds, quick ? 3 : 9);
        requireBetween("--items", items, 100, 100_000_000);
        requireBetween("--rounds", rounds, 1, 1000);
        List<String> options = jvmOptions("-Xmx256m", "-XX:+ExitOnOutOfMemoryError");
        Path log = scratch.resolve("deep");
        progress("putting " + items + " items");
        try (Depot filling = new Depot(log, options)) {
            filling.ask(Action.FILL, items, 1);
        }
        progress("reopening after a kill");
        try (Depot deep = new Depot(log, options);
                Depot empty = new Depot(scratch.resolve("empty"), options)) {
            long reopened = deep.ask(Action.DEPTH);
            long heap = deep.ask(Action.HEAP);
            long fullBytes = deep.diskBytes();
            List<Row> rows = new ArrayList<>();
            for (int threads : THREADS) {
                progress("timing " + threads + (threads == 1 ? " thread" : " threads"));
                rows.addAll(race(deep, empty, threads, Math.min(items / 10, threads == 1 ? 3000 : 20_000), rounds));
            }
            progress("taking all but the oldest");
            long drained = deep.ask(Action.DRAIN);
            long start = System.nanoTime();
            while (deep.diskBytes() > BacklogReport.DRAINED_BOUND && System.nanoTime() - start < SPACE_WAIT.toNanos()) {
                Thread.sleep(100);
            }
            List<String> failures = new ArrayList<>();
            if (reopened != items) failures.add("Of " + items + " items, " + reopened + " were there after the kill.");
            if (drained != items - 1 || deep.ask(Action.DEPTH) != 1) {
                failures.add("Of " + (items - 1) + " items, " + drained + " came back sound, or the held one is gone.");
            }
            return BacklogReport.of(items, heap, deep.openSeconds(), rows, fullBytes, deep.diskBytes(), failures);
        }
    }

    /** The two queues take turns, since a disk's speed drifts. The first turns only warm them up. */
    private static List<Row> race(Depot deep, Depot empty, int threads, int lap, int rounds) {
        Map<Action, List<Double>> deepRates = new EnumMap<>(Action.class);
        Map<Action, List<Double>> emptyRates = new EnumMap<>(Action.class);
        List<Action> actions = List.of(Action.PUT, Action.TAKE);
        for (int round = -Math.min(2, rounds); round < rounds; round++) {
            for (Action action : actions) {
                double deepRate = deep.ask(action, lap, threads);
                double emptyRate = empty.ask(action, lap, threads);
                if (round < 0) continue;
                deepRates.computeIfAbsent(action, any -> new ArrayList<>()).add(deepRate);
                emptyRates.computeIfAbsent(action, any -> new ArrayList<>()).add(emptyRate);
            }
        }
        return actions.stream()
                .map(action -> Row.of(
                        action.name().toLowerCase(Locale.ROOT),
                        threads,
                        median(deepRates.getOrDefault(action, List.of())),
                        median(emptyRates.getOrDefault(action, List.of()))))
                .toList();
    }

    private static double median(List<Double> rates) {
        return Figures.median(rates.stream().mapToDouble(Double::doubleValue));
    }
}
