package dev.maynard.cli.internal.terminal;

import java.io.Console;
import org.jspecify.annotations.Nullable;

/** A person at a terminal. Each method returns null at the end of input. */
public interface Keyboard {
    @Nullable
    String readLine();

    /** Reads a line without showing it. */
    @Nullable
    String readSecret();

    /** This process's keyboard, or null if its input or output is not a terminal. */
    @SuppressWarnings("SystemConsoleNull") // isTerminal covers the releases in which it is never null.
    static @Nullable Keyboard ofThisProcess() {
        Console console = System.console();
        if (console == null || !isTerminal(console)) return null;
        return new Keyboard() {
            @Override
            public @Nullable String readLine() {
                return console.readLine();
            }

            @Override
            public @Nullable String readSecret() {
                char[] secret = console.readPassword();
                return secret == null ? null : new String(secret);
            }
        };
    }

    /** Java 22 to 24 give a console for a pipe too, and add the method that tells them apart. */
    private static boolean isTerminal(Console console) {
        try {
            return Boolean.TRUE.equals(Console.class.getMethod("isTerminal").invoke(console));
        } catch (ReflectiveOperationException e) {
            return e instanceof NoSuchMethodException;
        }
    }
}
