package dev.maynard.dtm.internal.environment;

import java.time.Instant;

/** The time. It says when to act and how old things are; no outcome rests on it. */
public interface Clock {
    /** The machine's clock. */
    Clock SYSTEM = new Clock() {
        @Override
        public long nanos() {
            return System.nanoTime();
        }

        @Override
        public long epochMillis() {
            return System.currentTimeMillis();
        }
    };

    /** Elapsed time from any origin. Compare two readings by subtracting them. */
    long nanos();

    long epochMillis();

    /** The time of day at an earlier reading of {@link #nanos}. */
    default Instant instantOf(long earlierNanos) {
        return Instant.ofEpochMilli(epochMillis() - (nanos() - earlierNanos) / 1_000_000);
    }
}
