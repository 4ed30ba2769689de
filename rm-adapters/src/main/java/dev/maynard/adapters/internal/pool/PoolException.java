package dev.maynard.adapters.internal.pool;

import org.jspecify.annotations.Nullable;

/** A pool could not lend. The message names the pool, and is fit to show to the application. */
public final class PoolException extends Exception {
    private static final long serialVersionUID = 1;

    private final boolean mayPass;

    PoolException(String message, boolean mayPass, @Nullable Throwable cause) {
        super(message, cause);
        this.mayPass = mayPass;
    }

    /** Whether a later try may succeed. */
    public boolean mayPass() {
        return mayPass;
    }
}
