package dev.maynard.spring.endpoint;

import dev.maynard.acms.access.Hours;
import dev.maynard.acms.management.Management;
import dev.maynard.acms.management.ServerReport;
import dev.maynard.spring.internal.monitor.LimitsChange;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.DurationStyle;

/** An operator's order about one application, as the fields of a request. It is checked whole before it is obeyed. */
final class ApplicationOrder {
    private final Action action;
    private final Map<String, String> fields = new LinkedHashMap<>();

    private enum Action {
        START,
        STOP,
        SET_HOURS,
        DISABLE,
        ENABLE,
        RESIZE,
        SWAP;

        List<String> fields() {
            return switch (this) {
                case START, STOP -> List.of();
                case SET_HOURS -> List.of("hours");
                case DISABLE, ENABLE -> List.of("task");
                case RESIZE -> List.of("server", "min", "max", "waitList", "maxWait", "idleTimeout");
                case SWAP -> List.of("version");
            };
        }
    }

    ApplicationOrder(@Nullable String action) {
        this.action = List.of(Action.values()).stream()
                .filter(each -> each.name().equals(action))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "The \"action\" must be one of " + List.of(Action.values()) + "."));
    }

    /** A field that the action would ignore is refused: STOP with a task would otherwise stop every task. */
    ApplicationOrder with(String field, @Nullable String value) {
        if (value != null) {
            if (!action.fields().contains(field)) {
                throw new IllegalArgumentException(action + " takes no \"" + field + "\".");
            }
            fields.put(field, value);
        }
        return this;
    }

    void carryOut(Management management, String application, String operator) {
        switch (action) {
            case START -> management.start(application, operator);
            case STOP -> management.stop(application, operator);
            case SET_HOURS -> management.setHours(application, Hours.parse(required("hours")), operator);
            case DISABLE -> management.disable(application, required("task"), operator);
            case ENABLE -> management.enable(application, required("task"), operator);
            case RESIZE -> resize(management, application, operator);
            case SWAP -> management.swap(application, required("version"), operator);
        }
    }

    private void resize(Management management, String application, String operator) {
        String server = required("server");
        if (fields.size() == 1) {
            throw new IllegalArgumentException(
                    "RESIZE needs at least one of \"min\", \"max\", \"waitList\", \"maxWait\" and \"idleTimeout\".");
        }
        LimitsChange change = new LimitsChange(
                number("min"), number("max"), number("waitList"), duration("maxWait"), duration("idleTimeout"));
        List<ServerReport> pools = management.application(application).servers();
        ServerReport pool = pools.stream()
                .filter(each -> each.name().equals(server))
                .findFirst()
                .orElseThrow(() -> new NoSuchElementException("'" + application + "' has no such pool. It has "
                        + pools.stream().map(ServerReport::name).toList() + "."));
        management.resize(application, server, change.appliedTo(pool.limits()), operator);
    }

    private String required(String field) {
        String value = fields.get(field);
        if (value == null) {
            throw new IllegalArgumentException(action + " needs \"" + field + "\".");
        }
        return value;
    }

    private @Nullable Integer number(String field) {
        try {
            return fields.containsKey(field) ? Integer.valueOf(required(field)) : null;
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("\"" + field + "\" must be a whole number, such as 16.", e);
        }
    }

    private @Nullable Duration duration(String field) {
        try {
            return fields.containsKey(field) ? DurationStyle.detectAndParse(required(field), ChronoUnit.SECONDS) : null;
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("\"" + field + "\" must be a duration, such as 500ms or 30s.", e);
        }
    }
}
