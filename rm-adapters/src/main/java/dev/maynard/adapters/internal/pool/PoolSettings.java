package dev.maynard.adapters.internal.pool;

import java.time.Duration;

/**
 * The bounds of a pool.
 *
 * @param maxWait zero fails at once when nothing is free
 * @param maxLifetime zero means no limit
 * @param idleTimeout zero means no limit
 */
public record PoolSettings(
        String name, int maxSize, int minIdle, Duration maxWait, Duration maxLifetime, Duration idleTimeout) {
    public static final int DEFAULT_MAX_SIZE = 10;
    public static final Duration DEFAULT_MAX_WAIT = Duration.ofSeconds(30);
    public static final Duration DEFAULT_MAX_LIFETIME = Duration.ofMinutes(30);
    public static final Duration DEFAULT_IDLE_TIMEOUT = Duration.ofMinutes(10);

    private static final int LARGEST = 10_000;
    private static final Duration LONGEST = Duration.ofDays(365);

    public PoolSettings {
        require(maxSize >= 1 && maxSize <= LARGEST, name, "maxPoolSize", maxSize, "1 to " + LARGEST);
        require(minIdle >= 0 && minIdle <= maxSize, name, "minIdle", minIdle, "0 to maxPoolSize (" + maxSize + ")");
        requireSpan(name, "maxWait", maxWait);
        requireSpan(name, "maxLifetime", maxLifetime);
        requireSpan(name, "idleTimeout", idleTimeout);
    }

    private static void requireSpan(String name, String setting, Duration value) {
        require(!value.isNegative() && value.compareTo(LONGEST) <= 0, name, setting, value, "zero to 365 days");
    }

    private static void require(boolean holds, String name, String setting, Object value, String range) {
        if (!holds) {
            throw new IllegalArgumentException(
                    "Pool '" + name + "' has " + setting + " = " + value + ". It must be from " + range + ".");
        }
    }
}
