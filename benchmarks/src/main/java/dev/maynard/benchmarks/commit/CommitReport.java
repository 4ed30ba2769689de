package dev.maynard.benchmarks.commit;

import dev.maynard.benchmarks.jvm.Report;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code bin/bench commit}.
 *
 * @param syncMethod how syncs were counted, or why they were not
 * @param settings by contender
 */
record CommitReport(
        List<Row> rows,
        List<String> failures,
        int rounds,
        double secondsPerRound,
        String syncMethod,
        String java,
        int cores,
        List<String> jvmOptions,
        Map<String, Map<String, String>> settings)
        implements Report {

    private static final String DETAIL = "%-12s %7s  %-15s %11s %11s %13s %14s %6s%n";
    private static final String SUMMARY = "%-12s %7s %11s %14s %7s %7s  %s%n";

    @Override
    public void print(PrintWriter out) {
        out.printf(
                DETAIL, "work", "threads", "contender", "commits/s", "p99 us", "syncs/commit", "CPU us/commit", "JIT");
        for (Row row : rows) {
            for (Score score : row.contenders()) {
                out.printf(
                        DETAIL,
                        row.work(),
                        row.threads(),
                        score.name(),
                        cell("%,.0f", score.rate()),
                        cell("%,.1f", score.p99Micros()),
                        cell("%.3f", score.syncsPerCommit()),
                        cell("%,.2f", score.cpuMicrosPerCommit()),
                        cell("%.0f%%", score.compilingPercent()));
            }
            out.println();
        }
        out.printf(SUMMARY, "work", "threads", "Maynard", "Narayana, best", "ratio", "target", "result");
        for (Row row : rows) {
            out.printf(
                    SUMMARY,
                    row.work(),
                    row.threads(),
                    cell("%,.0f", row.rate()),
                    cell("%,.0f", row.peerRate()),
                    cell("%.2fx", row.ratio()),
                    cell("%.1fx", row.target()),
                    row.targetMet() == null ? "-" : row.targetMet() ? "met" : "missed");
        }
        out.printf("%nMedians of %d rounds of %s s, on Java %s with %d cores.%n", rounds, secondsPerRound, java, cores);
        out.println("JIT: time spent compiling while measured. Where it is high, a longer --warm-up is fairer.");
        out.println("Syncs: " + syncMethod);
    }

    private static String cell(String format, @Nullable Double value) {
        return value == null ? "-" : String.format(Locale.ROOT, format, value);
    }
}
