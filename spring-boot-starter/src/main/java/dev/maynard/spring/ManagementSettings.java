package dev.maynard.spring;

import dev.maynard.acms.Application;
import dev.maynard.acms.access.Hours;
import dev.maynard.acms.management.ApplicationReport;
import dev.maynard.acms.management.Management;
import dev.maynard.acms.management.ServerReport;
import dev.maynard.acms.management.TaskReport;
import dev.maynard.spring.internal.monitor.LimitsChange;
import java.util.NoSuchElementException;

/** Applies {@code maynard.monitor.applications.*}, as an operator would. */
final class ManagementSettings {
    /** Who the audit trail says did it. */
    static final String OPERATOR = "(configuration)";

    private final MonitorProperties properties;

    ManagementSettings(MonitorProperties properties) {
        this.properties = properties;
    }

    boolean choosesVersionOf(String application) {
        MonitorProperties.Managed managed = properties.applications().get(application);
        return managed != null && managed.version() != null;
    }

    Application withHours(Application application) {
        MonitorProperties.Managed managed = properties.applications().get(application.name());
        if (managed == null || managed.hours() == null) {
            return application;
        }
        try {
            return application.hours(Hours.parse(managed.hours()));
        } catch (IllegalArgumentException e) {
            throw new SetupException(
                    String.valueOf(e.getMessage()),
                    "Correct " + MonitorProperties.prefix(application.name()) + ".hours.",
                    e);
        }
    }

    /** For an application that has just been installed. */
    void apply(Management management, String name) {
        MonitorProperties.Managed managed = properties.applications().get(name);
        if (managed == null) {
            return;
        }
        if (!managed.started()) {
            management.stop(name, OPERATOR);
        }
        ApplicationReport application = management.application(name);
        for (String task : managed.disabledTasks()) {
            try {
                management.disable(name, task, OPERATOR);
            } catch (NoSuchElementException e) {
                throw new SetupException(
                        MonitorProperties.prefix(name) + ".disabled-tasks cannot be used. " + e.getMessage(),
                        "Choose among "
                                + application.tasks().stream()
                                        .map(TaskReport::name)
                                        .toList() + ".",
                        e);
            }
        }
        managed.servers().forEach((server, limits) -> resize(management, application, server, limits));
    }

    private static void resize(
            Management management, ApplicationReport application, String server, MonitorProperties.Servers given) {
        String prefix = MonitorProperties.prefix(application.name()) + ".servers." + server;
        ServerReport pool = application.servers().stream()
                .filter(each -> each.name().equals(server))
                .findFirst()
                .orElseThrow(() -> new SetupException(
                        prefix + " names no pool of '" + application.name() + "'.",
                        "Choose among "
                                + application.servers().stream()
                                        .map(ServerReport::name)
                                        .toList() + "."));
        LimitsChange change =
                new LimitsChange(given.min(), given.max(), given.waitList(), given.maxWait(), given.idleTimeout());
        try {
            management.resize(application.name(), server, change.appliedTo(pool.limits()), OPERATOR);
        } catch (IllegalArgumentException e) {
            throw new SetupException(String.valueOf(e.getMessage()), "Correct the settings under " + prefix + ".", e);
        }
    }
}
