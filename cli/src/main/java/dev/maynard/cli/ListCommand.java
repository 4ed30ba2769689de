package dev.maynard.cli;

import dev.maynard.cli.internal.node.Node;
import dev.maynard.cli.internal.terminal.Words;
import dev.maynard.dtm.operations.BranchReport;
import dev.maynard.dtm.operations.TransactionReport;
import dev.maynard.dtm.operations.TransactionReport.State;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

@Command(name = "list", description = "List the unfinished transactions, oldest first.")
final class ListCommand implements Subcommand {
    private static final String STATES = "active, in-doubt, heuristic or foreign";

    @Option(
            names = "--state",
            paramLabel = "STATE",
            split = ",",
            converter = StateName.class,
            description = "Only those that are " + STATES + ".")
    List<State> states = new ArrayList<>();

    record Listing(List<TransactionView> transactions) {}

    @Override
    public Answer run(Visit visit) {
        Node node = visit.node();
        List<TransactionReport> reports = node.transactions();
        Instant now = visit.clock().instant();
        List<TransactionView> chosen = reports.stream()
                .filter(this::isWanted)
                .map(report -> TransactionView.of(report, now))
                .toList();
        String none = states.isEmpty() ? "No unfinished transactions" : "No such transactions";
        List<String> lines = chosen.isEmpty()
                ? List.of(none + (node.isRunning() ? "." : " in the log."))
                : TransactionView.tableOf(chosen);
        return Answer.of(new Listing(chosen), lines).withNotes(node.caveats());
    }

    /** A heuristic transaction with a branch still prepared counts as in doubt too, as it does in the status. */
    private boolean isWanted(TransactionReport report) {
        if (states.isEmpty() || states.contains(report.state())) return true;
        return states.contains(State.IN_DOUBT)
                && report.state() == State.HEURISTIC
                && report.branches().stream().anyMatch(branch -> branch.state() == BranchReport.State.PREPARED);
    }

    /** Takes a state as the table or the JSON spells it. */
    static final class StateName implements ITypeConverter<State> {
        @Override
        public State convert(String name) {
            for (State state : State.values()) {
                if (name.replace('_', '-').equalsIgnoreCase(Words.of(state))) return state;
            }
            throw new TypeConversionException("it must be " + STATES);
        }
    }
}
