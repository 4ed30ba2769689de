package dev.maynard.spring;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What the main database and the named ones have in common. Null leaves the pool's own default. */
interface PoolProperties {
    @Nullable
    Integer maxPoolSize();

    @Nullable
    Integer minIdle();

    @Nullable
    Duration maxWait();

    @Nullable
    Duration maxLifetime();

    @Nullable
    Duration idleTimeout();

    boolean stayOnCallerThread();

    boolean lastResource();
}
