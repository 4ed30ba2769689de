package dev.maynard.cli.internal.terminal;

import java.util.Locale;

/** Ends the command with a message that names the cause and the way out. */
public final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** What went wrong. Scripts read these names and exit statuses. */
    public enum Kind {
        USAGE(2),
        NOT_FOUND(2),
        IN_USE(2),
        DENIED(2),
        REFUSED(1),
        DECLINED(1),
        UNAVAILABLE(1),
        /** An order was sent, and no answer says whether it was recorded. */
        UNCONFIRMED(1),
        INTERNAL(1);

        private final int exitStatus;

        Kind(int exitStatus) {
            this.exitStatus = exitStatus;
        }

        public int exitStatus() {
            return exitStatus;
        }

        public String code() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private final Kind kind;

    public Failure(Kind kind, String message) {
        super(message);
        this.kind = kind;
    }

    public Failure(Kind kind, String message, Throwable cause) {
        super(message, cause);
        this.kind = kind;
    }

    public Kind kind() {
        return kind;
    }
}
