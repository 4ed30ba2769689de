package dev.maynard.samples.bank.tpca.result;

import java.util.List;

/**
 * What the terminals saw in one run: a warm-up, and then a measured interval.
 *
 * @param response from the moment that a request was due until the last byte of its reply, so it includes the lag
 * @param lag how long after it was due the emulator sent each request
 * @param series the warm-up and the interval, in slices of equal length
 */
public record Measurement(
        int terminals,
        double warmUpSeconds,
        double seconds,
        Traffic traffic,
        Timings response,
        Timings lag,
        List<Slice> series) {

    public double tps() {
        return traffic.committed() / seconds;
    }
}
