package dev.maynard.queue.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.maynard.dtm.internal.environment.Clock;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** How long a take may wait, and what else ends that. */
final class Wait {
    private static final Duration LONGEST = Duration.ofDays(36_500);

    private final Clock clock;
    private final long deadline;
    private final Cancellation caller;
    private final Cancellation transaction;

    Wait(Clock clock, Duration limit, Cancellation caller, Cancellation transaction) {
        if (requireNonNull(limit, "The wait is null.").isNegative()) {
            throw new IllegalArgumentException("A wait cannot be negative, and this one is " + limit + ".");
        }
        this.clock = clock;
        this.deadline = clock.nanos() + (limit.compareTo(LONGEST) > 0 ? LONGEST : limit).toNanos();
        this.caller = caller;
        this.transaction = transaction;
    }

    boolean isCancelled() {
        return caller.isCancelled() || transaction.isCancelled();
    }

    boolean hasTimeLeft() {
        return deadline - clock.nanos() > 0;
    }

    /** Sleeps until the waiter is served, the time is up, the wait is cancelled, or the thread is interrupted. */
    void sleep(Waiter waiter) {
        Runnable waker = waiter::wake;
        caller.watch(waker);
        transaction.watch(waker);
        try {
            while (!waiter.isServed()
                    && !isCancelled()
                    && !Thread.currentThread().isInterrupted()) {
                long left = deadline - clock.nanos();
                if (left <= 0) return;
                LockSupport.parkNanos(this, left);
            }
        } finally {
            caller.unwatch(waker);
            transaction.unwatch(waker);
        }
    }
}
