package dev.maynard.samples.bank.console;

import java.io.PrintStream;
import java.time.Duration;
import java.util.function.LongConsumer;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** A progress bar on a terminal. Anywhere else, nothing or a few lines. */
public final class Progress implements AutoCloseable {
    private static final int WIDTH = 78;

    private final LongConsumer onStep;
    private final Runnable onClose;

    private Progress(LongConsumer onStep, Runnable onClose) {
        this.onStep = onStep;
        this.onClose = onClose;
    }

    static Progress silent() {
        return new Progress(step -> {}, () -> {});
    }

    static Progress lines(String task, long steps, int lines, PrintStream out) {
        long stride = Math.max(1, steps / lines);
        LongConsumer print = step -> {
            if (step % stride == 0) out.println("  " + task + ": " + Text.number(step) + " of " + Text.number(steps));
        };
        return new Progress(print, () -> {});
    }

    static Progress bar(String task, long done, long steps, PrintStream terminal) {
        ProgressBar bar = new ProgressBarBuilder()
                .setTaskName("  " + task)
                .setInitialMax(steps)
                .startsFrom(done, Duration.ZERO)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(100)
                .hideEta()
                .setConsumer(new ConsoleProgressBarConsumer(terminal, WIDTH))
                .build();
        return new Progress(bar::stepTo, bar::close);
    }

    public void stepTo(long step) {
        onStep.accept(step);
    }

    @Override
    public void close() {
        onClose.run();
    }
}
