package dev.maynard.spring.endpoint;

import dev.maynard.acms.management.ApplicationReport;
import dev.maynard.acms.management.AuditEntry;
import dev.maynard.acms.management.RunningTask;
import dev.maynard.acms.management.ServerReport;
import dev.maynard.acms.management.TaskReport;
import dev.maynard.acms.procedure.ServerLimits;
import dev.maynard.spring.internal.monitor.JarReport;
import java.time.Duration;
import java.util.List;

/** What the monitor's endpoint sends. Within a version of the format, fields are only added. */
final class MonitorPages {
    static final int VERSION = 1;

    private MonitorPages() {}

    record Applications(int version, List<Application> applications) {}

    record OneApplication(int version, Application application) {}

    record Running(int version, List<RunningTask> running) {}

    record Cancelled(int version, RunningTask cancelled) {}

    record Audit(int version, List<AuditEntry> audit) {}

    record Jars(int version, List<JarReport> jars) {}

    record Application(
            String name,
            String version,
            List<String> versions,
            boolean started,
            String hours,
            boolean open,
            List<TaskReport> tasks,
            List<Pool> servers) {

        static Application of(ApplicationReport report) {
            return new Application(
                    report.name(),
                    report.version(),
                    report.versions(),
                    report.started(),
                    report.hours(),
                    report.open(),
                    report.tasks(),
                    report.servers().stream().map(Pool::of).toList());
        }
    }

    record Pool(
            String name,
            int min,
            int max,
            int waitList,
            Duration maxWait,
            Duration idleTimeout,
            int busy,
            int idle,
            int waiting,
            long replaced) {

        static Pool of(ServerReport report) {
            ServerLimits limits = report.limits();
            return new Pool(
                    report.name(),
                    limits.min(),
                    limits.max(),
                    limits.waitList(),
                    limits.maxWait(),
                    limits.idleTimeout(),
                    report.busy(),
                    report.idle(),
                    report.waiting(),
                    report.replaced());
        }
    }
}
