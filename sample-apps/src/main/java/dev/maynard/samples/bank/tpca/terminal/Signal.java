package dev.maynard.samples.bank.tpca.terminal;

import org.jspecify.annotations.Nullable;

/**
 * What the emulator says during a run.
 *
 * @param second counted from the start of the warm-up
 * @param committed so far, the warm-up included
 * @param slow those of them that took two seconds or more
 * @param failed so far, likewise
 * @param outcome only at the end
 */
public record Signal(
        Kind kind,
        double second,
        long committed,
        long slow,
        long failed,
        @Nullable Outcome outcome) {
    public enum Kind {
        /** Another second has passed. */
        TICK,
        /** The measured interval has begun. */
        OPENED,
        /** The measured interval is over. */
        CLOSED,
        /** Every transaction has ended. */
        ENDED
    }
}
