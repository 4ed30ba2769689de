package dev.maynard.dtm.operations;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The service at a glance. Totals count from its start.
 *
 * @param oldestInDoubt zero when nothing is in doubt
 * @param recoveredCommits branches that recovery has committed
 * @param recoveredRollbacks branches that recovery has rolled back
 */
public record ServiceReport(
        String nodeName,
        int active,
        int inDoubt,
        int heuristic,
        int foreign,
        Duration oldestInDoubt,
        long recoveredCommits,
        long recoveredRollbacks,
        LogReport log) {

    /**
     * The transaction log.
     *
     * @param forcedAppends appends that waited for a sync; divided by {@code syncs}, the mean batch size
     * @param problem why the log has stopped, or null while it works
     */
    public record LogReport(
            String id,
            long epoch,
            long forcedAppends,
            long syncs,
            long storedBytes,
            @Nullable String problem) {}
}
