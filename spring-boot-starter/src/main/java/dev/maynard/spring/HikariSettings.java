package dev.maynard.spring;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.core.env.Environment;

/** Carries over the settings of the pool that Maynard's replaces, so that an application keeps its tuning. */
final class HikariSettings {
    private static final String PREFIX = "spring.datasource.hikari";

    private static final Set<String> CARRIED_OVER = Set.of(
            "maximumpoolsize",
            "minimumidle",
            "connectiontimeout",
            "maxlifetime",
            "idletimeout",
            "datasourceproperties");

    private static final int DEFAULT_MAX_SIZE = 10;

    /** What HikariCP itself makes of a zero wait. */
    private static final Duration NO_LIMIT = Duration.ofMillis(Integer.MAX_VALUE);

    private static final Log LOG = LogFactory.getLog(HikariSettings.class);

    private final Binder binder;

    HikariSettings(Environment environment) {
        binder = Binder.get(environment);
    }

    /** Fills in what {@code own} leaves open, and warns of the settings that have no counterpart. */
    PoolProperties beneath(MainPoolProperties own) {
        warnOfTheRest();
        Integer max = own.maxPoolSize() != null ? own.maxPoolSize() : number("maximum-pool-size");
        Integer min = own.minIdle();
        if (min == null) {
            min = number("minimum-idle");
            if (min != null) {
                min = Math.min(min, max == null ? DEFAULT_MAX_SIZE : max);
            }
        }
        Duration wait = or(own.maxWait(), "connection-timeout");
        return new MainPoolProperties(
                max,
                min,
                own.maxWait() == null && Duration.ZERO.equals(wait) ? NO_LIMIT : wait,
                or(own.maxLifetime(), "max-lifetime"),
                or(own.idleTimeout(), "idle-timeout"),
                own.stayOnCallerThread(),
                own.lastResource());
    }

    Map<String, String> driverProperties() {
        return map(PREFIX + ".data-source-properties");
    }

    private void warnOfTheRest() {
        List<String> ignored = map(PREFIX).keySet().stream()
                .filter(key -> !CARRIED_OVER.contains(ConfigurationPropertyName.adapt(key, '.')
                        .getElement(0, ConfigurationPropertyName.Form.UNIFORM)))
                .toList();
        if (!ignored.isEmpty()) {
            LOG.warn("Maynard's pool replaces HikariCP, so these settings under " + PREFIX + " have no effect: "
                    + ignored + ". Put a schema or a session setting in the URL.");
        }
    }

    private Map<String, String> map(String prefix) {
        return binder.bind(prefix, Bindable.mapOf(String.class, String.class)).orElseGet(Map::of);
    }

    private @Nullable Integer number(String name) {
        Integer value = binder.bind(PREFIX + "." + name, Integer.class).orElse(null);
        return value == null || value < 0 ? null : value;
    }

    private @Nullable Duration or(@Nullable Duration own, String name) {
        return own != null
                ? own
                : binder.bind(PREFIX + "." + name, Duration.class).orElse(null);
    }
}
