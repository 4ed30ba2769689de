package dev.maynard.samples.bank.tpca.page;

import dev.maynard.samples.bank.console.Figures;
import dev.maynard.samples.bank.plan.Prediction;
import dev.maynard.samples.bank.plan.model.QueueingModel;
import dev.maynard.samples.bank.tpca.result.Level;
import dev.maynard.samples.bank.tpca.result.Measurement;
import dev.maynard.samples.bank.tpca.result.Slice;
import dev.maynard.samples.bank.tpca.result.Timings;
import dev.maynard.samples.bank.tpca.result.TpcaResult;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramIterationValue;

/** Chooses the points of each graph. How they look is in {@code graphs.js}. */
final class Graphs {
    private static final int MAX_POINTS = 300;
    private static final int BINS_IN_A_DECADE = 20;
    private static final int MODEL_STEPS = 30;

    private final TpcaResult result;
    private final Measurement steady;
    private final Timeline timeline;
    private final int window;

    Graphs(TpcaResult result) {
        this.result = result;
        steady = result.steady().measurement();
        timeline = new Timeline(steady.series()).inAtMost(MAX_POINTS);
        // The paper's running averages are over a minute, which would leave little of a short run.
        double seconds = Math.min(60, timeline.seconds() / 5);
        window = (int) Math.max(1, Math.min(MAX_POINTS, Math.round(seconds / timeline.sliceSeconds())));
    }

    List<Graph> draw() {
        return List.of(load(), distribution(), throughput(), responseTime());
    }

    private Graph load() {
        List<Level> levels = Stream.concat(result.levels(Level.Purpose.PARTIAL).stream(), Stream.of(result.steady()))
                .filter(level -> level.measurement().response().count() > 0)
                .sorted(Comparator.comparingDouble(Level::offeredTps))
                .toList();
        List<Map<String, Object>> points = new ArrayList<>();
        for (Level level : levels) {
            Measurement seen = level.measurement();
            points.add(Map.of(
                    "tps", seen.tps(),
                    "mean", seen.response().meanMillis(),
                    "p90", seen.response().p90Millis(),
                    "label", Runs.load(result, level)));
        }
        List<double[]> model = Prediction.of(result)
                .filter(prediction -> !prediction.isRough())
                .map(prediction -> curve(prediction.model()))
                .orElse(List.of());
        String caption = levels.size() > 1
                ? "Each pair of points is a run of its own, at the share of the full load that is marked."
                : "Only one load was measured.";
        return graph(
                "load",
                "Response time against load",
                caption
                        + (model.isEmpty()
                                ? ""
                                : " The dashed line is the queueing model, fed by the light run alone."),
                Map.of("points", points, "model", model, "limit", Prediction.LIMIT_MILLIS));
    }

    private List<double[]> curve(QueueingModel model) {
        double end = Math.min(steady.tps() * 1.1, model.maxQualifiedTps(Prediction.SHARE, Prediction.LIMIT_MILLIS));
        if (end == 0) return List.of();
        return IntStream.rangeClosed(0, MODEL_STEPS)
                .mapToDouble(step -> end * step / MODEL_STEPS)
                .mapToObj(tps -> new double[] {tps, model.percentileMillis(tps, Prediction.SHARE)})
                .toList();
    }

    private Graph distribution() {
        Timings response = steady.response();
        return graph(
                "distribution",
                "Distribution of response times",
                "Every transaction of the measured interval. There are " + BINS_IN_A_DECADE
                        + " bars to each power of ten.",
                Map.of(
                        "steps", steps(response.micros()),
                        "mean", mark("mean", response.meanMillis()),
                        "p90", mark("90%", response.p90Millis()),
                        "max", mark("max", response.maxMillis())));
    }

    private static Map<String, Object> mark(String name, double millis) {
        return Map.of("at", millis, "label", name + "\n" + Figures.of(millis) + " ms");
    }

    /** Each bin's lower edge in milliseconds and its percentage of all, and then the last bin's upper edge. */
    static List<double[]> steps(Histogram micros) {
        if (micros.getTotalCount() == 0) return List.of();
        int first = bin(micros.highestEquivalentValue(micros.getMinValue()));
        double[] percents = new double[bin(micros.getMaxValue()) - first + 2];
        for (HistogramIterationValue value : micros.recordedValues()) {
            percents[bin(value.getValueIteratedTo()) - first] +=
                    100.0 * (double) value.getCountAtValueIteratedTo() / (double) micros.getTotalCount();
        }
        return IntStream.range(0, percents.length)
                .mapToObj(i -> new double[] {Math.pow(10, (double) (first + i) / BINS_IN_A_DECADE) / 1000, percents[i]})
                .toList();
    }

    private static int bin(long micros) {
        return (int) (Math.log10((double) Math.max(1, micros)) * BINS_IN_A_DECADE);
    }

    private Graph throughput() {
        Map<String, Object> data = overTime();
        data.put("each", points(timeline.slices(), Slice::tps));
        data.put("running", points(timeline.running(window), Slice::tps));
        return graph(
                "throughput",
                "Throughput over time",
                "Transactions committed. The shaded warm-up does not count towards the result.",
                data);
    }

    private Graph responseTime() {
        Map<String, Object> data = overTime();
        data.put("each", times(timeline.slices(), Slice::meanMillis));
        data.put("p90", times(timeline.slices(), Slice::p90Millis));
        data.put("running", times(timeline.running(window), Slice::meanMillis));
        data.put("limit", Prediction.LIMIT_MILLIS);
        boolean joined = timeline.slices().size() < steady.series().size();
        return graph(
                "response-time",
                "Response time over time",
                "Taken at the terminals. A gap is a stretch in which nothing committed."
                        + (joined ? " Each 90% point is the highest among the slices that it stands for." : ""),
                data);
    }

    private Map<String, Object> overTime() {
        return new HashMap<>(Map.of(
                "warmUp", steady.warmUpSeconds(),
                "end", Math.max(timeline.seconds(), steady.warmUpSeconds() + steady.seconds()),
                "slice", seconds(timeline.sliceSeconds()),
                "window", seconds(window * timeline.sliceSeconds())));
    }

    private static String seconds(double seconds) {
        return Figures.plain(Math.round(seconds * 100) / 100.0) + " s";
    }

    private static List<double[]> points(List<Slice> slices, ToDoubleFunction<Slice> value) {
        return slices.stream()
                .map(slice -> new double[] {slice.endSecond(), value.applyAsDouble(slice)})
                .toList();
    }

    /** A stretch in which nothing committed has no response time, and is a gap in the line. */
    private static List<double[]> times(List<Slice> slices, ToDoubleFunction<Slice> millis) {
        return points(slices, slice -> slice.tps() > 0 ? millis.applyAsDouble(slice) : 0);
    }

    private static Graph graph(String name, String title, String caption, Map<String, Object> data) {
        return new Graph(name, title, caption, Plotter.svg(name, title, data));
    }
}
