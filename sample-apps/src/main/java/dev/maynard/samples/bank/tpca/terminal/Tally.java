package dev.maynard.samples.bank.tpca.terminal;

import dev.maynard.samples.bank.tpca.result.Measurement;
import dev.maynard.samples.bank.tpca.result.Slice;
import dev.maynard.samples.bank.tpca.result.Timings;
import dev.maynard.samples.bank.tpca.result.Traffic;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;

/** Keeps one run's score. Times are nanoseconds from the start of the warm-up. */
final class Tally {
    private static final int MAX_SLICES = 200;
    private static final long SLOW_NANOS = TimeUnit.SECONDS.toNanos(2);

    private final Script script;
    private final long opens;
    private final long closes;
    private final long sliceNanos;
    private final Histogram response = new Histogram(3);
    private final Histogram lag = new Histogram(3);
    private final Histogram slice = new Histogram(2);
    private final List<Slice> series = new ArrayList<>();
    private final List<Slip> committedSlips = new ArrayList<>();
    private final List<Slip> unknownSlips = new ArrayList<>();

    private long counted;
    private long remote;
    private double cycleSeconds;
    private int minRequestBytes = Integer.MAX_VALUE;
    private int minReplyBytes = Integer.MAX_VALUE;

    private long committed;
    private long slow;
    private long cents;
    private long refused;
    private long askedAgain;
    private long failed;
    private long failedWithKey;
    private String firstFailure = "";

    Tally(Script script) {
        this.script = script;
        opens = Math.round(script.warmUpSeconds() * 1e9);
        closes = opens + Math.round(script.seconds() * 1e9);
        sliceNanos = TimeUnit.SECONDS.toNanos((long) Math.ceil(closes / 1e9 / MAX_SLICES));
    }

    long opens() {
        return opens;
    }

    long closes() {
        return closes;
    }

    Signal signal(Signal.Kind kind, long now) {
        return new Signal(kind, now / 1e9, committed, slow, failed, kind == Signal.Kind.ENDED ? outcome(now) : null);
    }

    void began(long due, long now) {
        if (due >= opens) lag.recordValue(micros(now - due));
    }

    void committed(Slip slip, boolean isRemote, long due, long now, long thinkNanos) {
        committed++;
        if (now - due >= SLOW_NANOS) slow++;
        cents += slip.cents();
        if (script.keepsSlips()) committedSlips.add(slip);
        endSlicesUpTo(now);
        slice.recordValue(micros(now - due));
        if (due < opens) return;
        // One that ends after the interval adds nothing to the rate. Its time counts, or a last stall would be hidden.
        response.recordValue(micros(now - due));
        if (now > closes) return;
        counted++;
        if (isRemote) remote++;
        cycleSeconds += (now - due + thinkNanos) / 1e9;
    }

    void exchanged(int requestBytes, int replyBytes) {
        minRequestBytes = Math.min(minRequestBytes, requestBytes);
        minReplyBytes = Math.min(minReplyBytes, replyBytes);
    }

    void refused() {
        refused++;
    }

    void askedAgain() {
        askedAgain++;
    }

    void failed(Slip slip, boolean hadKey, String why) {
        if (hadKey) failedWithKey++;
        if (failed++ == 0) firstFailure = why;
        if (script.keepsSlips()) unknownSlips.add(slip);
    }

    private void endSlicesUpTo(long now) {
        for (long end = (series.size() + 1) * sliceNanos; end <= Math.min(now, closes); end += sliceNanos) {
            series.add(new Slice(
                    end / 1e9,
                    slice.getTotalCount() * 1e9 / sliceNanos,
                    Math.round(slice.getMean()) / 1e3,
                    slice.getValueAtPercentile(90) / 1e3));
            slice.reset();
        }
    }

    private static long micros(long nanos) {
        return Math.max(0, nanos / 1000);
    }

    Outcome outcome(long now) {
        endSlicesUpTo(now);
        Traffic traffic = counted == 0
                ? new Traffic(0, 0, refused, failed, firstFailure, 0, 0, 0)
                : new Traffic(
                        counted,
                        remote,
                        refused,
                        failed,
                        firstFailure,
                        cycleSeconds / counted,
                        minRequestBytes,
                        minReplyBytes);
        return new Outcome(
                new Measurement(
                        script.floor().terminals(),
                        script.warmUpSeconds(),
                        script.seconds(),
                        traffic,
                        Timings.of(response),
                        Timings.of(lag),
                        series),
                new Outcome.Told(
                        script.prefix(),
                        committed,
                        cents,
                        failed,
                        askedAgain,
                        failedWithKey,
                        committedSlips,
                        unknownSlips));
    }
}
