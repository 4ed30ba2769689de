package dev.maynard.acms.internal.controller;

import dev.maynard.acms.outcome.TaskException;

/**
 * An agent's own work, which commits or rolls back with a task, such as taking its request from a queue. It runs first
 * in the task's transaction, on the task's thread, and again in each transaction that a retry begins.
 */
@FunctionalInterface
public interface Escort {
    Escort NONE = () -> {};

    /** A {@link TaskException} reaches the agent as it is. */
    void join() throws Exception;
}
