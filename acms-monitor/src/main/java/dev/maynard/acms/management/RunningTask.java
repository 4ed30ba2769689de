package dev.maynard.acms.management;

import java.time.Instant;

/** A task that has been submitted and has not ended. The monitor makes these; the record may gain components. */
public record RunningTask(
        long id, String application, String version, String task, String user, State state, Instant submitted) {

    /** Later releases may add states. */
    public enum State {
        WAITING,
        RUNNING,
        COMMITTING,
        /** It was cancelled or ran out of time, and can commit nothing, but its procedure has not returned. */
        STUCK
    }
}
