package dev.maynard.dtm.internal.environment;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Bounded waits for another thread, on paths too rare to need a signal. */
public final class Waiting {
    private static final long POLL_NANOS = 2_000_000;

    private Waiting() {}

    /** Returns whether the condition came true in time. An interrupt does not end the wait, and its flag is kept. */
    public static boolean until(BooleanSupplier condition, Duration limit) {
        long start = System.nanoTime();
        boolean interrupted = false;
        try {
            while (!condition.getAsBoolean()) {
                if (Duration.ofNanos(System.nanoTime() - start).compareTo(limit) >= 0) return false;
                LockSupport.parkNanos(POLL_NANOS);
                interrupted |= Thread.interrupted();
            }
            return true;
        } finally {
            if (interrupted) Thread.currentThread().interrupt();
        }
    }
}
