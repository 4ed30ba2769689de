package dev.maynard.log.internal.batch;

import dev.maynard.log.internal.store.AppendException;
import java.util.List;

/** A store's way to make a batch durable. Called by one thread at a time, and never again once it has thrown. */
public interface BatchWriter {
    /**
     * Makes all of the appends durable, with all earlier ones, or none. There is at least one. If none is {@linkplain
     * Append#isForced forced}, it is enough that they outlast the process.
     */
    void write(List<Append> batch) throws AppendException;
}
