package dev.maynard.benchmarks.load;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** What one transaction does. */
public enum Work {
    /** Two resources that answer at once, so the cost is the manager's and its log's. */
    TWO_PHASE(2),
    /** One resource that answers at once. No log is needed, so the cost is the manager's alone. */
    ONE_PHASE(1),
    /** Four resources that take 1 ms for each prepare and each commit. */
    FOUR_REMOTE(4),
    /** One UPDATE on each of two PostgreSQL servers. */
    POSTGRES(0);

    private final int resourceCount;

    Work(int resourceCount) {
        this.resourceCount = resourceCount;
    }

    /** One thread's own resources, as it would have its own connections. Empty where real servers do the work. */
    public List<CountingResource> newResources() {
        return IntStream.range(0, resourceCount)
                .mapToObj(index -> this == FOUR_REMOTE ? new RemoteResource(index) : new CountingResource(index))
                .toList();
    }

    /** One transaction in this many is timed. Reading the clock twice would be a fair part of a one-phase commit. */
    public int latencySampling() {
        return this == ONE_PHASE ? 101 : 1;
    }

    /** The name on the command line and in reports. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
