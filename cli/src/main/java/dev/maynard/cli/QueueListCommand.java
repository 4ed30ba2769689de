package dev.maynard.cli;

import dev.maynard.cli.internal.node.RunningQueues.Overview;
import dev.maynard.cli.internal.node.RunningQueues.QueueState;
import dev.maynard.cli.internal.node.RunningQueues.SetState;
import dev.maynard.cli.internal.terminal.Table;
import dev.maynard.cli.internal.terminal.Words;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "list", description = "List the queues and sets, with their depths and alerts.")
final class QueueListCommand implements Subcommand {
    @Option(names = "--check", description = "Exit with 1 if a queue has an alert, or the queues cannot work.")
    boolean check;

    @Override
    public Answer run(Visit visit) {
        Overview overview = QueueCommand.queuesOf(visit).overview();
        Table queues =
                new Table().row("QUEUE", "DEPTH", "READY", "DELAYED", "HELD", "TAKEN", "OLDEST", "WAITING", "STATE");
        List<String> troubles = new ArrayList<>();
        if (overview.problem() != null) troubles.add("Problem: " + overview.problem());
        for (QueueState queue : overview.queues()) {
            queues.row(
                    queue.name(),
                    queue.depth(),
                    queue.ready(),
                    queue.delayed(),
                    queue.held(),
                    queue.taken(),
                    queue.depth() == 0 ? null : Words.of(queue.oldestAge()),
                    queue.consumers(),
                    QueueShowCommand.stateOf(queue));
            queue.alerts().forEach(alert -> troubles.add("Alert: " + alert));
        }
        List<String> lines = new ArrayList<>(overview.queues().isEmpty() ? List.of("No queues.") : queues.lines());
        if (!overview.sets().isEmpty()) {
            lines.add("");
            lines.addAll(tableOf(overview.sets()));
        }
        if (!troubles.isEmpty()) lines.add("");
        lines.addAll(troubles);
        return Answer.of(overview, lines).passedIf(!check || troubles.isEmpty());
    }

    static List<String> tableOf(List<SetState> sets) {
        Table table = new Table().row("SET", "QUEUE WEIGHT", "ITEM WEIGHT", "MEMBERS");
        for (SetState set : sets) {
            List<String> members = new ArrayList<>();
            set.members().forEach((name, priority) -> members.add(name + "=" + priority));
            table.row(set.name(), set.queueWeight(), set.itemWeight(), String.join(" ", members));
        }
        return table.lines();
    }
}
