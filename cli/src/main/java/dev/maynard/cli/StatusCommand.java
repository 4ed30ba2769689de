package dev.maynard.cli;

import dev.maynard.cli.internal.node.HostingStatus;
import dev.maynard.cli.internal.node.Node;
import dev.maynard.cli.internal.node.NodeStatus;
import dev.maynard.cli.internal.terminal.Table;
import dev.maynard.cli.internal.terminal.Words;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import picocli.CommandLine.Command;

@Command(
        name = "status",
        description = {
            "Count the unfinished transactions, and show the log and the resources.",
            "Exits with 1 if the log has stopped or is damaged, or its store has a problem."
        })
final class StatusCommand implements Subcommand {
    private static final String UNKNOWN = "unknown";

    @Override
    public Answer run(Visit visit) {
        Node node = visit.node();
        NodeStatus status = node.status();
        NodeStatus.Log log = status.log();
        String oldest = status.inDoubt() == 0 ? "" : " (oldest " + Words.of(status.oldestInDoubt()) + ")";
        Table summary = new Table()
                .row("Node", status.running() ? status.nodeName() + " (running)" : "stopped")
                .row(
                        "Log",
                        Objects.toString(log.id(), UNKNOWN) + ", epoch " + log.epoch() + ", "
                                + Words.count(log.storedBytes(), "byte"))
                .row("Log problem", Objects.toString(log.problem(), "none"))
                .row("Active", Objects.toString(status.active(), UNKNOWN))
                .row("In doubt", status.inDoubt() + oldest)
                .row("Heuristic", status.heuristic())
                .row("Foreign", Objects.toString(status.foreign(), UNKNOWN));
        HostingStatus hosting = status.hosting();
        if (hosting != null) {
            summary.row("Store", hosting.nodes() == 0 ? "out of reach" : Words.count(hosting.nodes(), "live node"))
                    .row("Store problem", Objects.toString(hosting.problem(), "none"))
                    .row("Logs waiting", hosting.waiting())
                    .row("Takeovers", hosting.takeovers())
                    .row("Taken for dead", Words.count(hosting.fenced(), "time"));
        }
        List<String> lines = new ArrayList<>(summary.lines());
        if (!status.resources().isEmpty()) {
            lines.add("");
            lines.addAll(resources(status, visit.clock().instant()));
        }
        if (hosting != null && !hosting.recent().isEmpty()) {
            lines.add("");
            lines.addAll(takeovers(hosting, visit.clock().instant()));
        }
        boolean works = log.problem() == null && (hosting == null || hosting.problem() == null);
        return Answer.of(status, lines).withNotes(node.caveats()).passedIf(works);
    }

    private static List<String> takeovers(HostingStatus hosting, Instant now) {
        Table table = new Table().row("LOG TAKEN", "OWNER", "CAUSE", "BEGAN", "HELD");
        for (HostingStatus.Takeover takeover : hosting.recent()) {
            Instant ended = takeover.ended();
            table.row(
                    takeover.log(),
                    takeover.node(),
                    takeover.cause().toLowerCase(Locale.ROOT).replace('_', '-'),
                    Words.of(Duration.between(takeover.began(), now)) + " ago",
                    ended == null ? "still" : Words.of(Duration.between(takeover.began(), ended)));
        }
        return table.lines();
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
