package dev.maynard.samples.bank.tpca.page;

import dev.maynard.samples.bank.console.Figures;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.tpca.result.Level;
import dev.maynard.samples.bank.tpca.result.Measurement;
import dev.maynard.samples.bank.tpca.result.Timings;
import dev.maynard.samples.bank.tpca.result.TpcaResult;
import java.util.List;
import java.util.stream.DoubleStream;

/** The rows of the tables that set runs and distributions side by side. */
final class Runs {
    static final String UNKNOWN = "–";

    record Row(String name, boolean reported, List<String> cells) {}

    private Runs() {}

    static List<Row> all(TpcaResult result) {
        return result.levels().stream().map(level -> row(result, level)).toList();
    }

    /** As a share of the reported run's. */
    static String load(TpcaResult result, Level level) {
        double full = result.steady().offeredTps();
        return full == 0 ? "saturated" : Math.round(100 * level.offeredTps() / full) + "% load";
    }

    static Row distribution(String name, Timings times) {
        List<String> cells = DoubleStream.of(
                        times.meanMillis(), times.p50Millis(), times.p90Millis(), times.p99Millis(), times.maxMillis())
                .mapToObj(millis -> millis(times, millis))
                .toList();
        return new Row(name, false, cells);
    }

    static String millis(Timings times, double millis) {
        return times.count() == 0 ? UNKNOWN : Figures.of(millis);
    }

    static String duration(double seconds) {
        long whole = Math.round(seconds);
        if (seconds < 60) return Figures.plain(Math.round(seconds * 10) / 10.0) + " s";
        return Text.number(whole / 60) + " min" + (whole % 60 == 0 ? "" : " " + whole % 60 + " s");
    }

    private static Row row(TpcaResult result, Level level) {
        Measurement seen = level.measurement();
        Timings response = seen.response();
        String name = switch (level.purpose()) {
            case LIGHT -> "Light run";
            case PARTIAL -> load(result, level);
            case TRIAL -> "Trial";
            case STEADY -> "Reported run";
        };
        double cpu = Breakdown.processorMillis(level);
        return new Row(
                name,
                level.purpose() == Level.Purpose.STEADY,
                List.of(
                        Text.number(seen.terminals()),
                        duration(seen.seconds()),
                        Figures.rate(seen.tps()),
                        millis(response, response.meanMillis()),
                        millis(response, response.p90Millis()),
                        millis(response, response.maxMillis()),
                        level.costs().bankCpuMillis() == null ? UNKNOWN : millis(response, cpu),
                        Text.number(seen.traffic().refused()),
                        Text.number(seen.traffic().failed())));
    }
}
