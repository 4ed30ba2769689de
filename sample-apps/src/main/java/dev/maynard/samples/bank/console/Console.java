package dev.maynard.samples.bank.console;

import java.io.PrintStream;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.databind.json.JsonMapper;

/** A command's output. Under {@code --json} all prose goes to standard error, and one object to standard output. */
public final class Console {
    private final PrintStream out;
    private final PrintStream err;
    private final boolean json;
    private final boolean terminal;
    private final CountDownLatch cancelled = new CountDownLatch(1);
    private final AtomicBoolean idle = new AtomicBoolean();

    public Console(PrintStream out, PrintStream err, boolean json, boolean terminal) {
        this.out = out;
        this.err = err;
        this.json = json;
        this.terminal = terminal;
    }

    public void say(String line) {
        (json ? err : out).println(Text.printable(line));
    }

    public void heading(String line) {
        say("");
        (json ? err : out).println(terminal ? "\033[1m" + line + "\033[0m" : line);
    }

    /** Says something that is not part of the result. */
    public void note(String line) {
        err.println(Text.printable(line));
    }

    public Progress progress(String task, long done, long steps) {
        return terminal ? Progress.bar(task, done, steps, err) : Progress.silent();
    }

    /** For long work: where there is no terminal for a bar, about so many lines report the progress. */
    public Progress progressOrLines(String task, long steps, int lines) {
        return terminal || lines == 0 ? progress(task, 0, steps) : Progress.lines(task, steps, lines, err);
    }

    /** Ends a command's output. It prints only under {@code --json}. */
    public void result(Map<String, Object> fields) {
        if (!json) return;
        JsonMapper mapper = JsonMapper.builder()
                .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
                .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
                .build();
        out.println(mapper.writeValueAsString(fields));
    }

    /** Reads input that may never come, before the command has anything to tidy up. */
    public <T> T awaitInput(Supplier<T> read) {
        idle.set(true);
        try {
            return read.get();
        } finally {
            idle.set(false);
        }
    }

    /**
     * Asks the command to stop soon. An interrupt would not do: it closes the files of an embedded database.
     *
     * @return whether it is worth waiting for
     */
    public boolean cancel() {
        cancelled.countDown();
        return !idle.get();
    }

    public boolean isCancelled() {
        return cancelled.getCount() == 0;
    }

    public void awaitCancellation() throws InterruptedException {
        cancelled.await();
    }

    public void stopIfCancelled() {
        if (isCancelled()) throw new CancellationException("Interrupted");
    }
}
