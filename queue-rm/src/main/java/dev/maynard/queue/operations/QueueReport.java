package dev.maynard.queue.operations;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One queue, at one moment.
 *
 * @param depth its committed items: the sum of the ready, delayed, held and taken ones
 * @param oldestAge how long ago its first item was put, or zero if it is empty
 * @param consumers how many takes are waiting on it
 * @param redirect the queue that gets what is put in this one, or null
 * @param alerts a sentence for each threshold that it has reached
 */
public record QueueReport(
        String name,
        long depth,
        long ready,
        long delayed,
        long held,
        long taken,
        Duration oldestAge,
        int consumers,
        boolean insertionStopped,
        boolean removalStopped,
        @Nullable String redirect,
        QueueSettings settings,
        List<String> alerts,
        Totals totals) {
    /**
     * Counts of items since the queue manager started.
     *
     * @param added committed puts
     * @param removed committed takes
     * @param rolledBack deliveries that failed
     * @param failed items that left for the error queue
     */
    public record Totals(long added, long removed, long rolledBack, long failed, long expired) {}
}
