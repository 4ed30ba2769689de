package dev.maynard.benchmarks.backlog;

import dev.maynard.benchmarks.jvm.Figures;
import dev.maynard.benchmarks.jvm.Report;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;

/**
 * The result of {@code bin/bench backlog}.
 *
 * @param drainedDiskBytes what the logs take up once only the oldest item is left
 */
record BacklogReport(
        int items,
        long heapAfterGcBytes,
        double reopenSeconds,
        List<Row> rows,
        long fullDiskBytes,
        long drainedDiskBytes,
        List<String> failures)
        implements Report {

    private static final long MIB = 1 << 20;

    /** Three of the log's segments. */
    static final long DRAINED_BOUND = 24 * MIB;

    /** Transactions a second with the backlog, beside those of the same code with none. */
    record Row(String work, int threads, double rate, String peer, double peerRate, double ratio) {
        static Row of(String work, int threads, double rate, double emptyRate) {
            return new Row(
                    work,
                    threads,
                    Figures.rounded(rate),
                    "empty-queue",
                    Figures.rounded(emptyRate),
                    Figures.rounded(rate / emptyRate));
        }
    }

    static BacklogReport of(
            int items, long heap, double reopenSeconds, List<Row> rows, long full, long drained, List<String> known) {
        List<String> failures = new ArrayList<>(known);
        if (drained > DRAINED_BOUND) failures.add("One held item still takes up " + mebibytes(drained) + " of disk.");
        return new BacklogReport(items, heap, Figures.rounded(reopenSeconds), rows, full, drained, failures);
    }

    @Override
    public void print(PrintWriter out) {
        out.printf("Backlog            %,d items of %,d bytes%n", items, BacklogMain.BODY_BYTES);
        out.printf("Heap after GC      %s of 256 MiB%n", mebibytes(heapAfterGcBytes));
        out.printf("Reopening          %.1f s (target: under 10 s)%n", reopenSeconds);
        out.printf("Disk               %s%n", mebibytes(fullDiskBytes));
        out.printf("Disk, oldest held  %s (bound: %s)%n%n", mebibytes(drainedDiskBytes), mebibytes(DRAINED_BOUND));
        out.printf("Work  Threads    Backlog      Empty  Ratio (target: at least 0.8)%n");
        for (Row row : rows) {
            out.printf(
                    "%-4s  %7d  %,9.0f  %,9.0f  %5.2f%n",
                    row.work(), row.threads(), row.rate(), row.peerRate(), row.ratio());
        }
    }

    private static String mebibytes(long bytes) {
        return String.format("%.1f MiB", (double) bytes / MIB);
    }
}
