package dev.maynard.acms.internal.controller;

import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;

/** The monitor's own verdict on a run, on its way out. No handler catches it, and nothing is retried after it. */
final class Abort extends RuntimeException {
    private static final long serialVersionUID = 1L;

    final TaskException verdict;

    Abort(TaskException verdict) {
        super(verdict.getMessage(), null, false, false);
        this.verdict = verdict;
    }

    Abort(Reason reason, String message) {
        this(new TaskException(reason, message));
    }
}
