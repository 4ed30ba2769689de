package dev.maynard.dtm.internal.jta;

import jakarta.transaction.Synchronization;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A transaction's callbacks, and their order. The transaction's monitor guards it until no more can be added. */
final class Synchronizations {
    /** It also ends a callback that goes on registering itself. */
    static final int MAX_COUNT = 1_000_000;

    private static final Logger LOG = LoggerFactory.getLogger(Synchronizations.class);

    private final List<Synchronization> ordinary = new ArrayList<>();
    private final List<Synchronization> interposed = new ArrayList<>();
    private int ordinaryCalled;
    private int interposedCalled;

    void add(Synchronization callback, boolean isInterposed) {
        if (ordinary.size() + interposed.size() >= MAX_COUNT) {
            throw new IllegalStateException("A transaction can have at most " + MAX_COUNT + " synchronizations.");
        }
        if (!isInterposed && interposedCalled > 0) {
            throw new IllegalStateException(
                    "An ordinary synchronization cannot be registered once the interposed ones have begun to run.");
        }
        (isInterposed ? interposed : ordinary).add(callback);
    }

    /** The next to get {@code beforeCompletion}: ordinary ones first. Each may register more. */
    @Nullable
    Synchronization nextBefore() {
        if (ordinaryCalled < ordinary.size()) return ordinary.get(ordinaryCalled++);
        return interposedCalled < interposed.size() ? interposed.get(interposedCalled++) : null;
    }

    /** Calls {@code afterCompletion}, in the reverse of that order. */
    void after(int status) {
        after(interposed, status);
        after(ordinary, status);
    }

    private static void after(List<Synchronization> callbacks, int status) {
        for (int i = callbacks.size() - 1; i >= 0; i--) {
            try {
                callbacks.get(i).afterCompletion(status);
            } catch (Throwable e) {
                LOG.warn("A synchronization failed after completion. The outcome stands.", e);
            }
        }
    }
}
