package dev.maynard.cli;

import dev.maynard.cli.internal.terminal.Table;
import dev.maynard.cli.internal.terminal.Words;
import dev.maynard.cli.internal.xid.SpelledXid;
import dev.maynard.dtm.operations.BranchReport;
import dev.maynard.dtm.operations.TransactionReport;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A transaction as the command shows it: the node's report, with its age and the names that databases give it. */
record TransactionView(
        String id,
        TransactionReport.State state,
        TransactionReport.Decision decision,
        Instant since,
        long ageSeconds,
        String detail,
        List<Branch> branches) {

    /** One branch. No report says which vendor holds it, so it has both vendors' names. */
    record Branch(
            String resource,
            BranchReport.State state,
            @Nullable String lastError,
            String xid,
            @Nullable String postgresGid,
            @Nullable String mariaDbXid) {

        static Branch of(BranchReport report) {
            Optional<SpelledXid> xid = SpelledXid.parse(report.xid());
            return new Branch(
                    report.resource(),
                    report.state(),
                    report.lastError(),
                    report.xid(),
                    xid.map(SpelledXid::postgresGid).orElse(null),
                    xid.map(SpelledXid::mariaDbXid).orElse(null));
        }
    }

    static TransactionView of(TransactionReport report, Instant now) {
        return new TransactionView(
                report.id(),
                report.state(),
                report.decision(),
                report.since(),
                Math.max(0, Duration.between(report.since(), now).toSeconds()),
                report.detail(),
                report.branches().stream().map(Branch::of).toList());
    }

    static String nameOf(String resource) {
        return resource.isEmpty() ? "(unnamed)" : resource;
    }

    static List<String> tableOf(List<TransactionView> transactions) {
        Table table = new Table().row("ID", "STATE", "DECISION", "AGE", "RESOURCES", "LAST ERROR");
        for (TransactionView each : transactions) {
            String resources = each.branches.stream()
                    .map(branch -> nameOf(branch.resource()))
                    .collect(Collectors.joining(","));
            String errors = each.branches.stream()
                    .filter(branch -> branch.lastError() != null)
                    .map(branch -> nameOf(branch.resource()) + ": " + branch.lastError())
                    .collect(Collectors.joining("; "));
            table.row(
                    each.id,
                    Words.of(each.state),
                    Words.of(each.decision),
                    each.age(),
                    resources.isEmpty() ? null : resources,
                    errors.isEmpty() ? null : errors);
        }
        return table.lines();
    }

    List<String> inFull() {
        Table table = new Table()
                .row("Transaction", id)
                .row("State", Words.of(state))
                .row("Decision", Words.of(decision))
                .row("Since", since + " (" + age() + " ago)")
                .row("Detail", detail);
        for (Branch branch : branches) {
            table.row()
                    .row("Branch on", nameOf(branch.resource()))
                    .row("  State", Words.of(branch.state()))
                    .row("  Last error", branch.lastError())
                    .row("  PostgreSQL gid", branch.postgresGid())
                    .row("  MariaDB xid", branch.mariaDbXid());
        }
        return table.lines();
    }

    private String age() {
        return Words.of(Duration.ofSeconds(ageSeconds));
    }
}
