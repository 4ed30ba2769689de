package dev.maynard.benchmarks.queue;

import dev.maynard.benchmarks.jvm.Figures;
import dev.maynard.benchmarks.load.Lap;
import dev.maynard.benchmarks.load.Lap.Meter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One work at one thread count, in messages a second. The peer's rate is that of its best setting. The figures of an
 * entrant that was left out are null, as is the target of a row that is not a standard one.
 */
record QueueRow(
        QueueWork work,
        int threads,
        @Nullable Double rate,
        String peer,
        @Nullable Double peerRate,
        @Nullable Double ratio,
        @Nullable Double target,
        @Nullable Boolean targetMet,
        List<Result> contenders) {

    /**
     * One entrant's figures, each the median of its rounds.
     *
     * @param syncsPerMessage as the disk counted them, so with the database's; null if it keeps no count
     */
    record Result(
            Entrant name,
            double rate,
            List<Double> roundRates,
            double p99Micros,
            @Nullable Double syncsPerMessage,
            @Nullable Double cpuMicrosPerMessage) {

        static Result of(Entrant entrant, List<Lap> laps) {
            return new Result(
                    entrant,
                    middle(laps, Lap::rate),
                    laps.stream().map(lap -> Figures.rounded(lap.rate())).toList(),
                    middle(laps, lap -> lap.p99Nanos() / 1000.0),
                    perMessage(laps, Meter.DISK_FLUSHES, 1),
                    perMessage(laps, Meter.CPU_NANOS, 1000));
        }

        private static @Nullable Double perMessage(List<Lap> laps, Meter meter, double unit) {
            if (laps.stream()
                    .anyMatch(lap -> lap.commits() == 0 || !lap.meters().containsKey(meter))) return null;
            return middle(laps, lap -> lap.meters().getOrDefault(meter, 0L) / unit / lap.commits());
        }

        private static double middle(List<Lap> laps, ToDoubleFunction<Lap> figure) {
            return Figures.rounded(Figures.median(laps.stream().mapToDouble(figure)));
        }
    }

    static QueueRow of(QueueWork work, int threads, Map<Entrant, List<Lap>> laps) {
        List<Result> results = new ArrayList<>();
        laps.forEach((entrant, its) -> results.add(Result.of(entrant, its)));
        Double ours = best(results, true);
        Double theirs = best(results, false);
        Double ratio = ours == null || theirs == null || theirs == 0 ? null : Figures.rounded(ours / theirs);
        Double target = work.target(threads);
        Boolean met = (ratio == null || target == null) ? null : ratio >= target;
        String peer = work == QueueWork.WITH_DATABASE ? "artemis+narayana" : "artemis";
        return new QueueRow(work, threads, ours, peer, theirs, ratio, target, met, results);
    }

    private static @Nullable Double best(List<Result> results, boolean maynard) {
        return results.stream()
                .filter(result -> (result.name() == Entrant.MAYNARD) == maynard)
                .map(Result::rate)
                .max(Comparator.naturalOrder())
                .orElse(null);
    }

    /**
     * Names each entrant that cannot have synced. A thread waits for at least two syncs in turn for each message, and
     * one sync can serve every thread. Half of that is allowed, for the edges of the window.
     */
    List<String> unsynced() {
        return contenders.stream()
                .filter(result -> result.syncsPerMessage() != null && result.syncsPerMessage() < 1.0 / threads)
                .map(result -> result.name() + " made " + result.syncsPerMessage() + " syncs for each message on "
                        + work + " with " + threads + " threads, too few for its commits to be durable.")
                .toList();
    }
}
