package dev.maynard.acms.internal.desk;

import java.time.Instant;

/** A conversation that waits for its owner. */
public record OpenConversation(
        String application, String task, String taskTitle, String id, int step, Instant expires) {}
