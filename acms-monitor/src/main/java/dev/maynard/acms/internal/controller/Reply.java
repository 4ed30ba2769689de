package dev.maynard.acms.internal.controller;

import dev.maynard.acms.internal.shape.Json;
import dev.maynard.acms.internal.shape.Shape;
import dev.maynard.acms.outcome.TaskException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What a request came to. */
public sealed interface Reply {
    /** Whether nothing ran, because the same request had been answered before. */
    boolean replayed();

    /**
     * The task has ended.
     *
     * @param json its output, which a saved reply keeps as it was, even if the shape has changed since
     */
    record Finished(Shape shape, String json, boolean replayed) implements Reply {
        public Record output() {
            try {
                return shape.restore(Json.parse(json));
            } catch (TaskException e) {
                // Each of that exception's reasons would tell the caller something untrue.
                throw new IllegalStateException(
                        "The task has taken effect, but its output cannot be read back. " + e.getMessage());
            }
        }
    }

    /**
     * The task waits at an exchange step.
     *
     * @param step the number to answer under, from 1
     * @param name the exchange step's
     */
    record Asking(
            String application,
            String task,
            String conversation,
            int step,
            String name,
            String title,
            Shape form,
            @Nullable Shown shown,
            @Nullable Shown prefilled,
            Instant expires,
            boolean replayed)
            implements Reply {}

    /** A record for the user to see. */
    record Shown(Shape shape, Record value) {}
}
