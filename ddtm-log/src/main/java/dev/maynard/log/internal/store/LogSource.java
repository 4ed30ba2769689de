package dev.maynard.log.internal.store;

import java.io.IOException;

/** Where an owner gets its log, at its start and again after each failure. */
@FunctionalInterface
public interface LogSource {
    Log open() throws IOException;

    /**
     * Whether another node can take the log. Then {@link #open} gives the same log only if nobody else has held it in
     * between, and otherwise a log with another id.
     */
    default boolean isShared() {
        return false;
    }
}
