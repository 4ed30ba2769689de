package dev.maynard.benchmarks.load;

import java.util.List;
import java.util.Map;

/**
 * One stretch of load. Only a window in its middle is measured, while every thread is running.
 *
 * @param commitsByClient all that each client committed, outside the window too
 * @param commits those that ended within the window
 * @param meters how far each meter moved within the window
 */
public record Lap(List<Long> commitsByClient, long commits, long nanos, long p99Nanos, Map<Meter, Long> meters) {
    /** A running total that is read at both ends of the window. */
    public enum Meter {
        DISK_FLUSHES,
        /** The syncs that the contender says it made. */
        OWN_SYNCS,
        CPU_NANOS,
        /** Time that the JIT compilers spent, which shows whether the warm-up was long enough. */
        COMPILER_MILLIS
    }

    public double rate() {
        return commits * 1e9 / nanos;
    }

    public long allCommits() {
        return commitsByClient.stream().mapToLong(Long::longValue).sum();
    }
}
