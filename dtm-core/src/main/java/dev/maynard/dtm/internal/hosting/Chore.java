package dev.maynard.dtm.internal.hosting;

import dev.maynard.dtm.internal.branch.Failures;
import dev.maynard.dtm.internal.environment.Environment;
import dev.maynard.dtm.internal.environment.Waiting;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Background work on the store that runs when asked, never twice at once, and remembers why it last failed. */
final class Chore {
    /** The work. */
    interface Step {
        void run() throws IOException;
    }

    private final String name;
    private final Environment environment;
    private final Step step;
    private volatile @Nullable String problem;

    // Guarded by this.
    private boolean running;
    private boolean closed;

    Chore(String name, Environment environment, Step step) {
        this.name = name;
        this.environment = environment;
        this.step = step;
    }

    /** Returns false, and does nothing, if it is running or closed. */
    boolean start() {
        synchronized (this) {
            if (running || closed) return false;
            running = true;
        }
        environment.background().execute(this::run);
        return true;
    }

    private void run() {
        try {
            step.run();
            problem = null;
        } catch (IOException | RuntimeException e) {
            String failure = Failures.describe(e);
            if (problem == null)
                LoggerFactory.getLogger(Chore.class).warn("{} failed, and will go on: {}", name, failure);
            problem = failure;
        } finally {
            synchronized (this) {
                running = false;
            }
        }
    }

    @Nullable
    String problem() {
        return problem;
    }

    /** Returns whether it came to rest within the limit. */
    boolean close(Duration limit) {
        synchronized (this) {
            closed = true;
        }
        return Waiting.until(this::isIdle, limit);
    }

    private synchronized boolean isIdle() {
        return !running;
    }
}
