package dev.maynard.samples.bank.tpca.result;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.zip.DataFormatException;
import org.HdrHistogram.Histogram;

/**
 * A distribution of times. With a count of 0, every figure is 0.
 *
 * @param histogram the whole distribution in microseconds, in HdrHistogram's compressed form, as Base64
 */
public record Timings(
        long count,
        double meanMillis,
        double p50Millis,
        double p90Millis,
        double p99Millis,
        double maxMillis,
        String histogram) {

    public static Timings of(Histogram micros) {
        ByteBuffer buffer = ByteBuffer.allocate(micros.getNeededByteBufferCapacity());
        int length = micros.encodeIntoCompressedByteBuffer(buffer);
        return new Timings(
                micros.getTotalCount(),
                Math.round(micros.getMean()) / 1e3,
                micros.getValueAtPercentile(50) / 1e3,
                micros.getValueAtPercentile(90) / 1e3,
                micros.getValueAtPercentile(99) / 1e3,
                micros.getMaxValue() / 1e3,
                Base64.getEncoder().encodeToString(Arrays.copyOf(buffer.array(), length)));
    }

    public Histogram micros() {
        try {
            return Histogram.decodeFromCompressedByteBuffer(
                    ByteBuffer.wrap(Base64.getDecoder().decode(histogram)), 0);
        } catch (DataFormatException | RuntimeException e) {
            throw new IllegalArgumentException("The histogram is damaged.", e);
        }
    }
}
