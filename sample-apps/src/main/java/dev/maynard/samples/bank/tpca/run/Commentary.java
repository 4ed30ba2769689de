package dev.maynard.samples.bank.tpca.run;

import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Figures;
import dev.maynard.samples.bank.console.Progress;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.tpca.terminal.Signal;
import org.jspecify.annotations.Nullable;

/** Shows how one level of load is going. A long one gets a line a minute, so that a hopeless run can be given up. */
final class Commentary implements AutoCloseable {
    private static final int MINUTE = 60;

    private final Console console;
    private final long seconds;
    private final @Nullable Progress bar;
    private Signal last = new Signal(Signal.Kind.TICK, 0, 0, 0, 0, null);

    Commentary(Console console, long seconds) {
        this.console = console;
        this.seconds = seconds;
        bar = seconds < 2 * MINUTE ? console.progress("Seconds", 0, seconds) : null;
    }

    void hear(Signal signal) {
        long second = Math.min(seconds, (long) signal.second());
        if (bar != null) {
            bar.stepTo(second);
        } else if (second / MINUTE > (long) last.second() / MINUTE) {
            long committed = signal.committed() - last.committed();
            console.note("  Minute " + Text.number(second / MINUTE) + ": "
                    + Figures.fixed((double) committed / (signal.second() - last.second()), 1) + " a second, "
                    + Figures.fixed(100.0 * (double) (signal.slow() - last.slow()) / (double) Math.max(1, committed), 1)
                    + "% took 2 s or more, " + Text.number(signal.failed() - last.failed()) + " failed.");
            last = signal;
        }
    }

    @Override
    public void close() {
        if (bar != null) bar.close();
    }
}
