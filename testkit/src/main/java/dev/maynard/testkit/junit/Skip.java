package dev.maynard.testkit.junit;

import org.junit.jupiter.api.Assumptions;

/** Skips a test aloud. Maven counts skipped tests, but keeps their reasons off the console. */
public final class Skip {
    private Skip() {}

    /**
     * Returns if the test is able to run, and otherwise aborts it.
     *
     * @param promise what goes untested
     * @param reason what this machine lacks, and how to supply it
     */
    public static void unless(boolean able, String promise, String reason) {
        if (able) return;
        String message = "NOT TESTED: " + promise + ". " + reason;
        System.err.println("[WARNING] " + message);
        Assumptions.abort(message);
    }
}
