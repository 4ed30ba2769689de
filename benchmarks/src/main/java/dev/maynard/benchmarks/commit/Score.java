package dev.maynard.benchmarks.commit;

import static dev.maynard.benchmarks.jvm.Figures.median;
import static dev.maynard.benchmarks.jvm.Figures.rounded;

import dev.maynard.benchmarks.contender.Contender;
import dev.maynard.benchmarks.jvm.Figures;
import dev.maynard.benchmarks.load.Lap;
import dev.maynard.benchmarks.load.Lap.Meter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One contender's figures in one row, each the median of its rounds. A figure that was not measured is null.
 *
 * @param rate commits a second
 * @param syncsPerCommit as the disk counted them
 * @param ownSyncsPerCommit as the contender counted them
 * @param cpuMicrosPerCommit in the contender's JVM, so without the database servers
 * @param compilingPercent the JIT compilers' time against the window's; if it is high, the warm-up was too short
 */
record Score(
        Contender name,
        double rate,
        List<Double> roundRates,
        double p99Micros,
        @Nullable Double syncsPerCommit,
        @Nullable Double ownSyncsPerCommit,
        @Nullable Double cpuMicrosPerCommit,
        double compilingPercent) {

    static Score of(Contender contender, List<Lap> laps) {
        return new Score(
                contender,
                rounded(median(laps.stream().mapToDouble(Lap::rate))),
                laps.stream().map(Lap::rate).map(Figures::rounded).toList(),
                rounded(median(laps.stream().mapToDouble(Lap::p99Nanos)) / 1000),
                perCommit(laps, Meter.DISK_FLUSHES, 1),
                perCommit(laps, Meter.OWN_SYNCS, 1),
                perCommit(laps, Meter.CPU_NANOS, 1000),
                rounded(median(laps.stream().mapToDouble(Score::compilingPercent))));
    }

    private static double compilingPercent(Lap lap) {
        return 100 * 1e6 * lap.meters().getOrDefault(Meter.COMPILER_MILLIS, 0L) / lap.nanos();
    }

    private static @Nullable Double perCommit(List<Lap> laps, Meter meter, double unit) {
        List<Lap> metered = laps.stream()
                .filter(lap -> lap.commits() > 0 && lap.meters().containsKey(meter))
                .toList();
        if (metered.isEmpty()) {
            return null;
        }
        return rounded(median(
                metered.stream().mapToDouble(lap -> lap.meters().getOrDefault(meter, 0L) / unit / lap.commits())));
    }
}
