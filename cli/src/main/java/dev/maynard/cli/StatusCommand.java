package dev.maynard.cli;

import dev.maynard.cli.internal.node.Node;
import dev.maynard.cli.internal.node.NodeStatus;
import dev.maynard.cli.internal.terminal.Table;
import dev.maynard.cli.internal.terminal.Words;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine.Command;

@Command(
        name = "status",
        description = {
            "Count the unfinished transactions, and show the log and the resources.",
            "Exits with 1 if the log has stopped or is damaged."
        })
final class StatusCommand implements Subcommand {
    private static final String UNKNOWN = "unknown";

    @Override
    public Answer run(Visit visit) {
        Node node = visit.node();
        NodeStatus status = node.status();
        NodeStatus.Log log = status.log();
        String oldest = status.inDoubt() == 0 ? "" : " (oldest " + Words.of(status.oldestInDoubt()) + ")";
        List<String> lines = new ArrayList<>(new Table()
                .row("Node", status.running() ? status.nodeName() + " (running)" : "stopped")
                .row(
                        "Log",
                        Objects.toString(log.id(), UNKNOWN) + ", epoch " + log.epoch() + ", "
                                + Words.count(log.storedBytes(), "byte"))
                .row("Log problem", Objects.toString(log.problem(), "none"))
                .row("Active", Objects.toString(status.active(), UNKNOWN))
                .row("In doubt", status.inDoubt() + oldest)
                .row("Heuristic", status.heuristic())
                .row("Foreign", Objects.toString(status.foreign(), UNKNOWN))
                .lines());
        if (!status.resources().isEmpty()) {
            lines.add("");
            lines.addAll(resources(status, visit.clock().instant()));
        }
        return Answer.of(status, lines).withNotes(node.caveats()).passedIf(log.problem() == null);
    }

    private static List<String> resources(NodeStatus status, Instant now) {
        Table table = new Table().row("RESOURCE", "IN DOUBT", "LAST SCAN", "PROBLEM");
        for (NodeStatus.Resource resource : status.resources()) {
            Instant scan = resource.lastScan();
            String never = status.running() ? "never" : UNKNOWN;
            table.row(
                    TransactionView.nameOf(resource.name()),
                    resource.inDoubt(),
                    scan == null ? never : Words.of(Duration.between(scan, now)) + " ago",
                    Boolean.FALSE.equals(resource.registered())
                            ? "Not registered, so its branches cannot be finished."
                            : resource.problem());
        }
        return table.lines();
    }
}
