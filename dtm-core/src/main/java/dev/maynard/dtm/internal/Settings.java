package dev.maynard.dtm.internal;

import java.time.Duration;

/** A service's settings, already checked. The builder explains each. */
public record Settings(
        String nodeName,
        Duration defaultTimeout,
        Duration recoveryInterval,
        Duration shutdownGrace,
        boolean parallel) {}
