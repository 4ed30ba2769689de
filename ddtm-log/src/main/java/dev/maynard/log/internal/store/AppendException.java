package dev.maynard.log.internal.store;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** An append did not end as durable. The subclass says whether it may be durable all the same. */
public abstract sealed class AppendException extends IOException permits NotWrittenException, FateUnknownException {
    private static final long serialVersionUID = 1L;

    AppendException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
