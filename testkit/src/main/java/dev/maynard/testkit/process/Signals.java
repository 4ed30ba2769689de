package dev.maynard.testkit.process;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;

/** The signals that Java cannot send by itself. */
public final class Signals {
    private Signals() {}

    /** Sends a child the signal with this name, such as {@code STOP}. Does nothing if the child has ended. */
    public static void send(Process child, String signal) {
        if (!child.isAlive()) return;
        try {
            new ProcessBuilder("sh", "-c", "kill -s \"$1\" \"$2\"", "signal", signal, Long.toString(child.pid()))
                    .redirectError(Redirect.DISCARD)
                    .start()
                    .onExit()
                    .join();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
