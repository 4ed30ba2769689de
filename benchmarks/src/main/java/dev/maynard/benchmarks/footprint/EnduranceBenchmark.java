package dev.maynard.benchmarks.footprint;

import static dev.maynard.benchmarks.footprint.EnduranceReport.mebibytes;

import dev.maynard.benchmarks.footprint.EnduranceMain.Restart;
import dev.maynard.benchmarks.footprint.EnduranceMain.Stage;
import dev.maynard.benchmarks.jvm.Benchmark;
import dev.maynard.benchmarks.jvm.Messages;
import dev.maynard.benchmarks.jvm.Report;
import dev.maynard.testkit.process.JavaProcess;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code bin/bench endurance}. */
@Command(
        name = "endurance",
        description = {
            "Ten million two-phase transactions in a 64 MB heap, with one left stuck.",
            "Fails if the heap or the log grows past its bound, or if the log loses the stuck one."
        })
public final class EnduranceBenchmark extends Benchmark {
    @Option(names = "--transactions", paramLabel = "N", description = "Default: ten million, or one with --quick.")
    @Nullable
    Long transactions;

    @Override
    protected Report run(Path scratch) {
        long count = Objects.requireNonNullElse(transactions, quick ? 1_000_000L : 10_000_000L);
        requireBetween("--transactions", count, 1, 10_000_000_000L);
        // Allows for as few as 500 commits a second.
        Duration patience = Duration.ofMinutes(1).plusMillis(2 * count / EnduranceMain.STAGES);
        Path log = scratch.resolve("log");
        List<String> options = jvmOptions("-Xmx64m", "-XX:+ExitOnOutOfMemoryError");
        List<Stage> stages = new ArrayList<>();
        try (PeakSize logSize = new PeakSize(log);
                JavaProcess jvm = JavaProcess.start(options, EnduranceMain.class, log.toString(), "" + count)) {
            try {
                while (stages.size() < EnduranceMain.STAGES) {
                    Stage stage = Messages.await(jvm, Stage.class, patience);
                    stages.add(stage);
                    progress("stage " + stages.size() + " of " + EnduranceMain.STAGES + ": heap "
                            + mebibytes(stage.heapAfterGcBytes()) + ", peak log " + mebibytes(logSize.bytes()));
                }
                boolean kept = Messages.await(jvm, Restart.class, patience).stuckTransactionKept();
                return EnduranceReport.of(stages, logSize.bytes(), kept, List.of());
            } catch (IllegalStateException e) {
                // Running out of heap ends the child, and is a finding to report like any other.
                return EnduranceReport.of(stages, logSize.bytes(), false, List.of(String.valueOf(e.getMessage())));
            }
        }
    }
}
