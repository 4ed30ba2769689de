package dev.maynard.spring;

import org.jspecify.annotations.Nullable;

/** Start-up cannot go on until someone changes the configuration. */
final class SetupException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String problem;
    private final String remedy;

    SetupException(String problem, String remedy) {
        this(problem, remedy, null);
    }

    SetupException(String problem, String remedy, @Nullable Throwable cause) {
        super(problem + " " + remedy, cause);
        this.problem = problem;
        this.remedy = remedy;
    }

    String problem() {
        return problem;
    }

    String remedy() {
        return remedy;
    }
}
