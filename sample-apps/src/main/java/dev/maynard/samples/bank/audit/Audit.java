package dev.maynard.samples.bank.audit;

import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.books.Money;
import dev.maynard.samples.bank.books.Region;
import dev.maynard.samples.bank.books.Transfer;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.storage.Location;
import dev.maynard.samples.bank.storage.Premises;
import dev.maynard.samples.bank.storage.PreparedBranches;
import dev.maynard.samples.bank.storage.Table;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** Reads all the books of a bank that is at rest, and lists what does not add up. It keeps no history in memory. */
public final class Audit {
    private final Snapshot books;
    private final Chart chart;
    private final Findings findings = new Findings();
    private final Map<UUID, Entries> watched = new HashMap<>();
    private BigDecimal total = BigDecimal.ZERO;
    private BigDecimal paidIn = BigDecimal.ZERO;
    private long debitCredits;
    private long transfers;
    private long duplicated;
    private long halfTransfers;

    private record Half(String transfer, int account, int teller, int branch, BigDecimal delta) {}

    private Audit(Snapshot books, Chart chart) {
        this.books = books;
        this.chart = chart;
    }

    public static AuditReport of(Premises premises) throws SQLException {
        return of(premises, List.of());
    }

    /** An audit whose report also has the entries of these transfers. */
    public static AuditReport of(Premises premises, Collection<Transfer> watched) throws SQLException {
        Location location = premises.location();
        PreparedBranches prepared = PreparedBranches.lingering(location);
        try (Snapshot books = Snapshot.of(location)) {
            Audit audit = new Audit(books, location.chart());
            watched.forEach(transfer -> audit.watched.put(transfer.id(), new Entries()));
            if (!prepared.isEmpty()) audit.findings.add(premises.explain(prepared));
            if (audit.tablesCanBeRead()) audit.run();
            return audit.report(prepared.transactions());
        }
    }

    private AuditReport report(int leftPrepared) {
        return new AuditReport(
                new AuditReport.Totals(chart.openingTotal(), paidIn, total),
                new AuditReport.Counts(debitCredits, transfers, duplicated, halfTransfers, leftPrepared),
                watched,
                findings);
    }

    private boolean tablesCanBeRead() throws SQLException {
        for (Region region : chart.regions()) {
            try {
                for (Table table : Table.values()) probe(region, "id, balance from " + table);
                probe(region, "transfer_id, account_id, teller_id, branch_id, delta, filler from history");
            } catch (SQLException e) {
                // Class 42 is a missing table or column. Anything else is trouble with the server and not the books.
                if (!String.valueOf(e.getSQLState()).startsWith("42")) throw e;
                findings.add("The " + region + " tables cannot be read: " + Text.reason(e) + ".");
                return false;
            }
        }
        return true;
    }

    private void probe(Region region, String columns) throws SQLException {
        books.forEach(region, "select " + columns + " where 1 = 0", row -> {});
    }

    private void run() throws SQLException {
        for (Table table : Table.values()) {
            BigDecimal sum = new TableAudit(books, chart, table, findings).run();
            if (table == Table.ACCOUNT) total = sum;
        }
        checkDebitCredits();
        checkCustomers();
        // As text, since each database has its own order for UUIDs.
        books.merge(
                "select cast(transfer_id as char(36)), account_id, teller_id, branch_id, delta from history"
                        + " where transfer_id is not null order by 1",
                (region, row) ->
                        new Half(row.getString(1), row.getInt(2), row.getInt(3), row.getInt(4), row.getBigDecimal(5)),
                Comparator.comparing(Half::transfer),
                this::checkTransfer);
        if (total.compareTo(chart.openingTotal().add(paidIn)) != 0) {
            findings.addFirst("The accounts hold " + Money.format(total) + ", but opened with "
                    + Money.format(chart.openingTotal())
                    + (debitCredits == 0 ? "." : ", and tellers took in " + Money.format(paidIn) + "."));
        }
    }

    private void checkDebitCredits() throws SQLException {
        books.forEach(
                "select teller_id, branch_id, count(*), count(filler), sum(delta) from history"
                        + " where transfer_id is null group by teller_id, branch_id",
                row -> {
                    String entry = "An entry by teller " + row.getInt(1);
                    if (chart.branchOfTeller(row.getInt(1)) != row.getInt(2)) {
                        findings.add(entry + " names branch " + row.getInt(2) + ", where that teller does not work.");
                    }
                    if (row.getLong(4) < row.getLong(3)) {
                        findings.add(entry + " belongs to no transfer, and is no debit/credit.");
                    }
                    debitCredits += row.getLong(3);
                    paidIn = paidIn.add(row.getBigDecimal(5));
                });
    }

    private void checkCustomers() throws SQLException {
        books.forEach(
                "select id from (select id from account where id > " + chart.accounts()
                        + " union all select account_id from bank_customer) as opened group by id having count(*) = 1",
                row -> findings.add("Account " + row.getInt(1) + " is only half opened."));
    }

    private void checkTransfer(List<Half> halves) {
        UUID id = UUID.fromString(halves.get(0).transfer());
        Entries entries = watched.getOrDefault(id, new Entries());
        for (Half half : halves) {
            entries.add(half.account(), half.delta());
            if (half.teller() != chart.tellerOf(half.account()) || half.branch() != chart.branchOf(half.account())) {
                findings.add("An entry for account " + half.account() + " names another's teller or branch.");
            }
        }
        transfers++;
        if (entries.isDuplicated()) duplicated++;
        if (entries.isHalf()) halfTransfers++;
        if (entries.isDuplicated()) {
            findings.add("Transfer " + id + " was entered more than once.");
        } else if (entries.isHalf()) {
            findings.add("Only half of transfer " + id + " is there: " + Money.formatChange(entries.sum()) + ".");
        } else if (entries.sum().signum() != 0) {
            findings.add("The debit and credit of transfer " + id + " differ by " + Money.format(entries.sum()) + ".");
        }
    }
}
