package dev.maynard.benchmarks.jvm;

import dev.maynard.testkit.process.JavaProcess;
import java.time.Duration;
import tools.jackson.databind.json.JsonMapper;

/** How a measured JVM and its parent talk: one JSON value to a line, marked to tell it from what libraries print. */
public final class Messages {
    private static final String MARK = "@bench ";
    private static final JsonMapper JSON = new JsonMapper();

    private Messages() {}

    public static String encode(Object message) {
        return MARK + JSON.writeValueAsString(message);
    }

    public static <T> T decode(String line, Class<T> type) {
        return JSON.readValue(line.substring(MARK.length()), type);
    }

    /** Called in the child. */
    public static void reply(Object message) {
        // The line break ends whatever a library left unfinished.
        System.out.println("\n" + encode(message));
    }

    /** Called in the parent. Fails, with all that the child printed, if it ends first or takes too long. */
    public static <T> T await(JavaProcess child, Class<T> type, Duration limit) {
        return decode(child.awaitLine(MARK, limit), type);
    }
}
