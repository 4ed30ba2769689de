package dev.maynard.spring;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.NestedConfigurationProperty;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;

/**
 * Everything under {@code maynard}.
 *
 * @param enabled Whether Maynard replaces Spring Boot's transaction manager.
 * @param nodeName Name of this node in reports. It may change between runs. Defaults to the host's name.
 * @param applicationName Name that this application's nodes have in common on a shared store. Defaults to
 *     spring.application.name, or else the main class's name.
 * @param defaultTimeout Time limit of a transaction that sets none. A bare number is seconds.
 * @param recoveryInterval Time between background scans for prepared branches. A bare number is seconds.
 * @param shutdownGrace How long closing waits for decided transactions to finish. A bare number is seconds.
 * @param parallelCommit Whether slow resources may prepare and commit side by side, on other threads.
 * @param operatorRole Role that a caller of the Actuator endpoint must have.
 * @param datasources More databases, each a DataSource bean under its name.
 */
@ConfigurationProperties(MaynardProperties.PREFIX)
record MaynardProperties(
        @DefaultValue("true") boolean enabled,
        @Nullable String nodeName,
        @Nullable String applicationName,

        @DefaultValue("60s") @DurationUnit(ChronoUnit.SECONDS)
        Duration defaultTimeout,

        @DefaultValue("5s") @DurationUnit(ChronoUnit.SECONDS)
        Duration recoveryInterval,

        @DefaultValue("10s") @DurationUnit(ChronoUnit.SECONDS)
        Duration shutdownGrace,

        @DefaultValue("true") boolean parallelCommit,
        @DefaultValue("MAYNARD_OPERATOR") String operatorRole,
        @DefaultValue Log log,
        @DefaultValue @NestedConfigurationProperty MonitorProperties monitor,
        @DefaultValue @NestedConfigurationProperty WebProperties web,
        @DefaultValue @NestedConfigurationProperty MainPoolProperties datasource,
        @DefaultValue Map<String, DatabaseProperties> datasources,
        @DefaultValue @NestedConfigurationProperty QueuesProperties queues,
        @DefaultValue Jms jms) {

    static final String PREFIX = "maynard";

    /**
     * The transaction log.
     *
     * @param directory Directory of the transaction log. It must outlive the process, and only one process can use it.
     *     Defaults to maynard-log, unless there is a URL.
     * @param url JDBC URL of a shared store for the log. The nodes on it finish each other's transactions.
     * @param username User of the shared store, if the URL has none.
     * @param password Password of the shared store, if the URL has none.
     * @param lease How long this node may be silent before another takes its log. A bare number is seconds.
     * @param lockWait How long start-up waits for another process to give up the directory. A bare number is seconds.
     */
    record Log(
            @Nullable String directory,
            @Nullable String url,
            @Nullable String username,
            @Nullable String password,

            @DefaultValue("10s") @DurationUnit(ChronoUnit.SECONDS)
            Duration lease,

            @DefaultValue("3s") @DurationUnit(ChronoUnit.SECONDS)
            Duration lockWait) {

        /** Leaves out the URL as well as the password, since it can hold one. */
        @Override
        public String toString() {
            return url == null ? "Log[directory=" + directory + "]" : "Log[a shared store]";
        }
    }

    /**
     * The pool in front of the message broker.
     *
     * @param maxPoolSize Most connections lent at once. Each listener thread holds one while it waits for a message.
     * @param maxWait How long a caller waits for a connection.
     */
    record Jms(
            @DefaultValue("100") int maxPoolSize,
            @DefaultValue("30s") Duration maxWait) {}
}
