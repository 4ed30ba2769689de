package dev.maynard.benchmarks.queue;

import static java.util.Objects.requireNonNullElse;

import dev.maynard.benchmarks.contender.ArtemisBroker;
import dev.maynard.benchmarks.jvm.Benchmark;
import dev.maynard.benchmarks.jvm.Report;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code bin/bench queue}. */
@Command(
        name = "queue",
        description = {
            "Messages a second through JMS, beside embedded Artemis at its best, with syncs on.",
            "Takes about five minutes. Run nothing else on the machine meanwhile."
        })
public final class QueueBenchmark extends Benchmark {
    private static final int MAX_THREADS = 64;

    @Option(names = "--work", split = ",", paramLabel = "WORK", description = "Only: ${COMPLETION-CANDIDATES}.")
    Set<QueueWork> works = new TreeSet<>();

    @Option(names = "--contender", split = ",", paramLabel = "NAME", description = "Only: ${COMPLETION-CANDIDATES}.")
    Set<Entrant> entrants = new TreeSet<>();

    @Option(
            names = "--threads",
            split = ",",
            paramLabel = "N",
            description = "These thread counts in place of each work's own. Up to " + MAX_THREADS + ".")
    Set<Integer> threads = new TreeSet<>();

    @Option(
            names = "--shared-queue",
            description = "One queue for all threads. By default each has its own, which lets Artemis prefetch.")
    boolean sharedQueue;

    @Option(names = "--seconds", paramLabel = "S", description = "Length of a turn. Default: 1, or 0.5 with --quick.")
    @Nullable
    Double seconds;

    @Option(names = "--rounds", paramLabel = "N", description = "Turns in a row. Default: 5, or 3 with --quick.")
    @Nullable
    Integer rounds;

    @Option(names = "--warm-up", paramLabel = "S", description = "For each JVM. Default: 18, or 9 with --quick.")
    @Nullable
    Double warmUpSeconds;

    @Override
    protected Report run(Path scratch) throws IOException, SQLException {
        Heat.Rules rules = rules(scratch);
        ArtemisBroker.unpackNativeLibrary(scratch);
        List<QueueRow> rows = new ArrayList<>();
        Map<String, Map<String, String>> settings = new TreeMap<>();
        long messages = 0;
        for (QueueWork work : QueueWork.values()) {
            List<Entrant> entered = Stream.of(Entrant.values())
                    .filter(entrant -> entrant.runs(work) && (entrants.isEmpty() || entrants.contains(entrant)))
                    .toList();
            if (entered.isEmpty() || !(works.isEmpty() || works.contains(work))) continue;
            Collection<Integer> counts = threads.isEmpty() ? work.usualThreads() : threads;
            try (Heat heat = new Heat(work, rules, this::progress)) {
                settings.putAll(heat.start(entered, Collections.max(counts)));
                for (int count : counts) rows.add(heat.measure(count));
                messages += heat.reconcile();
            }
        }
        if (rows.isEmpty()) throw badUsage("artemis-async runs only with-database. Add another --work or --contender.");
        return new QueueReport(
                rows,
                rows.stream().flatMap(row -> row.unsynced().stream()).toList(),
                messages,
                sharedQueue,
                rules.rounds(),
                rules.window().toMillis() / 1000.0,
                Runtime.version().toString(),
                Runtime.getRuntime().availableProcessors(),
                rules.jvmOptions(),
                settings);
    }

    private Heat.Rules rules(Path scratch) {
        threads.forEach(count -> requireBetween("--threads", count, 1, MAX_THREADS));
        int roundCount = requireNonNullElse(rounds, quick ? 3 : 5);
        double window = requireNonNullElse(seconds, quick ? 0.5 : 1.0);
        double warmUp = requireNonNullElse(warmUpSeconds, quick ? 9.0 : 18.0);
        requireBetween("--rounds", roundCount, 1, 1000);
        // A longer lap needs a backlog that Artemis would page to disk.
        requireBetween("--seconds", window, 0.01, 10);
        requireBetween("--warm-up", warmUp, 0, 30);
        return new Heat.Rules(
                sharedQueue,
                Duration.ofMillis(Math.round(warmUp * 1000)),
                roundCount,
                Duration.ofMillis(Math.round(window * 1000)),
                jvmOptions("-Xms768m", "-Xmx768m", "-XX:+AlwaysPreTouch"),
                scratch);
    }
}
