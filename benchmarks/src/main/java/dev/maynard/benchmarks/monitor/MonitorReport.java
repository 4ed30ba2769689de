package dev.maynard.benchmarks.monitor;

import dev.maynard.benchmarks.jvm.Report;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The result of {@code bin/bench monitor}. */
record MonitorReport(
        List<Row> rows,
        List<Overload> overloads,
        @Nullable Idle idleConversations,
        List<String> failures,
        int branches,
        int rounds,
        double secondsPerRound,
        double warmUpSeconds,
        String java,
        int cores,
        List<String> jvmOptions)
        implements Report {

    /**
     * Medians of the rounds. The peer of an overload is the monitor's own peak.
     *
     * @param threads how many clients there were
     */
    record Row(
            String work,
            int threads,
            double rate,
            String peer,
            double peerRate,
            double ratio,
            @Nullable Double target,
            double p99Millis,
            double peerP99Millis) {}

    /**
     * What became of the excess.
     *
     * @param liveMegabytes the heap after a full collection, under load, before the first round and after each
     */
    record Overload(String work, double shedRate, double shedP99Millis, List<Double> liveMegabytes) {}

    /** The bank just before the conversations were begun, and while they all waited. */
    record Idle(int conversations, Holdings before, Holdings after) {}

    /**
     * What the bank holds when no request is running.
     *
     * @param busyConnections those of its database connections that are not idle, as PostgreSQL sees them
     */
    record Holdings(int threads, int connections, int busyConnections, double liveMegabytes) {}

    @Override
    public void print(PrintWriter out) {
        out.printf(
                "%-18s %7s %9s %8s  %-26s %9s %8s %6s  %s%n",
                "work", "clients", "tasks/s", "p99 ms", "peer", "tasks/s", "p99 ms", "ratio", "target");
        for (Row row : rows) {
            out.printf(
                    Locale.ROOT,
                    "%-18s %7d %,9.0f %8.1f  %-26s %,9.0f %8.1f %5.2fx  %s%n",
                    row.work(),
                    row.threads(),
                    row.rate(),
                    row.p99Millis(),
                    row.peer(),
                    row.peerRate(),
                    row.peerP99Millis(),
                    row.ratio(),
                    row.target() == null
                            ? "-"
                            : row.target() + "x, " + (row.ratio() >= row.target() ? "met" : "missed"));
        }
        out.println();
        for (Overload overload : overloads) {
            out.printf(
                    Locale.ROOT,
                    "%s: shed %,.0f a second, 99%% of them within %.1f ms. Live heap in MB: %s%n",
                    overload.work(),
                    overload.shedRate(),
                    overload.shedP99Millis(),
                    overload.liveMegabytes());
        }
        if (idleConversations != null) {
            Holdings before = idleConversations.before();
            Holdings after = idleConversations.after();
            out.printf(
                    Locale.ROOT,
                    "%,d idle conversations: threads %d -> %d, connections %d -> %d (%d busy), live heap %.1f -> %.1f MB%n",
                    idleConversations.conversations(),
                    before.threads(),
                    after.threads(),
                    before.connections(),
                    after.connections(),
                    after.busyConnections(),
                    before.liveMegabytes(),
                    after.liveMegabytes());
        }
        out.printf(
                "%nMedians of %d rounds of %s s after %s s of warm-up, on %d branches, Java %s and %d cores.%n",
                rounds, secondsPerRound, warmUpSeconds, branches, java, cores);
    }
}
