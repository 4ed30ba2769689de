package dev.maynard.cli;

import dev.maynard.cli.internal.terminal.Table;
import dev.maynard.cli.internal.terminal.Words;
import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.internal.journal.JournalRecord;
import dev.maynard.dtm.internal.operator.StoppedLog;
import dev.maynard.dtm.operations.AuditRecord;
import dev.maynard.dtm.operations.BranchReport;
import dev.maynard.dtm.operations.TransactionReport.Decision;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;

@Command(
        name = "dump",
        description = {
            "Print the live records of a stopped node's log.",
            "On a damaged log it prints what can be read, and exits with 1."
        })
final class LogDumpCommand implements Subcommand {
    // The output has types of its own, so that the journal's can change without changing it.
    record Dump(LogFindings log, List<Entry> records) {}

    record Entry(long position, String kind, Record content, String summary) {}

    record Decided(String id, Decision decision, boolean forgotten, Instant at, List<Part> branches) {}

    record Part(int number, String resource, String server, boolean messages, BranchReport.State state) {}

    record History(List<Opening> openings) {}

    record Opening(long epoch, String nonce) {}

    record LastResourceUse(String resource, String server, long firstEpoch, long lastEpoch) {}

    record Uncertain(long beforeEpoch) {}

    @Override
    public Answer run(Visit visit) {
        StoppedLog log = visit.logDirectory().read();
        List<Entry> entries = new ArrayList<>();
        log.records().forEach((position, record) -> entries.add(entry(position, record)));
        Table table = new Table().row("POSITION", "KIND", "CONTENT");
        for (Entry entry : entries) table.row(entry.position(), entry.kind(), entry.summary());

        LogFindings findings = LogFindings.of(log);
        List<String> lines = new ArrayList<>(findings.lines());
        lines.add("");
        lines.addAll(table.lines());
        return Answer.of(new Dump(findings, entries), lines).passedIf(findings.sound());
    }

    private static Entry entry(long position, JournalRecord record) {
        if (record instanceof JournalRecord.Decided decided) return decided(position, decided);
        if (record instanceof JournalRecord.History history) {
            List<Opening> openings = history.openings().stream()
                    .map(each -> new Opening(each.epoch(), HexFormat.of().toHexDigits(each.nonce())))
                    .toList();
            return new Entry(position, "history", new History(openings), Words.count(openings.size(), "opening"));
        }
        if (record instanceof JournalRecord.LastResourceUse use) {
            Site site = use.site();
            return new Entry(
                    position,
                    "last-resource",
                    new LastResourceUse(site.resource(), site.server(), use.firstEpoch(), use.lastEpoch()),
                    place(site) + " may hold markers of epochs " + use.firstEpoch() + " to " + use.lastEpoch());
        }
        if (record instanceof JournalRecord.Uncertain lost) {
            String summary = "salvage may have lost records from before epoch " + lost.beforeEpoch();
            return new Entry(position, "uncertain", new Uncertain(lost.beforeEpoch()), summary);
        }
        AuditRecord action = ((JournalRecord.Audit) record).action();
        String what = (Words.of(action.action()) + " " + action.transactionId()).strip();
        return new Entry(
                position,
                "audit",
                action,
                what + " at " + action.at() + " by " + action.operator() + ": " + action.reason());
    }

    private static Entry decided(long position, JournalRecord.Decided record) {
        List<Part> parts = new ArrayList<>();
        for (JournalRecord.Part part : record.parts()) {
            Site site = part.site();
            parts.add(new Part(
                    part.number(),
                    site.resource(),
                    site.server(),
                    site.messages(),
                    part.state().reported()));
        }
        Decided content = new Decided(
                record.id().toString(),
                record.commit() ? Decision.COMMIT : Decision.ROLL_BACK,
                record.forgotten(),
                Instant.ofEpochMilli(record.epochMillis()),
                parts);
        String branches = record.parts().stream()
                .map(part -> place(part.site()) + " " + Words.of(part.state().reported()))
                .collect(Collectors.joining(", "));
        String summary = Words.of(content.decision()) + " " + content.id() + " at " + content.at()
                + (record.forgotten() ? " (forgotten): " : ": ") + branches;
        return new Entry(position, "decided", content, summary);
    }

    private static String place(Site site) {
        return TransactionView.nameOf(site.resource()) + (site.server().isEmpty() ? "" : " [" + site.server() + "]");
    }
}
