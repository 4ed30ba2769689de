package dev.maynard.benchmarks.commit;

import static java.util.Objects.requireNonNullElse;

import dev.maynard.benchmarks.contender.Contender;
import dev.maynard.benchmarks.jvm.Benchmark;
import dev.maynard.benchmarks.jvm.Report;
import dev.maynard.benchmarks.load.FlushCounter;
import dev.maynard.benchmarks.load.Work;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A benchmark of commits a second, in which the contenders take turns. */
abstract class Tournament extends Benchmark {
    private static final String FLUSHES = "cache flushes completed by the disk, from Linux's block statistics. They"
            + " include other processes' flushes, and in the postgres rows the servers'.";
    private static final String NO_FLUSHES =
            "not counted, because the system reports no cache flushes for the disk under this directory.";

    @Option(
            names = "--threads",
            split = ",",
            paramLabel = "N",
            description = "These thread counts in place of each work's own. Up to 1024, or 64 for postgres.")
    List<Integer> threads = new ArrayList<>();

    @Option(
            names = "--seconds",
            paramLabel = "S",
            description = "Each contender's turn in a round. Default: 1, or 0.3 with --quick.")
    @Nullable
    Double seconds;

    @Option(names = "--rounds", paramLabel = "N", description = "Rounds for each row. Default: 7, or 3 with --quick.")
    @Nullable
    Integer rounds;

    @Option(
            names = "--warm-up",
            paramLabel = "S",
            description = "Seconds for each contender on each work. Default: 4 to 20 by work, a quarter with --quick.")
    @Nullable
    Double warmUpSeconds;

    @Option(
            names = "--jfr",
            paramLabel = "DIR",
            description =
                    "Writes a flight recording of each turn, as WORK-THREADS-CONTENDER-ROUND.jfr. It costs speed.")
    @Nullable
    Path recordings;

    /** The standard rows of the works that were asked for. */
    abstract List<Target> targets();

    abstract List<Contender> contenders();

    /** Whether the logs are in one PostgreSQL server, and not in directories. */
    abstract boolean logsInDatabase();

    @Override
    protected Report run(Path scratch) throws IOException, SQLException {
        Optional<FlushCounter> flushes = FlushCounter.under(scratch);
        List<Plan> plans = plans(scratch, flushes);
        List<Row> rows = new ArrayList<>();
        Map<String, Map<String, String>> settings = new TreeMap<>();
        for (Plan plan : plans) {
            try (Match match = new Match(plan, this::progress)) {
                settings.putAll(match.start());
                for (int count : plan.threads()) {
                    rows.add(match.measure(count));
                }
            }
        }
        Plan first = plans.get(0);
        return new CommitReport(
                rows,
                rows.stream().flatMap(row -> row.unsynced().stream()).toList(),
                first.rounds(),
                first.window().toMillis() / 1000.0,
                flushes.isPresent() ? FLUSHES : NO_FLUSHES,
                Runtime.version().toString(),
                Runtime.getRuntime().availableProcessors(),
                first.jvmOptions(),
                settings);
    }

    /** Checks every option before anything is measured. */
    private List<Plan> plans(Path scratch, Optional<FlushCounter> flushes) {
        int roundCount = requireNonNullElse(rounds, quick ? 3 : 7);
        requireBetween("--rounds", roundCount, 1, 1000);
        Duration window = duration("--seconds", requireNonNullElse(seconds, quick ? 0.3 : 1.0), 0.01);
        List<Plan> plans = new ArrayList<>();
        for (Work work : targets().stream().map(Target::work).distinct().toList()) {
            List<Contender> entered = contenders().stream()
                    .filter(contender -> contender.runs(work))
                    .toList();
            if (!entered.isEmpty()) {
                plans.add(new Plan(
                        work,
                        threadCounts(work),
                        targets(),
                        logsInDatabase(),
                        entered,
                        duration("--warm-up", requireNonNullElse(warmUpSeconds, usualWarmUpSeconds(work)), 0),
                        roundCount,
                        window,
                        // A heap that is touched in advance takes no page faults while it is measured.
                        jvmOptions("-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch"),
                        scratch,
                        flushes,
                        Optional.ofNullable(recordings).map(this::recordingDirectory)));
            }
        }
        if (plans.isEmpty()) {
            throw badUsage("The limit has no one-phase row. Add another --work or --contender.");
        }
        return plans;
    }

    static <E> List<E> chosen(List<E> given, E[] all) {
        return given.isEmpty() ? List.of(all) : given.stream().distinct().toList();
    }

    private List<Integer> threadCounts(Work work) {
        for (int count : threads) {
            requireBetween("--threads for " + work, count, 1, work == Work.POSTGRES ? 64 : 1024);
        }
        return chosen(
                threads,
                targets().stream()
                        .filter(target -> target.work() == work)
                        .map(Target::threads)
                        .toArray(Integer[]::new));
    }

    /** Longer where there is more code to compile, and fewer commits a second to show the compiler what is hot. */
    private double usualWarmUpSeconds(Work work) {
        double full = switch (work) {
            case ONE_PHASE -> 5;
            case FOUR_REMOTE -> 4;
            case TWO_PHASE -> 14;
            case POSTGRES -> 20;
        };
        return quick ? full / 4 : full;
    }

    private Duration duration(String option, double value, double least) {
        requireBetween(option, value, least, 3600);
        return Duration.ofMillis(Math.round(value * 1000));
    }

    private Path recordingDirectory(Path given) {
        try {
            return Files.createDirectories(given.toAbsolutePath());
        } catch (IOException e) {
            throw badUsage("Cannot make " + given + " (" + e + "). Give --jfr a writable directory.");
        }
    }
}
