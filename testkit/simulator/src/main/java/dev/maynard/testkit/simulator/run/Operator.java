package dev.maynard.testkit.simulator.run;

import dev.maynard.dtm.operations.BranchReport;
import dev.maynard.dtm.operations.Operations;
import dev.maynard.dtm.operations.TransactionReport;
import dev.maynard.dtm.operations.TransactionReport.Decision;
import dev.maynard.dtm.operations.TransactionReport.State;
import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.chance.Fate;
import dev.maynard.testkit.simulator.resources.Estate;
import dev.maynard.testkit.simulator.truth.Deal;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Reads the node's reports, holds them against the truth, and does what only a person can. */
final class Operator {
    private final Fate fate;
    private final Application application;
    private final Set<String> stranded = new HashSet<>();

    Operator(Fate fate, Application application) {
        this.fate = fate;
        this.application = application;
    }

    /** The unfinished transactions of this node, each checked. */
    List<TransactionReport> read(Node node) {
        List<TransactionReport> reports = node.engine.operations().transactions().stream()
                .filter(report -> report.state() != State.FOREIGN)
                .toList();
        for (TransactionReport report : reports) {
            Deal deal = application.deal(report.id());
            if (report.state() != State.HEURISTIC) continue;
            deal.raiseAlarm();
            if (report.decision() != Decision.UNDECIDED) {
                deal.claim(report.decision() == Decision.COMMIT, "a heuristic report says that it was to be");
            }
        }
        return reports;
    }

    /** Looks in while faults go on, and may act. */
    void visit(Node node) {
        try {
            for (TransactionReport report : read(node)) {
                if (report.state() == State.ACTIVE && fate.strikes(Event.OPERATOR_ROLLS_BACK)) rollBack(node, report);
            }
            if (node.isAlive() && fate.strikes(Event.OPERATOR_TIDIES)) tidy(node);
        } catch (IllegalStateException refusal) {
            fate.say("the operator is refused:", refusal);
        }
    }

    private void rollBack(Node node, TransactionReport report) {
        Deal deal = application.deal(report.id());
        fate.say("the operator rolls back", deal);
        node.engine.operations().forceRollback(report.id(), "operator", "It holds up others.");
        if (node.isAlive()) deal.claim(false, "the operator was told");
    }

    /** Forgets heuristics, and transactions that wait only for an unnamed branch which the databases show is over. */
    void tidy(Node node) {
        Operations operations = node.engine.operations();
        for (TransactionReport report : read(node)) {
            Deal deal = application.deal(report.id());
            if (report.decision() == Decision.UNDECIDED || !deal.databasesAreDone()) continue;
            boolean unnamed = pending(report).anyMatch(String::isEmpty);
            // A forgotten transaction is out of sight, so it is left listed for as long as recovery can still move it.
            if (waitsForNamed(report, unnamed)) continue;
            if (report.state() != State.HEURISTIC && !unnamed) continue;
            boolean unprovable = report.branches().stream()
                    .anyMatch(branch -> branch.resource().isEmpty() && branch.state() != BranchReport.State.FINISHED);
            if (unprovable && stranded.add(report.id())) fate.count(Event.UNNAMED_BRANCH_STRANDED);
            if (report.state() == State.HEURISTIC) fate.count(Event.HEURISTIC_REPORTED);
            fate.say("the operator forgets", deal, "-", report.detail());
            deal.reportToOperator();
            operations.forget(report.id(), "operator", "The data has been checked.");
        }
    }

    /** Messages wait for an unnamed branch until the transaction is forgotten, so then they do not count. */
    private static boolean waitsForNamed(TransactionReport report, boolean exceptMessages) {
        return pending(report).anyMatch(name -> !name.isEmpty() && !(exceptMessages && name.equals(Estate.BROKER)));
    }

    private static Stream<String> pending(TransactionReport report) {
        return report.branches().stream()
                .filter(branch -> branch.state() == BranchReport.State.PREPARED)
                .map(BranchReport::resource);
    }

    /** No scan can show that an unnamed branch is gone, so its transaction keeps its record and its marker. */
    boolean isStranded(String id) {
        return stranded.contains(id);
    }
}
