package dev.maynard.acms.internal.catalog;

import dev.maynard.acms.management.TaskReport;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;

/** One task's totals, across the versions of its application. */
public final class Tally {
    private final LongAdder completed = new LongAdder();
    private final LongAdder refused = new LongAdder();
    private final LongAdder failed = new LongAdder();
    private final LongAdder shed = new LongAdder();
    private final LongAdder retries = new LongAdder();
    private final LongAdder waitingMicros = new LongAdder();
    private final LongAdder workingMicros = new LongAdder();
    private final LongAdder committingMicros = new LongAdder();
    private final AtomicInteger stuck = new AtomicInteger();

    public void completed(long waitingNanos, long workingNanos, long committingNanos) {
        completed.increment();
        waitingMicros.add(waitingNanos / 1000);
        workingMicros.add(workingNanos / 1000);
        committingMicros.add(committingNanos / 1000);
    }

    public void refused() {
        refused.increment();
    }

    public void failed() {
        failed.increment();
    }

    public void shed() {
        shed.increment();
    }

    public void retried() {
        retries.increment();
    }

    /** Runs that were given up, and still hold a thread. */
    public AtomicInteger stuck() {
        return stuck;
    }

    TaskReport report(String name, boolean enabled) {
        return new TaskReport(
                name,
                enabled,
                completed.sum(),
                refused.sum(),
                failed.sum(),
                shed.sum(),
                retries.sum(),
                total(waitingMicros),
                total(workingMicros),
                total(committingMicros));
    }

    private static Duration total(LongAdder micros) {
        return Duration.of(micros.sum(), java.time.temporal.ChronoUnit.MICROS);
    }
}
