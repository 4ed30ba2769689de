package dev.maynard.acms.procedure;

import dev.maynard.acms.internal.Durations;
import java.time.Duration;

/** The size of a pool of procedure servers, and of its wait list. Each method gives a changed copy. */
public final class ServerLimits {
    private static final int MAX_SERVERS = 10_000;
    private static final int MAX_WAITING = 100_000;

    private final int min;
    private final int max;
    private final int waitList;
    private final Duration maxWait;
    private final Duration idleTimeout;

    private ServerLimits(int min, int max, int waitList, Duration maxWait, Duration idleTimeout) {
        if (min < 0 || max < 1 || min > max || max > MAX_SERVERS) {
            throw new IllegalArgumentException("A pool's maximum must be from 1 to " + MAX_SERVERS
                    + ", and its minimum from 0 to the maximum. They are " + max + " and " + min + ".");
        }
        if (waitList < 0 || waitList > MAX_WAITING) {
            throw new IllegalArgumentException(
                    "A wait list holds from 0 to " + MAX_WAITING + " tasks, and not " + waitList + ".");
        }
        this.min = min;
        this.max = max;
        this.waitList = waitList;
        this.maxWait = Durations.checked("longest wait for a server", maxWait);
        this.idleTimeout = Durations.checked("idle timeout of a server", idleTimeout);
    }

    /** The pool keeps {@code min} instances ready, and grows to {@code max} while tasks would otherwise wait. */
    public static ServerLimits between(int min, int max) {
        return new ServerLimits(min, max, 100, Duration.ofSeconds(5), Duration.ofMinutes(1));
    }

    /** Other sizes, with the same wait list and times. */
    public ServerLimits resized(int newMin, int newMax) {
        return new ServerLimits(newMin, newMax, waitList, maxWait, idleTimeout);
    }

    /** How many tasks may wait; the next is refused at once. 100 by default, half of Tomcat's threads. */
    public ServerLimits waitList(int tasks) {
        return new ServerLimits(min, max, tasks, maxWait, idleTimeout);
    }

    /** How long a task waits for a server before it is refused. 5 s by default. */
    public ServerLimits maxWait(Duration limit) {
        return new ServerLimits(min, max, waitList, limit, idleTimeout);
    }

    /** How long an instance above the minimum may stand idle. One minute by default. */
    public ServerLimits idleTimeout(Duration limit) {
        return new ServerLimits(min, max, waitList, maxWait, limit);
    }

    public int min() {
        return min;
    }

    public int max() {
        return max;
    }

    public int waitList() {
        return waitList;
    }

    public Duration maxWait() {
        return maxWait;
    }

    public Duration idleTimeout() {
        return idleTimeout;
    }
}
