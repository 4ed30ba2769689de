package dev.maynard.benchmarks.jvm;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.DoubleStream;

/** Turns samples into the figures of a report. */
public final class Figures {
    private Figures() {}

    public static double median(DoubleStream samples) {
        double[] sorted = samples.sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    /** Keeps four significant digits, which is more than any of these measurements has. */
    public static double rounded(double value) {
        return BigDecimal.valueOf(value).round(new MathContext(4)).doubleValue();
    }
}
