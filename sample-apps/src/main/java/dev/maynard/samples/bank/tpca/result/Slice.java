package dev.maynard.samples.bank.tpca.result;

/**
 * The transactions that committed in one short stretch of a run. With none, the times are 0.
 *
 * @param endSecond when the stretch ended, counted from the start of the warm-up
 */
public record Slice(double endSecond, double tps, double meanMillis, double p90Millis) {}
