package dev.maynard.benchmarks.footprint;

import dev.maynard.benchmarks.footprint.EnduranceMain.Stage;
import dev.maynard.benchmarks.jvm.Figures;
import dev.maynard.benchmarks.jvm.Report;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;

/**
 * The result of {@code bin/bench endurance}.
 *
 * @param heapAfterGcBytes the most that any stage left in use
 */
record EnduranceReport(
        long transactions,
        int threads,
        double rate,
        long peakLogBytes,
        long logBoundBytes,
        long heapAfterGcBytes,
        long heapBoundBytes,
        boolean stuckTransactionKept,
        List<String> failures)
        implements Report {

    private static final long MIB = 1 << 20;

    /** Less than the records of a quick run add up to, so a log that reclaimed nothing would outgrow it. */
    private static final long LOG_BOUND = 32 * MIB;

    /** A quarter of the heap, which a leak of two bytes for each transaction would outgrow in a full run. */
    private static final long HEAP_BOUND = 16 * MIB;

    static EnduranceReport of(List<Stage> stages, long peakLogBytes, boolean stuckTransactionKept, List<String> known) {
        long commits = stages.stream().mapToLong(Stage::commits).sum();
        long nanos = stages.stream().mapToLong(Stage::nanos).sum();
        long heap = stages.stream().mapToLong(Stage::heapAfterGcBytes).max().orElse(0);
        List<String> failures = new ArrayList<>(known);
        if (peakLogBytes > LOG_BOUND) {
            failures.add("The log grew to " + mebibytes(peakLogBytes) + ", past " + mebibytes(LOG_BOUND) + ".");
        }
        if (heap > HEAP_BOUND) {
            failures.add("A collection left " + mebibytes(heap) + " of heap, past " + mebibytes(HEAP_BOUND) + ".");
        }
        if (!stuckTransactionKept) {
            failures.add("No restart showed the stuck transaction, and it alone, as waiting for its commit.");
        }
        return new EnduranceReport(
                commits,
                EnduranceMain.THREADS,
                nanos == 0 ? 0 : Figures.rounded(commits * 1e9 / nanos),
                peakLogBytes,
                LOG_BOUND,
                heap,
                HEAP_BOUND,
                stuckTransactionKept,
                failures);
    }

    @Override
    public void print(PrintWriter out) {
        out.printf("Transactions       %,d on %d threads, %,.0f a second%n", transactions, threads, rate);
        out.printf("Peak log size      %s (bound: %s)%n", mebibytes(peakLogBytes), mebibytes(logBoundBytes));
        out.printf("Heap after GC      %s (bound: %s)%n", mebibytes(heapAfterGcBytes), mebibytes(heapBoundBytes));
        out.printf("Stuck transaction  %s%n", stuckTransactionKept ? "still in the log after a restart" : "not found");
    }

    static String mebibytes(long bytes) {
        return String.format("%.1f MiB", (double) bytes / MIB);
    }
}
