package dev.maynard.dtm.internal.commit;

import dev.maynard.dtm.outcome.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * How a transaction ended, and why.
 *
 * @param reason whole sentences for the caller; empty for a commit
 */
public record Ending(
        Outcome outcome, String reason, @Nullable Throwable cause) {
    static final Ending COMMITTED = new Ending(Outcome.COMMITTED, "", null);

    public static Ending rolledBack(String reason, @Nullable Throwable cause) {
        return new Ending(Outcome.ROLLED_BACK, reason, cause);
    }
}
