package dev.maynard.cli;

import dev.maynard.cli.internal.node.Node;
import dev.maynard.cli.internal.terminal.Failure;
import dev.maynard.cli.internal.terminal.Failure.Kind;
import dev.maynard.cli.internal.terminal.Words;
import dev.maynard.dtm.operations.AuditRecord;
import dev.maynard.dtm.operations.AuditRecord.Action;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** An order about one transaction. The node alone judges whether it is allowed. */
abstract class OrderCommand implements Subcommand {
    private static final String FINAL = "This cannot be undone. If any branch, here or elsewhere, went the other way,"
            + " the transaction ends half done.";

    @Mixin
    final TransactionChoice choice = new TransactionChoice();

    @Mixin
    final Consent consent = new Consent();

    private final Action action;
    private final String verb;
    private final String warning;

    @Command(
            name = "commit",
            description = {
                "Commit a foreign transaction, or one whose outcome cannot be learned.",
                "It never overrules a known decision."
            })
    static final class Commit extends OrderCommand {
        Commit() {
            super(Action.FORCE_COMMIT, "Commit", FINAL);
        }
    }

    @Command(
            name = "rollback",
            description = {
                "Roll back an active or foreign transaction, or one whose outcome cannot be learned.",
                "It never overrules a known decision."
            })
    static final class Rollback extends OrderCommand {
        Rollback() {
            super(Action.FORCE_ROLLBACK, "Roll back", FINAL);
        }
    }

    @Command(
            name = "forget",
            description = "Stop listing a heuristic transaction, or a decided one whose resource is gone for good.")
    static final class Forget extends OrderCommand {
        Forget() {
            super(
                    Action.FORGET,
                    "Forget",
                    "Forgetting mends no data and frees no locks. It releases any messages that wait for a database.");
        }
    }

    record Recorded(AuditRecord recorded, boolean awaitsNextStart) {}

    private OrderCommand(Action action, String verb, String warning) {
        this.action = action;
        this.verb = verb;
        this.warning = warning;
    }

    @Override
    public Answer run(Visit visit) {
        String reason = consent.checkedReason();
        Node node = visit.node();
        TransactionChoice.Found found = choice.findOn(node);
        String id = found.transaction().id();
        if (found.abbreviated() && consent.yes) {
            throw new Failure(
                    Kind.USAGE,
                    "With --yes nobody checks what a part of an id has matched, so give the whole id. It matches " + id
                            + ". Nothing was changed.");
        }
        List<String> stakes = new ArrayList<>(
                TransactionView.of(found.transaction(), visit.clock().instant()).inFull());
        stakes.addAll(List.of("", warning));
        consent.obtain(visit.terminal(), stakes, verb + " " + id + "?");

        AuditRecord recorded = node.act(action, id, reason);
        String effect;
        if (!node.isRunning()) effect = "No resource was touched: it takes effect at the node's next start.";
        else if (action == Action.FORGET) effect = "The node no longer lists it.";
        else effect = "The node is passing it to the resources. 'maynard list' shows any branch that is left.";
        return Answer.of(
                new Recorded(recorded, !node.isRunning()),
                List.of("Recorded " + Words.of(action) + " of " + id + " by " + recorded.operator() + ".", effect));
    }
}
