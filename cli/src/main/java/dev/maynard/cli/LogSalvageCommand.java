package dev.maynard.cli;

import dev.maynard.cli.internal.node.LogDirectory;
import dev.maynard.log.internal.directory.Inspection;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "salvage",
        description = {
            "Replace a damaged log with one that opens, and keep a copy of the old files.",
            "A sound log is refused."
        })
final class LogSalvageCommand implements Subcommand {
    private static final String UNCERTAIN = "The lost bytes may have held commit records, operators' orders or"
            + " heuristic outcomes. So a prepared branch from before the salvage that has no record is not rolled"
            + " back: it keeps its locks until an operator decides it.";
    private static final List<String> NEXT_STEPS = List.of(
            "Start the node, and wait until 'maynard status --url URL' shows a scan of every resource.",
            "Run 'maynard list --state in-doubt'. For each undecided one, look at the data in the other resources.",
            "If any of them committed its part, run 'maynard commit ID'. If any rolled back or never prepared, run"
                    + " 'maynard rollback ID'.",
            "If all that took part still hold it prepared, either is atomic: choose what its caller was told.");

    @Mixin
    final Consent consent = new Consent();

    record Report(
            int keptRecords,
            List<TransactionView> keptTransactions,
            List<Inspection.Damage> lost,
            String copy,
            String uncertain,
            List<String> nextSteps) {}

    @Override
    public Answer run(Visit visit) {
        String reason = consent.checkedReason();
        LogDirectory directory = visit.logDirectory();
        List<String> stakes =
                new ArrayList<>(LogFindings.of(directory.readForSalvage()).lines());
        stakes.addAll(List.of("", "Salvage keeps the readable records, and a copy of the damaged files. " + UNCERTAIN));
        consent.obtain(visit.terminal(), stakes, "Salvage the log in " + directory.path() + "?");

        LogDirectory.Salvage salvage = directory.salvage(visit.localOperator(), reason);
        LogFindings found = LogFindings.of(salvage.damaged());
        Instant now = visit.clock().instant();
        List<TransactionView> kept = salvage.damaged().transactions().stream()
                .map(report -> TransactionView.of(report, now))
                .toList();
        Report report =
                new Report(found.records(), kept, found.damage(), salvage.copy().toString(), UNCERTAIN, NEXT_STEPS);

        List<String> lines = new ArrayList<>(List.of("The log is salvaged, and the node can start.", ""));
        lines.add("Kept: " + found.contents() + ".");
        if (!kept.isEmpty()) TransactionView.tableOf(kept).forEach(line -> lines.add("  " + line));
        lines.add("Lost:");
        for (Inspection.Damage damage : report.lost()) lines.add("  " + LogFindings.describe(damage));
        lines.addAll(List.of("Copy of the damaged files: " + report.copy(), "Uncertain: " + UNCERTAIN, "Next:"));
        for (int step = 0; step < NEXT_STEPS.size(); step++) lines.add("  " + (step + 1) + ". " + NEXT_STEPS.get(step));
        return Answer.of(report, lines);
    }
}
