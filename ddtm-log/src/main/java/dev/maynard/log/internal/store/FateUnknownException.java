package dev.maynard.log.internal.store;

import org.jspecify.annotations.Nullable;

/** The change may or may not be durable. Only opening the log again tells which. */
public final class FateUnknownException extends AppendException {
    private static final long serialVersionUID = 1L;

    public FateUnknownException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
