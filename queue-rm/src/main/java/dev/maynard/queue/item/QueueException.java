package dev.maynard.queue.item;

import org.jspecify.annotations.Nullable;

/** A queue refused a call, or could not finish it. Only after {@link Reason#OUTCOME_UNKNOWN} may it have taken effect. */
public final class QueueException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Reason reason;

    /** Why the call failed. */
    public enum Reason {
        /** The item, or the transaction with it, is over a limit. */
        TOO_LARGE,
        /** The queue holds as many items as it may, or there are as many queues as there may be. */
        FULL,
        /** An operator has stopped insertion. */
        STOPPED,
        /** There is no such queue, set or item. */
        NOT_FOUND,
        /** The change does not fit how things stand, as with a cycle of redirects or a queue that is still in use. */
        CONFLICT,
        /** The transaction has rolled back, timed out or ended, and accepts no work. */
        ROLLED_BACK,
        /** The log cannot be written, as when the disk is full. It is opened again each second. */
        UNAVAILABLE,
        /** The log failed during a commit, which took effect either wholly or not at all. */
        OUTCOME_UNKNOWN,
        /** The thread was interrupted while it waited. Its flag is still set. */
        INTERRUPTED,
        /** The queue manager is closed. */
        CLOSED
    }

    public QueueException(Reason reason, String message) {
        this(reason, message, null);
    }

    public QueueException(Reason reason, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }
}
