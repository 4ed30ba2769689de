package dev.maynard.acms.internal.store;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A conversation between its steps.
 *
 * @param step the number of the answer that it waits for
 * @param place the exchange step that waits, or null once the task has finished
 * @param state a JSON list of the workspaces that wait there, or the task's output
 * @param lastPlace the exchange step that was answered last
 * @param lastAnswer the fingerprint of that answer
 */
public record Conversation(
        String id,
        String application,
        String version,
        String task,
        int step,
        @Nullable String place,
        String state,
        @Nullable String lastPlace,
        @Nullable String lastAnswer,
        Instant expires) {}
