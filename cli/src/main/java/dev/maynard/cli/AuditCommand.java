package dev.maynard.cli;

import dev.maynard.cli.internal.node.Node;
import dev.maynard.cli.internal.terminal.Table;
import dev.maynard.cli.internal.terminal.Words;
import dev.maynard.dtm.operations.AuditRecord;
import java.util.List;
import picocli.CommandLine.Command;

@Command(name = "audit", description = "List what operators have done, oldest first.")
final class AuditCommand implements Subcommand {
    record Trail(List<AuditRecord> audit) {}

    @Override
    public Answer run(Visit visit) {
        Node node = visit.node();
        List<AuditRecord> trail = node.auditTrail();
        Table table = new Table().row("AT", "ACTION", "TRANSACTION", "OPERATOR", "REASON");
        for (AuditRecord entry : trail) {
            String id = entry.transactionId().isEmpty() ? null : entry.transactionId();
            table.row(entry.at(), Words.of(entry.action()), id, entry.operator(), entry.reason());
        }
        return Answer.of(new Trail(trail), trail.isEmpty() ? List.of("The audit trail is empty.") : table.lines())
                .withNotes(node.warnings());
    }
}
