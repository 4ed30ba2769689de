package dev.maynard.benchmarks.monitor;

import dev.maynard.benchmarks.jvm.Figures;
import org.HdrHistogram.Histogram;

/** The answers that came in one window, and how long each took. */
final class Tally {
    private final Histogram served = new Histogram(2);
    private final Histogram shed = new Histogram(2);
    private final long start = System.nanoTime();
    private long nanos;

    void record(boolean wasServed, long waitedNanos) {
        (wasServed ? served : shed).recordValue(waitedNanos);
    }

    Tally end() {
        nanos = System.nanoTime() - start;
        return this;
    }

    double rate() {
        return Figures.rounded(served.getTotalCount() * 1e9 / nanos);
    }

    double shedRate() {
        return Figures.rounded(shed.getTotalCount() * 1e9 / nanos);
    }

    double p99Millis() {
        return Figures.rounded(served.getValueAtPercentile(99) / 1e6);
    }

    double shedP99Millis() {
        return Figures.rounded(shed.getValueAtPercentile(99) / 1e6);
    }
}
