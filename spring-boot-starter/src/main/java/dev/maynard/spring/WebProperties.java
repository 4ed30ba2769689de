package dev.maynard.spring;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;

/**
 * The monitor's web agents.
 *
 * @param maxFailedSignOns Wrong passwords that a user at one address may send at once. One more is allowed every 5 s.
 */
record WebProperties(
        @DefaultValue("10") int maxFailedSignOns,
        @DefaultValue Rest rest,
        @DefaultValue Forms forms) {

    /**
     * The REST agent.
     *
     * @param enabled Whether the monitor serves its tasks as JSON over HTTP.
     * @param path Path under which the tasks are served.
     * @param basic Whether the agent signs users on itself, with HTTP Basic. If not, the application's filter chain must.
     * @param recheck Longest time until HTTP Basic or the forms notice a changed user. A bare number is seconds.
     */
    record Rest(
            @DefaultValue("true") boolean enabled,
            @DefaultValue("/tasks") String path,
            @DefaultValue("true") boolean basic,

            @DefaultValue("5s") @DurationUnit(ChronoUnit.SECONDS)
            Duration recheck) {}

    /**
     * The forms agent.
     *
     * @param enabled Whether the monitor serves menus and forms to browsers.
     * @param path Path under which the pages are served.
     * @param title Name at the top of each page. Defaults to spring.application.name.
     */
    record Forms(
            @DefaultValue("true") boolean enabled,
            @DefaultValue("/forms") String path,
            @Nullable String title) {}
}
