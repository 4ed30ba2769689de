package dev.maynard.acms.internal.controller;

import dev.maynard.acms.access.Caller;
import dev.maynard.acms.internal.catalog.InstalledTask;
import dev.maynard.acms.internal.plan.Place;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One request, ready to run.
 *
 * @param after the exchange step that it answers, if any
 * @param identity what makes it the same as another request, if anything does
 * @param detail its input, for the audit trail
 */
record Job(
        InstalledTask task,
        Caller caller,
        @Nullable Place after,
        @Nullable Identity identity,
        Escort escort,
        Supplier<String> detail) {
    /** Whether the monitor writes to its own tables in this request's transaction. */
    boolean isRecorded() {
        return identity != null || task.access().isAudited() || !task.places().isEmpty();
    }
}
