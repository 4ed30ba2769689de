package dev.maynard.acms.queued.internal;

import dev.maynard.acms.outcome.TaskException;

/** How a stored request stands. */
public sealed interface Standing {
    /** It is in its task's queue. */
    record Pending(boolean running) implements Standing {}

    /** It is in an error queue. */
    record Failed(TaskException verdict) implements Standing {}

    /** It has committed, with this output as JSON. */
    record Done(String output) implements Standing {}
}
