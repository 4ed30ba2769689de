package dev.maynard.benchmarks.monitor;

import static java.util.Objects.requireNonNullElse;

import dev.maynard.benchmarks.jvm.Benchmark;
import dev.maynard.benchmarks.jvm.Report;
import dev.maynard.benchmarks.monitor.BareBank.Manager;
import dev.maynard.benchmarks.monitor.Crowd.Manners;
import dev.maynard.benchmarks.monitor.MonitorReport.Idle;
import dev.maynard.benchmarks.monitor.MonitorReport.Overload;
import dev.maynard.benchmarks.monitor.MonitorReport.Row;
import dev.maynard.samples.bank.audit.Sums;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.storage.Database;
import dev.maynard.samples.bank.storage.Location;
import dev.maynard.samples.bank.storage.Site;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code bin/bench monitor}. */
@Command(
        name = "monitor",
        description = {
            "The bank's tasks over HTTP on PostgreSQL, beside a bare Spring MVC controller; then under overload, and with"
                    + " idle conversations.",
            "Takes about eight minutes. Run nothing else on the machine meanwhile."
        })
public final class MonitorBenchmark extends Benchmark {
    /** The two banks that are measured. Overload and conversations use the first. */
    enum Work {
        DEBIT_CREDIT,
        TRANSFER;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    @Option(names = "--work", paramLabel = "WORK", description = "Only this, of: ${COMPLETION-CANDIDATES}.")
    @Nullable
    Work work;

    @Option(
            names = "--seconds",
            paramLabel = "S",
            description = "Each server's turn in a round. Default: 3, or 1 with --quick.")
    @Nullable
    Double seconds;

    @Option(names = "--rounds", paramLabel = "N", description = "Rounds for each row. Default: 7, or 3 with --quick.")
    @Nullable
    Integer rounds;

    @Option(
            names = "--warm-up",
            paramLabel = "S",
            description = "Seconds for each server. Default: 45, or 16 with --quick.")
    @Nullable
    Double warmUpSeconds;

    @Option(
            names = "--branches",
            paramLabel = "N",
            description = "Of 100,000 accounts each. Default: ${DEFAULT-VALUE}.")
    int branches = 32;

    @Option(
            names = "--conversations",
            paramLabel = "N",
            description = "How many stand idle. Default: ${DEFAULT-VALUE}.")
    int conversations = 10_000;

    private final Console console = new Console(System.err, System.err, false, false);
    private final List<Row> rows = new ArrayList<>();
    private final List<Overload> overloads = new ArrayList<>();
    private final List<String> failures = new ArrayList<>();

    @Override
    protected Report run(Path scratch) throws Exception {
        double window = requireNonNullElse(seconds, quick ? 1.0 : 3.0);
        double warmUp = requireNonNullElse(warmUpSeconds, quick ? 16.0 : 45.0);
        int roundCount = requireNonNullElse(rounds, quick ? 3 : 7);
        requireBetween("--seconds", window, 0.01, 3600);
        requireBetween("--warm-up", warmUp, 0, 3600);
        requireBetween("--rounds", roundCount, 1, 1000);
        requireBetween("--branches", branches, 2, 1000);
        requireBetween("--conversations", conversations, 1, 20_000);
        Trial.Timing timing = new Trial.Timing(duration(warmUp), roundCount, duration(window));

        Idle idle = work == Work.TRANSFER ? null : inOneDatabase(scratch.resolve("one"), timing);
        if (work != Work.DEBIT_CREDIT) inTwoDatabases(scratch.resolve("two"), timing);
        return new MonitorReport(
                rows,
                overloads,
                idle,
                failures,
                branches,
                roundCount,
                window,
                warmUp,
                Runtime.version().toString(),
                Runtime.getRuntime().availableProcessors(),
                jvm());
    }

    private Idle inOneDatabase(Path directory, Trial.Timing timing) throws Exception {
        try (Site site = site(directory, 1)) {
            Location bank = site.prepareTpca(branches, console);
            Trial trial = new Trial(Requests.debitCredits(bank.chart()), timing, this::progress);
            try (Server monitor = Server.monitor(site, jvm())) {
                try (Server bare = bare(Manager.LOCAL, bank, directory)) {
                    rows.add(trial.race(monitor, List.of(bare), 0.9));
                }
                try (Probe probe = new Probe(monitor)) {
                    progress("Beginning " + conversations + " conversations.");
                    Idle idle =
                            new IdleConversations(monitor, probe, bank.east()).measure(conversations, failures::add);
                    add(trial.overload("overload", monitor, probe, Manners.WAITS, 0.9));
                    add(trial.overload("overload-no-pause", monitor, probe, Manners.RESENDS_AT_ONCE, null));
                    audit(bank, trial.served());
                    return idle;
                }
            }
        }
    }

    private void inTwoDatabases(Path directory, Trial.Timing timing) throws Exception {
        try (Site site = site(directory, 2)) {
            Location bank = site.prepareTpca(branches, console);
            Trial trial = new Trial(Requests.transfers(bank.chart()), timing, this::progress);
            try (Server monitor = Server.monitor(site, jvm());
                    Server plain = bare(Manager.NARAYANA, bank, directory);
                    Server async = bare(Manager.NARAYANA_ASYNC, bank, directory)) {
                rows.add(trial.race(monitor, List.of(plain, async), 1.2));
            }
            audit(bank, 2 * trial.served());
        }
    }

    private void add(Trial.Strain strain) {
        rows.add(strain.row());
        overloads.add(strain.overload());
    }

    /** A rate means nothing unless each success, and nothing that was shed, is in the books. */
    private void audit(Location bank, long historyRows) throws SQLException {
        Sums sums = Sums.of(bank);
        if (sums.historyRows() != historyRows) {
            failures.add(
                    "The history has " + sums.historyRows() + " rows, and the answers promised " + historyRows + ".");
        }
        if (!sums.consistent()) failures.add("The books do not balance: " + sums + ".");
    }

    private Site site(Path directory, int databases) {
        return Site.of(directory, Collections.nCopies(databases, "postgres"), console);
    }

    private Server bare(Manager manager, Location bank, Path directory) {
        List<String> urls = bank.databases().stream().map(Database::url).toList();
        String log = directory.resolve(manager.label).toString();
        return Server.bare(new BareBank.Setup(manager, bank.chart(), urls, log, Trial.CLIENTS), jvm());
    }

    private List<String> jvm() {
        return jvmOptions("-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch");
    }

    private static Duration duration(double seconds) {
        return Duration.ofMillis(Math.round(seconds * 1000));
    }
}
