package dev.maynard.acms.queued;

import dev.maynard.acms.internal.shape.Json;
import dev.maynard.acms.internal.shape.Shape;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.queued.internal.Standing;
import java.util.Optional;

/**
 * A stored request, as it stood when it was found.
 *
 * @param <O> its task's output workspace
 */
public final class QueuedRequest<O extends Record> {
    /** Where a request is. */
    public enum State {
        QUEUED,
        /** A transaction has it. If that rolls back, it is queued again. */
        RUNNING,
        /** It is in the error queue, from which an operator can move it back. */
        FAILED,
        DONE
    }

    private final Standing standing;
    private final Class<O> type;
    private final Shape shape;

    QueuedRequest(Standing standing, Class<O> type, Shape shape) {
        this.standing = standing;
        this.type = type;
        this.shape = shape;
    }

    public State state() {
        if (standing instanceof Standing.Pending pending) return pending.running() ? State.RUNNING : State.QUEUED;
        return standing instanceof Standing.Done ? State.DONE : State.FAILED;
    }

    /** Present if it is done. */
    public Optional<O> output() {
        return standing instanceof Standing.Done done
                ? Optional.of(type.cast(shape.restore(Json.parse(done.output()))))
                : Optional.empty();
    }

    /** Present if it has failed. It has the reason and the message, and no cause. */
    public Optional<TaskException> failure() {
        return standing instanceof Standing.Failed failed ? Optional.of(failed.verdict()) : Optional.empty();
    }

    @Override
    public String toString() {
        return state() + failure().map(failure -> ": " + failure.getMessage()).orElse("");
    }
}
