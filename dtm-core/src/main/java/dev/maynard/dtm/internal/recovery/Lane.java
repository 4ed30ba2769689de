package dev.maynard.dtm.internal.recovery;

import dev.maynard.dtm.internal.branch.Failures;
import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.internal.environment.Clock;
import dev.maynard.dtm.internal.environment.Waiting;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs recovery passes over one resource, one at a time, so that a resource that hangs holds up no other.
 *
 * <p>The pause between passes starts short and doubles: up to a second while there is work or the resource is down, and
 * up to the scan interval otherwise. So the first seconds after a start see several scans, which catch a dead process's
 * last prepare.
 */
abstract class Lane {
    private static final long FIRST_PAUSE_NANOS = Duration.ofMillis(25).toNanos();
    private static final long MAX_BUSY_PAUSE_NANOS = Duration.ofSeconds(1).toNanos();
    private static final Duration OVERDUE = Duration.ofSeconds(10);

    final Casework casework;
    /** The resource and server of the last pass that connected. */
    volatile @Nullable Site site;

    private final String name;
    private final Clock clock;

    // Guarded by this.
    private long dueNanos;
    private long pauseNanos = FIRST_PAUSE_NANOS;
    private boolean running;
    private boolean wanted;
    private boolean closed;
    private long startedNanos;
    private long started;
    private long lastSucceeded;
    private long lastEnded;
    private @Nullable Instant lastSuccess;
    private @Nullable String problem;

    Lane(String name, Casework casework) {
        this.name = name;
        this.casework = casework;
        this.clock = casework.environment.clock();
        this.dueNanos = clock.nanos();
    }

    /** Does what can be done now. Returns whether work is left that is worth a prompt retry. */
    abstract boolean pass() throws Exception;

    /** Drops the connection, if there is one. */
    abstract void disconnect() throws Exception;

    /** Starts a pass if one is due. */
    final void poll() {
        synchronized (this) {
            if (running || closed || (!wanted && clock.nanos() - dueNanos < 0)) return;
            running = true;
            wanted = false;
            started++;
            startedNanos = clock.nanos();
        }
        casework.environment.background().execute(this::run);
    }

    /** There is new work. A resource that is down is left to its own pace, however many transactions fail on it. */
    final void wake() {
        synchronized (this) {
            if (problem != null) return;
            wanted = true;
            pauseNanos = FIRST_PAUSE_NANOS;
        }
        poll();
    }

    /** Asks for a pass that starts after this call, and returns its number. */
    final long demand() {
        long number;
        synchronized (this) {
            wanted = true;
            number = started + 1;
        }
        poll();
        return number;
    }

    final synchronized boolean hasSucceeded(long number) {
        return closed || lastSucceeded >= number;
    }

    /** Unlike {@link #hasSucceeded}, false of a closed lane. */
    final synchronized boolean hasScanned(long number) {
        return lastSucceeded >= number;
    }

    final synchronized boolean hasEnded(long number) {
        return closed || lastEnded >= number;
    }

    private void run() {
        boolean busy = true;
        String failure = null;
        try {
            busy = pass();
        } catch (Throwable e) {
            failure = Failures.describe(e);
            if (problem() == null) logger().warn("Recovery cannot use {}, and will keep trying: {}", name, failure);
            logger().debug("A recovery pass over {} failed", name, e);
            disconnectQuietly();
        }
        if (end(busy, failure)) {
            disconnectQuietly();
            synchronized (this) {
                running = false;
            }
        } else {
            poll();
        }
    }

    /** Returns true, and leaves the lane running, if it was closed meanwhile. */
    private synchronized boolean end(boolean busy, @Nullable String failure) {
        if (failure == null) {
            if (problem != null) pauseNanos = FIRST_PAUSE_NANOS;
            lastSucceeded = started;
            lastSuccess = Instant.ofEpochMilli(clock.epochMillis());
        }
        problem = failure;
        lastEnded = started;
        long interval = casework.scanInterval.toNanos();
        pauseNanos = Math.min(pauseNanos, busy ? Math.min(MAX_BUSY_PAUSE_NANOS, interval) : interval);
        dueNanos = clock.nanos() + pauseNanos;
        pauseNanos *= 2;
        running = closed;
        return closed;
    }

    /** Ends the lane. A pass that is still running after the limit drops the connection when it returns. */
    final void close(Duration limit) {
        boolean idle;
        synchronized (this) {
            if (closed) return;
            closed = true;
            idle = !running;
        }
        if (idle) disconnectQuietly();
        else Waiting.until(this::isIdle, limit);
    }

    private synchronized boolean isIdle() {
        return !running;
    }

    private void disconnectQuietly() {
        try {
            disconnect();
        } catch (Throwable e) {
            logger().debug("Cannot close recovery's connection to {}", name, e);
        }
    }

    final synchronized @Nullable Instant lastSuccess() {
        return lastSuccess;
    }

    final synchronized @Nullable String problem() {
        Duration spent = Duration.ofNanos(clock.nanos() - startedNanos);
        if (problem == null && running && spent.compareTo(OVERDUE) > 0) {
            return "A recovery scan has not returned after " + spent.toSeconds() + " s.";
        }
        return problem;
    }

    private static Logger logger() {
        return LoggerFactory.getLogger(Lane.class);
    }
}
