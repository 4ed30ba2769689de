package dev.maynard.acms.internal.controller;

import dev.maynard.acms.outcome.TaskException;

/** The captured requests that have yet to run. */
@FunctionalInterface
public interface Backlog {
    Backlog NONE = (id, fingerprint) -> {};

    /**
     * A keyed request is about to run. Removes its captured copy, if it has one, in the thread's transaction: left
     * there, the copy might outlast the key and run again.
     *
     * @throws TaskException if the key belongs to another captured request, or the copy cannot be removed now
     */
    void withdraw(String id, String fingerprint);
}
