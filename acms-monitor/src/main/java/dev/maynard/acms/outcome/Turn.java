package dev.maynard.acms.outcome;

import java.util.Optional;

/** Where a conversation stands. Only the monitor implements this; it may gain methods. */
public interface Turn<O extends Record> {
    /** The task's output, once it has finished. The other methods are for a conversation that has not. */
    Optional<O> output();

    /** The conversation's id. */
    String conversation();

    /** The number to answer under. It starts at 1, and rises with each form. */
    int step();

    /** The name of the exchange step that waits. */
    String form();

    /** What the exchange step shows beside its form. */
    Optional<Record> shown();

    /** The values that the form starts with. */
    Optional<Record> prefilled();
}
