package dev.maynard.benchmarks.tpca;

import dev.maynard.benchmarks.jvm.Benchmark;
import dev.maynard.benchmarks.jvm.Figures;
import dev.maynard.benchmarks.jvm.Report;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.serve.ServedBank;
import dev.maynard.samples.bank.storage.Location;
import dev.maynard.samples.bank.storage.Site;
import dev.maynard.samples.bank.tpca.acid.Consistency;
import dev.maynard.samples.bank.tpca.result.Finding;
import dev.maynard.samples.bank.tpca.run.LocalRun;
import dev.maynard.samples.bank.tpca.terminal.Address;
import dev.maynard.samples.bank.tpca.terminal.Emulator;
import dev.maynard.samples.bank.tpca.terminal.Outcome;
import dev.maynard.samples.bank.tpca.terminal.Script;
import dev.maynard.samples.bank.tpca.terminal.Script.Floor;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code bin/bench tpca}. */
@Command(
        name = "tpca",
        description = {
            "The bank's debit/credit from terminals that do not think, beside pgbench on the same PostgreSQL server.",
            "Takes about five minutes, and needs pgbench. Run nothing else on the machine meanwhile."
        })
public final class TpcaBenchmark extends Benchmark {
    private static final double TARGET = 0.4;

    @Option(
            names = "--branches",
            paramLabel = "N",
            description = "Also pgbench's scale. Default: 100, or 32 with --quick.")
    @Nullable
    Integer branches;

    @Option(names = "--threads", paramLabel = "N", description = "Connections of each side. Default: 16.")
    int threads = 16;

    @Option(
            names = "--seconds",
            paramLabel = "S",
            description = "Each side's turn in a round. Default: 10, or 5 with --quick.")
    @Nullable
    Integer seconds;

    @Option(names = "--rounds", paramLabel = "N", description = "Default: 7, or 5 with --quick.")
    @Nullable
    Integer rounds;

    @Option(
            names = "--warm-up",
            paramLabel = "S",
            description = "Seconds for the bank; pgbench gets a third. Default: 60, or 45 with --quick.")
    @Nullable
    Integer warmUp;

    /** The rates are medians of the rounds. */
    record Row(String work, int threads, double rate, String peer, double peerRate, double ratio, double target) {}

    record Plan(int branches, int rounds, int secondsPerRound, int warmUpSeconds) {}

    record Result(
            List<Row> rows,
            List<String> failures,
            Plan plan,
            String pgbench,
            String java,
            int cores,
            List<String> jvmOptions)
            implements Report {
        @Override
        public void print(PrintWriter out) {
            out.printf("%-10s %7s %8s  %-8s %8s %6s  %s%n", "work", "clients", "tps", "peer", "tps", "ratio", "target");
            for (Row row : rows) {
                out.printf(
                        Locale.ROOT,
                        "%-10s %7d %,8.0f  %-8s %,8.0f %5.2fx  %sx, %s%n",
                        row.work(),
                        row.threads(),
                        row.rate(),
                        row.peer(),
                        row.peerRate(),
                        row.ratio(),
                        row.target(),
                        row.ratio() >= row.target() ? "met" : "missed");
            }
            out.printf(
                    "%nMedians of %d rounds of %d s, on %d branches, with %s, Java %s and %d cores.%n",
                    plan.rounds(), plan.secondsPerRound(), plan.branches(), pgbench, java, cores);
        }
    }

    @Override
    protected Report run(Path scratch) throws Exception {
        Plan plan = plan();
        Path program = Pgbench.find()
                .orElseThrow(
                        () -> badUsage("pgbench is not on the PATH. On Debian it comes with the package postgresql."));
        Console console = new Console(System.err, System.err, false, false);
        List<String> jvm = jvmOptions(LocalRun.USUAL_JVM_OPTIONS.toArray(String[]::new));
        try (Site site = Site.of(scratch, List.of("postgres"), console)) {
            Location books = site.prepareTpca(plan.branches(), console);
            progress("Loading pgbench's tables.");
            Pgbench pgbench = new Pgbench(program, site.privateServer().orElseThrow(), plan.branches());
            // A terminal at every branch, so that the bank's accounts are as widely spread as pgbench's.
            Floor floor = new Floor(
                    Math.max(threads, plan.branches()),
                    plan.branches(),
                    books.chart().accountsPerBranch());
            List<Outcome> turns = new ArrayList<>();
            Row row;
            try (ServedBank bank = ServedBank.launch(site, jvm);
                    Emulator emulator = new Emulator(new Address(bank.url(), bank.password()), threads)) {
                row = race(plan, pgbench, length -> {
                    Outcome turn = emulator.run(Script.timed(floor, false, 0, 0, length), signal -> {});
                    turns.add(turn);
                    return turn.measurement().tps();
                });
            }
            return new Result(
                    List.of(row),
                    audit(books, turns),
                    plan,
                    pgbench.version(),
                    Runtime.version().toString(),
                    Runtime.getRuntime().availableProcessors(),
                    jvm);
        }
    }

    private Plan plan() {
        Plan plan = new Plan(
                Objects.requireNonNullElse(branches, quick ? 32 : 100),
                Objects.requireNonNullElse(rounds, quick ? 5 : 7),
                Objects.requireNonNullElse(seconds, quick ? 5 : 10),
                Objects.requireNonNullElse(warmUp, quick ? 45 : 60));
        requireBetween("--branches", plan.branches(), 2, 1000);
        requireBetween("--threads", threads, 1, 100);
        requireBetween("--rounds", plan.rounds(), 1, 1000);
        requireBetween("--seconds", plan.secondsPerRound(), 1, 3600);
        requireBetween("--warm-up", plan.warmUpSeconds(), 0, 3600);
        return plan;
    }

    /** The two take turns, so that a change in the disk's speed falls on both. */
    private Row race(Plan plan, Pgbench pgbench, IntFunction<Double> bank) throws IOException, InterruptedException {
        if (plan.warmUpSeconds() > 0) {
            progress(String.format(
                    Locale.ROOT,
                    "warm-up: bank %,.0f, pgbench %,.0f",
                    bank.apply(plan.warmUpSeconds()),
                    pgbench.rate(threads, Math.max(1, plan.warmUpSeconds() / 3))));
        }
        double[] rates = new double[plan.rounds()];
        double[] peerRates = new double[plan.rounds()];
        for (int round = 0; round < plan.rounds(); round++) {
            rates[round] = bank.apply(plan.secondsPerRound());
            peerRates[round] = pgbench.rate(threads, plan.secondsPerRound());
            progress(String.format(
                    Locale.ROOT, "round %d: bank %,.0f, pgbench %,.0f", round + 1, rates[round], peerRates[round]));
        }
        double rate = Figures.median(Arrays.stream(rates));
        double peerRate = Figures.median(Arrays.stream(peerRates));
        return new Row(
                "saturated",
                threads,
                Figures.rounded(rate),
                "pgbench",
                Figures.rounded(peerRate),
                Figures.rounded(rate / peerRate),
                TARGET);
    }

    private static List<String> audit(Location books, List<Outcome> turns) throws SQLException {
        List<Finding> findings = List.of(
                Consistency.sums(books),
                Consistency.history(books, turns.stream().map(Outcome::told).toList()));
        return Stream.concat(
                        findings.stream()
                                .filter(finding -> finding.verdict() != Finding.Verdict.PASSED)
                                .map(Finding::detail),
                        turns.stream()
                                .map(turn -> turn.measurement().traffic())
                                .filter(traffic -> traffic.failed() > 0)
                                .map(traffic -> traffic.failed() + " requests failed, the first with "
                                        + traffic.firstFailure() + "."))
                .toList();
    }
}
