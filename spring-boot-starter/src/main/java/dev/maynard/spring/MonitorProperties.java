package dev.maynard.spring;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;

/**
 * Everything under {@code maynard.monitor}. It is bound even where the monitor is not on the class path, so it holds
 * none of the monitor's types.
 *
 * @param enabled Whether to run the Application beans in a monitor.
 * @param database Name of the DataSource bean that keeps saved replies, conversations and the audit trail. Defaults to
 *     the primary one.
 * @param definitionsDirectory Directory of jars that each hold a version of an application. Whoever can write there can
 *     run code in this process.
 * @param keyLifetime How long a saved reply answers for its idempotency key. A bare number is seconds.
 * @param auditRetention How long the audit trail keeps an entry. A bare number is days.
 * @param maxConversationsPerUser Most unfinished conversations that one user may have.
 * @param shutdownGrace How long closing lets running tasks go on before it cancels them. A bare number is seconds.
 * @param queued Tasks that are stored and run later, which need queue-rm on the class path.
 * @param applications Management settings, under each application's name.
 */
record MonitorProperties(
        @DefaultValue("true") boolean enabled,
        @Nullable String database,
        @Nullable String definitionsDirectory,

        @DefaultValue("24h") @DurationUnit(ChronoUnit.SECONDS)
        Duration keyLifetime,

        @DefaultValue("90d") @DurationUnit(ChronoUnit.DAYS) Duration auditRetention,
        @DefaultValue("20000") int maxConversationsPerUser,

        @DefaultValue("10s") @DurationUnit(ChronoUnit.SECONDS)
        Duration shutdownGrace,

        @DefaultValue Queued queued,
        @DefaultValue Map<String, Managed> applications) {

    static final String PREFIX = "maynard.monitor";

    static String prefix(String application) {
        return PREFIX + ".applications." + application;
    }

    /**
     * The queued task initiator.
     *
     * @param enabled Whether tasks can be queued.
     * @param concurrency Most queued requests of one task that run at once.
     */
    record Queued(
            @DefaultValue("true") boolean enabled,
            @DefaultValue("8") int concurrency) {}

    /**
     * One application's settings, which win over those in its definition.
     *
     * @param started Whether it takes requests from the start.
     * @param version Version that new tasks get, where several are installed.
     * @param hours When it takes requests, such as "MON-FRI 08:00-18:00 Europe/London".
     * @param disabledTasks Tasks that are refused.
     * @param servers Limits of each pool of procedure servers, under its name or "default".
     */
    record Managed(
            @DefaultValue("true") boolean started,
            @Nullable String version,
            @Nullable String hours,
            @DefaultValue List<String> disabledTasks,
            @DefaultValue Map<String, Servers> servers) {}

    /**
     * One pool's limits. Those left out stay as the definition has them.
     *
     * @param min Instances kept ready.
     * @param max Most instances.
     * @param waitList Most tasks that may wait for an instance.
     * @param maxWait How long a task waits for an instance. A bare number is seconds.
     * @param idleTimeout How long an instance above the minimum may stand idle. A bare number is seconds.
     */
    record Servers(
            @Nullable Integer min,
            @Nullable Integer max,
            @Nullable Integer waitList,
            @DurationUnit(ChronoUnit.SECONDS) @Nullable Duration maxWait,
            @DurationUnit(ChronoUnit.SECONDS) @Nullable Duration idleTimeout) {}
}
