package dev.maynard.benchmarks.queue;

import dev.maynard.benchmarks.jvm.Report;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code bin/bench queue}.
 *
 * @param messagesArrivedOnce all that were sent in the run, by every entrant
 * @param settings by entrant
 */
record QueueReport(
        List<QueueRow> rows,
        List<String> failures,
        long messagesArrivedOnce,
        boolean sharedQueue,
        int rounds,
        double secondsPerRound,
        String java,
        int cores,
        List<String> jvmOptions,
        Map<String, Map<String, String>> settings)
        implements Report {

    private static final String LINE = "%-14s %7s  %-19s %11s %11s %14s %15s%n";

    @Override
    public void print(PrintWriter out) {
        out.printf(LINE, "work", "threads", "contender", "messages/s", "p99 us", "syncs/message", "CPU us/message");
        for (QueueRow row : rows) {
            for (QueueRow.Result result : row.contenders()) {
                out.printf(
                        LINE,
                        row.work(),
                        row.threads(),
                        result.name(),
                        figure(result.rate(), 0),
                        figure(result.p99Micros(), 0),
                        figure(result.syncsPerMessage(), 3),
                        figure(result.cpuMicrosPerMessage(), 1));
            }
            if (row.ratio() != null) out.println("Maynard: " + verdict(row));
            out.println();
        }
        out.printf("Medians of %d rounds of %s s, on Java %s with %d cores.%n", rounds, secondsPerRound, java, cores);
        out.printf(
                Locale.ROOT,
                "%s. Each of %,d messages of 1 KB arrived once.%n",
                sharedQueue ? "The threads shared one queue" : "Each thread had its own queue",
                messagesArrivedOnce);
    }

    private static String verdict(QueueRow row) {
        String ratio = figure(row.ratio(), 2) + "x the best of " + row.peer();
        if (row.targetMet() == null) return ratio;
        return ratio + "; target " + figure(row.target(), 1) + "x " + (row.targetMet() ? "met" : "missed");
    }

    private static String figure(@Nullable Double value, int decimals) {
        return value == null ? "-" : String.format(Locale.ROOT, "%,." + decimals + "f", value);
    }
}
