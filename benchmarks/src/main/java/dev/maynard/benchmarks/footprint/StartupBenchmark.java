package dev.maynard.benchmarks.footprint;

import dev.maynard.benchmarks.jvm.Benchmark;
import dev.maynard.benchmarks.jvm.Figures;
import dev.maynard.benchmarks.jvm.Messages;
import dev.maynard.benchmarks.jvm.Report;
import dev.maynard.testkit.process.JavaProcess;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code bin/bench startup}. */
@Command(name = "startup", description = "How long the service takes to start on an empty log, in a fresh JVM.")
public final class StartupBenchmark extends Benchmark {
    private static final int TARGET_MILLIS = 200;

    @Option(names = "--rounds", paramLabel = "N", description = "JVMs to start. Default: 15, or 5 with --quick.")
    @Nullable
    Integer rounds;

    record Result(double medianMillis, int targetMillis, boolean targetMet, List<Double> millis) implements Report {
        @Override
        public List<String> failures() {
            return List.of();
        }

        @Override
        public void print(PrintWriter out) {
            out.printf(
                    "The service starts in %.0f ms, the median of %d. The target of %d ms is %s.%n",
                    medianMillis, millis.size(), targetMillis, targetMet ? "met" : "missed");
        }
    }

    @Override
    protected Report run(Path scratch) {
        int count = Objects.requireNonNullElse(rounds, quick ? 5 : 15);
        requireBetween("--rounds", count, 1, 1000);
        List<Double> millis = new ArrayList<>();
        for (int round = 1; round <= count; round++) {
            String log = scratch.resolve("log-" + round).toString();
            try (JavaProcess jvm = JavaProcess.start(jvmOptions(), StartupMain.class, log)) {
                double taken = Figures.rounded(Messages.await(jvm, Long.class, Duration.ofMinutes(1)) / 1e6);
                millis.add(taken);
                progress("round " + round + ": " + taken + " ms");
            }
        }
        double median = Figures.rounded(Figures.median(millis.stream().mapToDouble(Double::doubleValue)));
        return new Result(median, TARGET_MILLIS, median < TARGET_MILLIS, millis);
    }
}
