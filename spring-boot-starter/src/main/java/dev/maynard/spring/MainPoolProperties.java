package dev.maynard.spring;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The pool of the database that {@code spring.datasource} describes.
 *
 * @param maxPoolSize Most connections that are open at once. Defaults to spring.datasource.hikari.maximum-pool-size.
 * @param minIdle Connections kept open while idle. Defaults to spring.datasource.hikari.minimum-idle.
 * @param maxWait How long a caller waits for a connection. Defaults to spring.datasource.hikari.connection-timeout.
 * @param maxLifetime Age at which a connection is replaced. Defaults to spring.datasource.hikari.max-lifetime.
 * @param idleTimeout Idle time after which a connection is closed. Defaults to spring.datasource.hikari.idle-timeout.
 * @param stayOnCallerThread Whether prepare and commit always run on the thread that commits.
 * @param lastResource Whether the database takes part without XA, by committing last.
 */
record MainPoolProperties(
        @Nullable Integer maxPoolSize,
        @Nullable Integer minIdle,
        @Nullable Duration maxWait,
        @Nullable Duration maxLifetime,
        @Nullable Duration idleTimeout,
        boolean stayOnCallerThread,
        boolean lastResource)
        implements PoolProperties {

    static final MainPoolProperties UNSET = new MainPoolProperties(null, null, null, null, null, false, false);
}
