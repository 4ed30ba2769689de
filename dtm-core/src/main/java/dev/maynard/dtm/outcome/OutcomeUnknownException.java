package dev.maynard.dtm.outcome;

import jakarta.transaction.SystemException;
import org.jspecify.annotations.Nullable;

/**
 * The answer at the commit point was lost. All branches will end the same way, but the caller must look at the data
 * before it repeats the work.
 */
public final class OutcomeUnknownException extends SystemException {
    private static final long serialVersionUID = 1L;

    public OutcomeUnknownException(String message, @Nullable Throwable cause) {
        super(message);
        initCause(cause);
    }
}
