package dev.maynard.queue.operations;

import static java.util.Objects.requireNonNull;

import dev.maynard.queue.item.Item;
import java.time.Duration;

/**
 * How one queue behaves. Start from {@link #DEFAULTS}.
 *
 * @param maxDepth the most items that it holds, with those not yet committed; a put past that is refused
 * @param maxBodyBytes the largest body that it accepts
 * @param maxDeliveries how many deliveries may fail before the item moves to the error queue
 * @param errorQueue where failed items go. A queue that names itself keeps them, and delivers them without limit.
 * @param backOff how long an item waits after its first failure; it doubles with each further one. With zero, the item
 *     can be taken again at once.
 * @param maxBackOff where the doubling stops; a longer {@code backOff} is used as it is
 * @param keepsExpired whether an expired item moves to the error queue, or is dropped
 * @param alertDepth the depth at which an alert is raised, or 0 for none
 * @param alertAge the age of the oldest item at which an alert is raised, or zero for none
 */
public record QueueSettings(
        long maxDepth,
        int maxBodyBytes,
        int maxDeliveries,
        String errorQueue,
        Duration backOff,
        Duration maxBackOff,
        boolean keepsExpired,
        long alertDepth,
        Duration alertAge) {
    /** Ten million items of any size; ten deliveries with no back-off, and then the queue {@code errors}; no alerts. */
    public static final QueueSettings DEFAULTS = new QueueSettings(
            10_000_000,
            Item.MAX_BODY_BYTES,
            10,
            "errors",
            Duration.ZERO,
            Duration.ofMinutes(5),
            false,
            0,
            Duration.ZERO);

    public QueueSettings {
        within("maxDepth", maxDepth, 1, Integer.MAX_VALUE);
        within("maxBodyBytes", maxBodyBytes, 0, Item.MAX_BODY_BYTES);
        within("maxDeliveries", maxDeliveries, 1, Integer.MAX_VALUE);
        within("alertDepth", alertDepth, 0, Integer.MAX_VALUE);
        requireNonNull(errorQueue, "A queue's errorQueue is null.");
        backOff = inMillis("backOff", backOff);
        maxBackOff = inMillis("maxBackOff", maxBackOff);
        alertAge = inMillis("alertAge", alertAge);
    }

    public QueueSettings withMaxDepth(long maxDepth) {
        return new QueueSettings(
                maxDepth,
                maxBodyBytes,
                maxDeliveries,
                errorQueue,
                backOff,
                maxBackOff,
                keepsExpired,
                alertDepth,
                alertAge);
    }

    public QueueSettings withMaxBodyBytes(int maxBodyBytes) {
        return new QueueSettings(
                maxDepth,
                maxBodyBytes,
                maxDeliveries,
                errorQueue,
                backOff,
                maxBackOff,
                keepsExpired,
                alertDepth,
                alertAge);
    }

    public QueueSettings withMaxDeliveries(int maxDeliveries) {
        return new QueueSettings(
                maxDepth,
                maxBodyBytes,
                maxDeliveries,
                errorQueue,
                backOff,
                maxBackOff,
                keepsExpired,
                alertDepth,
                alertAge);
    }

    public QueueSettings withErrorQueue(String errorQueue) {
        return new QueueSettings(
                maxDepth,
                maxBodyBytes,
                maxDeliveries,
                errorQueue,
                backOff,
                maxBackOff,
                keepsExpired,
                alertDepth,
                alertAge);
    }

    public QueueSettings withBackOff(Duration backOff) {
        return new QueueSettings(
                maxDepth,
                maxBodyBytes,
                maxDeliveries,
                errorQueue,
                backOff,
                maxBackOff,
                keepsExpired,
                alertDepth,
                alertAge);
    }

    public QueueSettings withMaxBackOff(Duration maxBackOff) {
        return new QueueSettings(
                maxDepth,
                maxBodyBytes,
                maxDeliveries,
                errorQueue,
                backOff,
                maxBackOff,
                keepsExpired,
                alertDepth,
                alertAge);
    }

    public QueueSettings withKeepsExpired(boolean keepsExpired) {
        return new QueueSettings(
                maxDepth,
                maxBodyBytes,
                maxDeliveries,
                errorQueue,
                backOff,
                maxBackOff,
                keepsExpired,
                alertDepth,
                alertAge);
    }

    public QueueSettings withAlertDepth(long alertDepth) {
        return new QueueSettings(
                maxDepth,
                maxBodyBytes,
                maxDeliveries,
                errorQueue,
                backOff,
                maxBackOff,
                keepsExpired,
                alertDepth,
                alertAge);
    }

    public QueueSettings withAlertAge(Duration alertAge) {
        return new QueueSettings(
                maxDepth,
                maxBodyBytes,
                maxDeliveries,
                errorQueue,
                backOff,
                maxBackOff,
                keepsExpired,
                alertDepth,
                alertAge);
    }

    private static void within(String name, long value, long least, long most) {
        if (value >= least && value <= most) return;
        throw new IllegalArgumentException(
                "A queue's " + name + " must be from " + least + " to " + most + ", and is " + value + ".");
    }

    private static Duration inMillis(String name, Duration value) {
        if (value.isNegative() || value.compareTo(Duration.ofDays(365)) > 0) {
            throw new IllegalArgumentException(
                    "A queue's " + name + " must be from 0 to 365 days, and is " + value + ".");
        }
        return Duration.ofMillis(value.toMillis());
    }
}
