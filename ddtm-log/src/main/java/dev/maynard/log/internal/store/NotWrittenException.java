package dev.maynard.log.internal.store;

import org.jspecify.annotations.Nullable;

/** The change is surely not in the log, and never will be. */
public final class NotWrittenException extends AppendException {
    private static final long serialVersionUID = 1L;

    public NotWrittenException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
