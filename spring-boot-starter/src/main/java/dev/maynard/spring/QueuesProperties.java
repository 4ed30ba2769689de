package dev.maynard.spring;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;

/**
 * Everything under {@code maynard.queues}. It names no class of queue-rm, which may be absent.
 *
 * @param enabled Whether to start the recoverable queues, if queue-rm is on the class path.
 * @param defaults Settings of every queue that has none of its own.
 * @param named Queues to make at each start, with the settings in which they differ from the defaults.
 * @param sets Queue sets to define at each start.
 */
record QueuesProperties(
        @DefaultValue("true") boolean enabled,
        @DefaultValue Settings defaults,
        @DefaultValue Map<String, Settings> named,
        @DefaultValue Map<String, WeightedSet> sets) {

    static final String PREFIX = "maynard.queues";

    /**
     * How a queue behaves.
     *
     * @param maxDepth Most items that the queue holds. Defaults to 10,000,000.
     * @param maxBodyBytes Largest body that it accepts. Defaults to 8,000,000.
     * @param maxDeliveries Failed deliveries after which an item moves to the error queue. Defaults to 10.
     * @param errorQueue Where failed items go. Defaults to "errors".
     * @param backOff Wait after an item's first failure, which doubles with each further one. Defaults to none. A bare number is seconds.
     * @param maxBackOff Where the doubling stops. Defaults to 5m. A bare number is seconds.
     * @param keepsExpired Whether an expired item moves to the error queue. By default it is dropped.
     * @param alertDepth Depth at which an alert is raised. Defaults to none.
     * @param alertAge Age of the oldest item at which an alert is raised. Defaults to none. A bare number is seconds.
     */
    record Settings(
            @Nullable Integer maxDepth,
            @Nullable Integer maxBodyBytes,
            @Nullable Integer maxDeliveries,
            @Nullable String errorQueue,
            @DurationUnit(ChronoUnit.SECONDS) @Nullable Duration backOff,
            @DurationUnit(ChronoUnit.SECONDS) @Nullable Duration maxBackOff,
            @Nullable Boolean keepsExpired,
            @Nullable Integer alertDepth,
            @DurationUnit(ChronoUnit.SECONDS) @Nullable Duration alertAge) {}

    /**
     * Queues that look like one.
     *
     * @param members Each member queue's priority, by its name.
     * @param queueWeight How much a member's priority counts when an item is chosen.
     * @param itemWeight How much an item's own priority counts.
     */
    record WeightedSet(
            @DefaultValue Map<String, Integer> members,
            @DefaultValue("1") int queueWeight,
            @DefaultValue("1") int itemWeight) {}
}
