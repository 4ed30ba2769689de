package dev.maynard.spring;

import static org.springframework.util.StringUtils.hasText;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Refuses properties that are out of range or contradict each other, in the words that the user wrote them in. */
final class PropertyRules {
    private PropertyRules() {}

    static void check(MaynardProperties properties) {
        notBlank("maynard.node-name", properties.nodeName());
        notBlank("maynard.operator-role", properties.operatorRole());
        notBlank("maynard.application-name", properties.applicationName());
        checkLog(properties.log());
        positive("maynard.default-timeout", properties.defaultTimeout());
        positive("maynard.recovery-interval", properties.recoveryInterval());
        notNegative("maynard.shutdown-grace", properties.shutdownGrace());
        atLeast("maynard.jms.max-pool-size", properties.jms().maxPoolSize(), 1);
        notNegative("maynard.jms.max-wait", properties.jms().maxWait());
        checkMonitor(properties.monitor());
        checkPool("maynard.datasource", properties.datasource());
        properties.datasources().forEach((name, database) -> checkDatabase(DatabaseProperties.prefix(name), database));

        List<String> primaries = primaries(properties);
        if (primaries.size() > 1) {
            throw new SetupException(
                    "More than one database under maynard.datasources is primary: " + primaries + ".",
                    "Set primary=true on one at most.");
        }
    }

    static List<String> primaries(MaynardProperties properties) {
        return properties.datasources().entrySet().stream()
                .filter(entry -> entry.getValue().primary())
                .map(Map.Entry::getKey)
                .toList();
    }

    private static void checkLog(MaynardProperties.Log log) {
        notBlank("maynard.log.directory", log.directory());
        notBlank("maynard.log.url", log.url());
        notNegative("maynard.log.lock-wait", log.lockWait());
        if (log.lease().compareTo(Duration.ofSeconds(1)) < 0) {
            throw new SetupException("maynard.log.lease is under a second.", "Give a duration such as 10s.");
        }
        if (log.url() != null && log.directory() != null) {
            throw new SetupException(
                    "Both maynard.log.url and maynard.log.directory are set, and the log has one place.",
                    "Remove one. If the directory has been in use, first bring its log along with"
                            + " 'maynard store move'.");
        }
        // A lost URL would otherwise put the log on a disk that may not outlive the process.
        if (log.url() == null && (log.username() != null || log.password() != null)) {
            throw new SetupException(
                    "maynard.log.username or maynard.log.password is set, but maynard.log.url is not.",
                    "Set the URL, or remove them to keep the log in a directory.");
        }
    }

    private static void checkDatabase(String prefix, DatabaseProperties database) {
        checkPool(prefix, database);
        boolean xaClass = hasText(database.xaDataSourceClassName());
        if (database.lastResource() && (xaClass || !database.xaProperties().isEmpty())) {
            throw new SetupException(
                    prefix + ".last-resource is true, so its XA settings would be ignored.",
                    "Remove xa-data-source-class-name and xa-properties, and put the driver's settings in the URL.");
        }
        if (!database.lastResource() && hasText(database.driverClassName())) {
            throw new SetupException(
                    prefix + ".driver-class-name is only for a last resource.",
                    "Remove it. If the URL does not imply the driver, set " + prefix + ".xa-data-source-class-name.");
        }
        if (!hasText(database.url()) && !xaClass) {
            throw new SetupException(prefix + " has no URL.", "Set " + prefix + ".url.");
        }
        if (database.jpa().packages().isEmpty() && !database.jpa().properties().isEmpty()) {
            throw new SetupException(
                    prefix + ".jpa.properties is set, but the database has no persistence unit.",
                    "Set " + prefix + ".jpa.packages to the packages that hold its entities.");
        }
    }

    private static void checkMonitor(MonitorProperties monitor) {
        String prefix = MonitorProperties.PREFIX;
        notBlank(prefix + ".database", monitor.database());
        notBlank(prefix + ".definitions-directory", monitor.definitionsDirectory());
        positive(prefix + ".key-lifetime", monitor.keyLifetime());
        positive(prefix + ".audit-retention", monitor.auditRetention());
        positive(prefix + ".shutdown-grace", monitor.shutdownGrace());
        atLeast(prefix + ".max-conversations-per-user", monitor.maxConversationsPerUser(), 1);
        monitor.applications().forEach((name, application) -> {
            notBlank(MonitorProperties.prefix(name) + ".version", application.version());
            notBlank(MonitorProperties.prefix(name) + ".hours", application.hours());
            application.servers().forEach((server, limits) -> {
                String pool = MonitorProperties.prefix(name) + ".servers." + server;
                atLeast(pool + ".min", limits.min(), 0);
                atLeast(pool + ".max", limits.max(), 1);
                atLeast(pool + ".wait-list", limits.waitList(), 0);
                positive(pool + ".max-wait", limits.maxWait());
                positive(pool + ".idle-timeout", limits.idleTimeout());
            });
        });
    }

    private static void checkPool(String prefix, PoolProperties pool) {
        Integer max = pool.maxPoolSize();
        Integer min = pool.minIdle();
        atLeast(prefix + ".max-pool-size", max, 1);
        atLeast(prefix + ".min-idle", min, 0);
        notNegative(prefix + ".max-wait", pool.maxWait());
        notNegative(prefix + ".max-lifetime", pool.maxLifetime());
        notNegative(prefix + ".idle-timeout", pool.idleTimeout());
        if (max != null && min != null && min > max) {
            throw new SetupException(
                    prefix + ".min-idle (" + min + ") is above " + prefix + ".max-pool-size (" + max + ").",
                    "Lower the first, or raise the second.");
        }
    }

    private static void notBlank(String name, @Nullable String value) {
        if (value != null && value.isBlank()) {
            throw new SetupException(name + " is blank.", "Give it a value, or remove it to get the default.");
        }
    }

    private static void atLeast(String name, @Nullable Integer value, int least) {
        if (value != null && value < least) {
            throw new SetupException(name + " is " + value + ".", "Give " + least + " or more.");
        }
    }

    private static void positive(String name, @Nullable Duration value) {
        if (value != null && (value.isZero() || value.isNegative())) {
            throw new SetupException(name + " is not above zero.", "Give a duration such as 30s.");
        }
    }

    private static void notNegative(String name, @Nullable Duration value) {
        if (value != null && value.isNegative()) {
            throw new SetupException(name + " is negative.", "Give zero, or a duration such as 30s.");
        }
    }
}
