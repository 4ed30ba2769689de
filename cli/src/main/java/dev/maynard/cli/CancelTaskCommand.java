package dev.maynard.cli;

import dev.maynard.cli.internal.node.RunningMonitor;
import dev.maynard.cli.internal.terminal.Failure;
import dev.maynard.cli.internal.terminal.Failure.Kind;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "cancel", description = "Roll a running task back, unless it has begun to commit.")
final class CancelTaskCommand implements Subcommand {
    @Parameters(paramLabel = "ID", description = "The task's id, as 'running' shows it.")
    long id;

    @Mixin
    final MonitorOrder order = new MonitorOrder();

    record Cancelled(RunningMonitor.Instance cancelled) {}

    @Override
    public Answer run(Visit visit) {
        Map<String, String> fields = order.fields("CANCEL");
        RunningMonitor monitor = MonitorCommand.monitorOf(visit);
        RunningMonitor.Instance task = monitor.running().stream()
                .filter(each -> each.id() == id)
                .findFirst()
                .orElseThrow(
                        () -> new Failure(Kind.NOT_FOUND, "No running task has the id " + id + ". It may have ended."));
        order.confirm(
                visit,
                MonitorView.running(List.of(task), visit.clock().instant()),
                "Its transaction will roll back. What it has already committed stays.",
                "Cancel task " + id + "?");
        RunningMonitor.Instance cancelled = monitor.cancel(id, fields);
        return Answer.of(
                new Cancelled(cancelled),
                List.of("Cancelled task " + id + ", " + cancelled.application() + "/" + cancelled.task() + " of "
                        + cancelled.user() + "."));
    }
}
