package dev.maynard.spring;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * One database under {@code maynard.datasources}.
 *
 * @param url JDBC URL.
 * @param username Login name.
 * @param password Login password.
 * @param xaDataSourceClassName The driver's XADataSource class. Defaults to the one that the URL implies.
 * @param xaProperties Bean properties to set on the XADataSource.
 * @param driverClassName The driver of a last resource. Defaults to the one that the URL implies.
 * @param maxPoolSize Most connections that are open at once.
 * @param minIdle Connections kept open while idle.
 * @param maxWait How long a caller waits for a connection.
 * @param maxLifetime Age at which a connection is replaced.
 * @param idleTimeout Idle time after which a connection is closed.
 * @param stayOnCallerThread Whether prepare and commit always run on the thread that commits.
 * @param lastResource Whether the database takes part without XA, by committing last.
 * @param primary Whether this is the database that is injected where no qualifier is given.
 */
record DatabaseProperties(
        @Nullable String url,
        @Nullable String username,
        @Nullable String password,
        @Nullable String xaDataSourceClassName,
        @DefaultValue Map<String, String> xaProperties,
        @Nullable String driverClassName,
        @Nullable Integer maxPoolSize,
        @Nullable Integer minIdle,
        @Nullable Duration maxWait,
        @Nullable Duration maxLifetime,
        @Nullable Duration idleTimeout,
        boolean stayOnCallerThread,
        boolean lastResource,
        boolean primary,
        @DefaultValue Jpa jpa)
        implements PoolProperties {

    /** The prefix of the properties of the database with this name. */
    static String prefix(String name) {
        return "maynard.datasources." + name;
    }

    /** Says nothing, because the URL and the driver's properties can hold passwords too. */
    @Override
    public String toString() {
        return "DatabaseProperties";
    }

    /**
     * A persistence unit on this database.
     *
     * @param packages Packages to scan for entities. Giving any makes the unit.
     * @param properties JPA properties, over those under spring.jpa.
     */
    record Jpa(
            @DefaultValue List<String> packages,
            @DefaultValue Map<String, String> properties) {}
}
