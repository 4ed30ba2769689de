package dev.maynard.acms.internal.operator;

import static java.util.Objects.requireNonNull;

import dev.maynard.acms.access.Hours;
import dev.maynard.acms.internal.Names;
import dev.maynard.acms.internal.Outside;
import dev.maynard.acms.internal.catalog.Catalog;
import dev.maynard.acms.internal.catalog.InstalledApplication;
import dev.maynard.acms.internal.controller.Controller;
import dev.maynard.acms.internal.store.AuditTrail;
import dev.maynard.acms.management.ApplicationReport;
import dev.maynard.acms.management.AuditEntry;
import dev.maynard.acms.management.Management;
import dev.maynard.acms.management.RunningTask;
import dev.maynard.acms.procedure.ServerLimits;
import java.time.Clock;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.stream.Collectors;

/** Carries out an operator's actions, and audits each. */
public final class ControlRoom implements Management {
    private final Catalog catalog;
    private final Controller controller;
    private final AuditTrail audit;
    private final Outside outside;
    private final Clock clock;

    public ControlRoom(Catalog catalog, Controller controller, AuditTrail audit, Outside outside, Clock clock) {
        this.catalog = catalog;
        this.controller = controller;
        this.audit = audit;
        this.outside = outside;
        this.clock = clock;
    }

    @Override
    public List<ApplicationReport> applications() {
        return catalog.applications().stream()
                .map(application -> application.report(clock.instant()))
                .toList();
    }

    @Override
    public ApplicationReport application(String name) {
        return find(name).report(clock.instant());
    }

    @Override
    public List<RunningTask> running() {
        return controller.running();
    }

    @Override
    public List<AuditEntry> auditTrail(int limit) {
        if (limit < 1 || limit > MAX_AUDIT_ENTRIES) {
            throw new IllegalArgumentException(
                    "Ask for 1 to " + MAX_AUDIT_ENTRIES + " entries, and not " + limit + ".");
        }
        try {
            return outside.call(() -> audit.latest(limit));
        } catch (Exception e) {
            throw new IllegalStateException("The audit trail cannot be read: " + e.getMessage(), e);
        }
    }

    @Override
    public void start(String application, String operator) {
        act("start", operator, application, "", () -> find(application).start());
    }

    @Override
    public void stop(String application, String operator) {
        act("stop", operator, application, "", () -> find(application).stop());
    }

    @Override
    public void setHours(String application, Hours hours, String operator) {
        act(
                "hours",
                operator,
                application,
                hours.toString(),
                () -> find(application).setHours(hours));
    }

    @Override
    public void disable(String application, String task, String operator) {
        act(
                "disable",
                operator,
                application + "/" + task,
                "",
                () -> find(application).setEnabled(task, false));
    }

    @Override
    public void enable(String application, String task, String operator) {
        act(
                "enable",
                operator,
                application + "/" + task,
                "",
                () -> find(application).setEnabled(task, true));
    }

    @Override
    public void resize(String application, String server, ServerLimits limits, String operator) {
        String detail = server + ": " + limits.min() + " to " + limits.max() + ", wait list " + limits.waitList();
        act("resize", operator, application, detail, () -> find(application).resize(server, limits));
    }

    @Override
    public void cancel(long runningTask, String operator) {
        requireNonNull(operator, "The operator's name is null.");
        RunningTask task = controller.cancel(runningTask);
        audit.noteAlways(
                "cancel",
                operator,
                "",
                task.application() + "/" + task.task(),
                "run " + task.id() + " of " + task.user());
    }

    @Override
    public void swap(String application, String version, String operator) {
        act(
                "swap",
                operator,
                application,
                "to version " + version,
                () -> find(application).swap(version));
    }

    private void act(String event, String operator, String subject, String detail, Runnable action) {
        requireNonNull(operator, "The operator's name is null.");
        action.run();
        catalog.changed();
        audit.noteAlways(event, operator, "", subject, detail);
    }

    private InstalledApplication find(String name) {
        InstalledApplication application = catalog.find(name);
        if (application != null) return application;
        throw new NoSuchElementException("There is no application " + Names.quoted(name) + ". There are: "
                + catalog.applications().stream()
                        .map(InstalledApplication::name)
                        .collect(Collectors.joining(", ")) + ".");
    }
}
