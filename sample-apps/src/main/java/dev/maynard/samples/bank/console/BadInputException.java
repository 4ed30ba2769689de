package dev.maynard.samples.bank.console;

import java.util.Map;

/** The command cannot start on what it was given, and has changed nothing. The message says why, and what to do. */
public class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public BadInputException(String message) {
        super(message);
    }

    /** What a JSON report carries beside the message. */
    public Map<String, Object> details() {
        return Map.of();
    }
}
