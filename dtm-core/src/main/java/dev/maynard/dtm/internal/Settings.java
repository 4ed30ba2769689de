package dev.maynard.dtm.internal;

import java.time.Duration;

/** A service's settings, already checked. The builder explains each. */
public record Settings(
        String nodeName,
        Duration defaultTimeout,
        Duration recoveryInterval,
        Duration shutdownGrace,
        boolean parallel,
        String applicationName,
        Duration lease) {
    public static final String DEFAULT_APPLICATION = "application";
    public static final Duration DEFAULT_LEASE = Duration.ofSeconds(10);

    /** With the defaults for what only a shared store needs. */
    public Settings(
            String nodeName,
            Duration defaultTimeout,
            Duration recoveryInterval,
            Duration shutdownGrace,
            boolean parallel) {
        this(nodeName, defaultTimeout, recoveryInterval, shutdownGrace, parallel, DEFAULT_APPLICATION, DEFAULT_LEASE);
    }
}
