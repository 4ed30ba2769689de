package dev.maynard.cli;

import dev.maynard.cli.internal.node.Node;
import dev.maynard.dtm.operations.TransactionReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "show", description = "Show one transaction, with each branch's gid and xid.")
final class ShowCommand implements Subcommand {
    @Mixin
    final TransactionChoice choice = new TransactionChoice();

    record Shown(TransactionView transaction) {}

    @Override
    public Answer run(Visit visit) {
        Node node = visit.node();
        TransactionReport report = choice.findOn(node).transaction();
        TransactionView view = TransactionView.of(report, visit.clock().instant());
        return Answer.of(new Shown(view), view.inFull()).withNotes(node.caveats());
    }
}
