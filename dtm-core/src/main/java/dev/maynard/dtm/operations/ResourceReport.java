package dev.maynard.dtm.operations;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One resource, as recovery sees it.
 *
 * @param registered false if only the log knows the name, so that its branches cannot be finished
 * @param lastScan when a scan last succeeded, if one has
 * @param inDoubt how many of its branches wait for recovery
 * @param problem why the last scan failed or has not returned; null if it succeeded, or none has run yet
 */
public record ResourceReport(
        String name,
        boolean registered,
        @Nullable Instant lastScan,
        int inDoubt,
        @Nullable String problem) {}
