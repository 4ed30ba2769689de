package dev.maynard.cli;

import dev.maynard.cli.internal.node.RunningMonitor;
import dev.maynard.cli.internal.terminal.Table;
import dev.maynard.cli.internal.terminal.Words;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The monitor's reports as tables. */
final class MonitorView {
    private MonitorView() {}

    static List<String> applications(List<RunningMonitor.Application> applications) {
        Table table = new Table().row("APPLICATION", "STATE", "VERSION", "STANDBY", "DISABLED", "HOURS");
        for (RunningMonitor.Application application : applications) {
            List<String> standby = new ArrayList<>(application.versions());
            standby.remove(application.version());
            List<String> disabled = application.tasks().stream()
                    .filter(task -> !task.enabled())
                    .map(RunningMonitor.Task::name)
                    .toList();
            table.row(
                    application.name(),
                    application.open() ? "open" : application.started() ? "closed" : "stopped",
                    application.version(),
                    orDash(String.join(",", standby)),
                    orDash(String.join(",", disabled)),
                    application.hours());
        }
        return table.lines();
    }

    static List<String> inFull(RunningMonitor.Application application) {
        List<String> lines = new ArrayList<>(applications(List.of(application)));
        lines.add("");
        lines.addAll(tasks(application.tasks()));
        lines.add("");
        lines.addAll(pools(application.servers()));
        return lines;
    }

    private static List<String> tasks(List<RunningMonitor.Task> tasks) {
        Table table = new Table()
                .row("TASK", "COMPLETED", "REFUSED", "FAILED", "SHED", "RETRIES", "WAITING", "WORKING", "COMMITTING");
        for (RunningMonitor.Task task : tasks) {
            table.row(
                    task.name(),
                    task.completed(),
                    task.refused(),
                    task.failed(),
                    task.shed(),
                    task.retries(),
                    mean(task.waiting(), task.completed()),
                    mean(task.working(), task.completed()),
                    mean(task.committing(), task.completed()));
        }
        return table.lines();
    }

    static List<String> pools(List<RunningMonitor.Pool> pools) {
        Table table = new Table()
                .row(
                        "POOL",
                        "MIN",
                        "MAX",
                        "BUSY",
                        "IDLE",
                        "WAITING",
                        "WAIT LIST",
                        "MAX WAIT",
                        "IDLE TIMEOUT",
                        "REPLACED");
        for (RunningMonitor.Pool pool : pools) {
            table.row(
                    pool.name(),
                    pool.min(),
                    pool.max(),
                    pool.busy(),
                    pool.idle(),
                    pool.waiting(),
                    pool.waitList(),
                    limit(pool.maxWait()),
                    limit(pool.idleTimeout()),
                    pool.replaced());
        }
        return table.lines();
    }

    static List<String> running(List<RunningMonitor.Instance> running, Instant now) {
        Table table = new Table().row("ID", "TASK", "VERSION", "USER", "STATE", "AGE");
        for (RunningMonitor.Instance task : running) {
            table.row(
                    task.id(),
                    task.application() + "/" + task.task(),
                    task.version(),
                    task.user(),
                    task.state().toLowerCase(Locale.ROOT),
                    Words.of(Duration.between(task.submitted(), now)));
        }
        return table.lines();
    }

    static List<String> audit(List<RunningMonitor.Entry> trail) {
        Table table = new Table().row("AT", "EVENT", "USER", "TERMINAL", "SUBJECT", "DETAIL");
        for (RunningMonitor.Entry entry : trail) {
            table.row(
                    entry.time().truncatedTo(ChronoUnit.SECONDS),
                    entry.event(),
                    orDash(entry.user()),
                    orDash(entry.terminal()),
                    orDash(entry.subject()),
                    orDash(entry.detail()));
        }
        return table.lines();
    }

    static List<String> jars(List<RunningMonitor.Jar> jars) {
        Table table = new Table().row("JAR", "STATE", "APPLICATION", "VERSION", "DETAIL");
        for (RunningMonitor.Jar jar : jars) {
            table.row(
                    jar.file(),
                    jar.state().toLowerCase(Locale.ROOT),
                    orDash(jar.application()),
                    orDash(jar.version()),
                    jar.detail());
        }
        return table.lines();
    }

    private static @Nullable String mean(Duration total, long runs) {
        return runs == 0
                ? null
                : String.format(Locale.ROOT, "%.2fms", total.dividedBy(runs).toNanos() / 1e6);
    }

    private static String limit(Duration limit) {
        return limit.toMillisPart() == 0 ? Words.of(limit) : limit.toMillis() + "ms";
    }

    private static String orDash(String text) {
        return text.isEmpty() ? "-" : text;
    }
}
