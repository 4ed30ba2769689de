package dev.maynard.testkit.process;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;

/**
 * Ends a child process when this JVM ends. A shutdown hook does not run after {@code kill -9}, so this is a shell that
 * waits for the end of a pipe that only this JVM holds.
 */
public final class Watchdog implements AutoCloseable {
    private static final String SCRIPT = """
            trap '' INT HUP TERM
            pid=
            while read -r line; do pid=$line; done
            if [ -n "$pid" ]; then
              kill -s "$1" "$pid"
              for try in 1 2 3 4 5; do kill -0 "$pid" && sleep 1; done
            fi
            if [ -n "$2" ]; then rm -rf -- "$2"; fi
            """;

    private final Process shell;

    private Watchdog(String signal, String directory) {
        try {
            shell = new ProcessBuilder("sh", "-c", SCRIPT, "watchdog", signal, directory)
                    .redirectOutput(Redirect.DISCARD)
                    .redirectError(Redirect.DISCARD)
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException("Child processes need a POSIX shell named sh on the PATH.", e);
        }
    }

    /** Starts a watchdog that kills. */
    public static Watchdog start() {
        return start("KILL");
    }

    /** Starts a watchdog that sends the named signal. */
    public static Watchdog start(String signal) {
        return new Watchdog(signal, "");
    }

    /** Starts a watchdog that sends the named signal, and then deletes the directory. */
    public static Watchdog start(String signal, Path scratchDirectory) {
        return new Watchdog(signal, scratchDirectory.toAbsolutePath().toString());
    }

    /** Watches this process, in place of any earlier one. */
    public void watch(Process process) {
        tell(Long.toString(process.pid()));
    }

    /** Forgets the process. Call this once it has ended, since its id may be given to another. */
    public void forget() {
        tell("");
    }

    private void tell(String line) {
        try {
            shell.getOutputStream().write((line + "\n").getBytes(US_ASCII));
            shell.getOutputStream().flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Does now what the end of this JVM would do, and waits for it. */
    @Override
    public void close() {
        try {
            shell.getOutputStream().close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        shell.onExit().join();
    }
}
