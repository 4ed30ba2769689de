package dev.maynard.benchmarks.queue;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one operation does. */
enum QueueWork {
    /** A transacted send, and then a transacted receive: two commits. */
    SEND_RECEIVE(Map.of(1, 1.0, 16, 2.0)),
    /** One global transaction that receives a message and updates a row in PostgreSQL. */
    WITH_DATABASE(Map.of(16, 1.5));

    @SuppressWarnings("ImmutableEnumChecker") // made by Map.of
    private final Map<Integer, Double> targets;

    QueueWork(Map<Integer, Double> targets) {
        this.targets = targets;
    }

    List<Integer> usualThreads() {
        return targets.keySet().stream().sorted().toList();
    }

    /** The ratio to reach, if this is a standard row. */
    @Nullable
    Double target(int threads) {
        return targets.get(threads);
    }

    /** The name on the command line and in reports. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
