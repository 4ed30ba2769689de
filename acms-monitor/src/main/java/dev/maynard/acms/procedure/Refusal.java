package dev.maynard.acms.procedure;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Thrown by a procedure to say no for a business reason. The transaction rolls back, and the user reads the message. A
 * conversation stays at its form.
 */
public class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final @Nullable String field;

    public Refusal(String message) {
        super(requireNonNull(message, "The message is null."));
        this.field = null;
    }

    /** A refusal that a form shows beside one of its fields. */
    public Refusal(String field, String message) {
        super(requireNonNull(message, "The message is null."));
        this.field = field;
    }

    public final Optional<String> field() {
        return Optional.ofNullable(field);
    }
}
