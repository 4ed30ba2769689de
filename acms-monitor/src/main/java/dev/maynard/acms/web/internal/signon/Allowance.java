package dev.maynard.acms.web.internal.signon;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/** A token bucket for each key, kept as the time at which it will be full again. */
final class Allowance {
    private static final int MAX_KEYS = 20_000;

    private final long refillNanos;
    private final long slackNanos;
    private final LongSupplier nanoTime;
    private final RecentlyUsed<String, AtomicLong> fullAt;

    Allowance(int burst, Duration refill, LongSupplier nanoTime) {
        this.refillNanos = refill.toNanos();
        this.slackNanos = (burst - 1) * refillNanos;
        this.nanoTime = nanoTime;
        this.fullAt = new RecentlyUsed<>(MAX_KEYS, () -> new AtomicLong(nanoTime.getAsLong()));
    }

    /** Zero if there is a token now. */
    long nanosToWait(String key) {
        AtomicLong bucket = fullAt.find(key);
        return bucket == null ? 0 : Math.max(0, bucket.get() - nanoTime.getAsLong() - slackNanos);
    }

    /** Takes a token and returns zero, or returns how long it is until there is one. */
    long take(String key) {
        AtomicLong bucket = fullAt.obtain(key);
        while (true) {
            long full = bucket.get();
            long now = nanoTime.getAsLong();
            long debt = Math.max(0, full - now);
            if (debt > slackNanos) return debt - slackNanos;
            if (bucket.compareAndSet(full, now + debt + refillNanos)) return 0;
        }
    }

    void giveBack(String key) {
        fullAt.obtain(key).addAndGet(-refillNanos);
    }
}
