package dev.maynard.benchmarks;

import dev.maynard.benchmarks.backlog.BacklogBenchmark;
import dev.maynard.benchmarks.commit.CommitBenchmark;
import dev.maynard.benchmarks.commit.StoreBenchmark;
import dev.maynard.benchmarks.footprint.EnduranceBenchmark;
import dev.maynard.benchmarks.footprint.StartupBenchmark;
import dev.maynard.benchmarks.monitor.MonitorBenchmark;
import dev.maynard.benchmarks.queue.QueueBenchmark;
import dev.maynard.benchmarks.tpca.TpcaBenchmark;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** {@code bin/bench}. */
@Command(
        name = "bench",
        description = "Measures Maynard, alone and beside other transaction managers.",
        subcommands = {
            CommitBenchmark.class,
            StoreBenchmark.class,
            QueueBenchmark.class,
            BacklogBenchmark.class,
            MonitorBenchmark.class,
            TpcaBenchmark.class,
            EnduranceBenchmark.class,
            StartupBenchmark.class
        },
        scope = ScopeType.INHERIT,
        usageHelpWidth = 100,
        sortOptions = false,
        exitCodeListHeading = "%nExit status:%n",
        exitCodeList = {"0:done, even if a speed target was missed", "1:a check failed", "2:bad usage"})
public final class Bench {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Shows this help.")
    boolean help;

    private Bench() {}

    public static void main(String[] arguments) {
        System.exit(commandLine().execute(arguments));
    }

    static CommandLine commandLine() {
        return new CommandLine(new Bench()).setExecutionExceptionHandler((failure, command, parsed) -> {
            command.getErr().println("The benchmark failed: " + failure);
            return 1;
        });
    }
}
