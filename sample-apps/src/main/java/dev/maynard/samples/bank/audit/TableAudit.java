package dev.maynard.samples.bank.audit;

import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.books.Money;
import dev.maynard.samples.bank.books.Region;
import dev.maynard.samples.bank.storage.Table;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks that one table has just the chart's rows, and that each holds its opening balance plus its history. */
final class TableAudit {
    private final Snapshot books;
    private final Chart chart;
    private final Table table;
    private final Findings findings;
    private final int lastLoaded;
    private final String branchColumn;
    private BigDecimal total = BigDecimal.ZERO;

    /**
     * What one database has under one id.
     *
     * @param balance null if the row is not there, or holds what it opened with
     * @param withdrawn whether a debit/credit took money out, which may overdraw an account as a transfer may not
     */
    private record Share(Region region, int id, @Nullable BigDecimal balance, BigDecimal change, boolean withdrawn) {}

    TableAudit(Snapshot books, Chart chart, Table table, Findings findings) {
        this.books = books;
        this.chart = chart;
        this.table = table;
        this.findings = findings;
        this.lastLoaded = table.lastId(chart, chart.branches());
        this.branchColumn = table == Table.BRANCH ? "id" : "branch_id";
    }

    /** Returns the sum of the balances. */
    BigDecimal run() throws SQLException {
        for (Region region : chart.regions()) {
            // The databases count the loaded rows themselves. They are fetched only to name what is amiss.
            boolean whole = hasEveryBranchWhole(region);
            checkRows(region, whole ? " where id > " + lastLoaded : "");
            if (!whole) findMissingRows(region);
        }
        books.merge(
                "select id, sum(balance), sum(delta), min(cash) from (select id, balance, 0 as delta, 0 as cash from "
                        + table + " where balance <> " + table.openingBalance(chart) + " or id > " + lastLoaded
                        + " union all select " + table + "_id, null, delta,"
                        + " case when transfer_id is null then delta else 0 end from history) as shares"
                        + " group by id order by id",
                (region, row) -> new Share(
                        region,
                        row.getInt(1),
                        row.getBigDecimal(2),
                        row.getBigDecimal(3),
                        row.getBigDecimal(4).signum() < 0),
                Comparator.comparingInt(Share::id),
                this::checkBalance);
        return total;
    }

    private boolean hasEveryBranchWhole(Region region) throws SQLException {
        List<Integer> found = new ArrayList<>();
        books.forEach(
                region,
                "select " + branchColumn + ", count(*), min(id), max(id), sum(balance) from " + table + " where id <= "
                        + lastLoaded + " group by " + branchColumn + " order by " + branchColumn,
                row -> {
                    int branch = row.getInt(1);
                    boolean whole = row.getInt(2) == table.rowsPerBranch(chart)
                            && row.getInt(3) == table.firstId(chart, branch)
                            && row.getInt(4) == table.lastId(chart, branch);
                    found.add(whole ? branch : 0);
                    total = total.add(row.getBigDecimal(5));
                });
        return found.equals(Arrays.stream(chart.branchesIn(region)).boxed().toList());
    }

    private void checkRows(Region region, String where) throws SQLException {
        books.forEach(region, "select id, " + branchColumn + ", balance from " + table + where, row -> {
            int id = row.getInt(1);
            if (id > lastLoaded) total = total.add(row.getBigDecimal(3));
            if (!isOwn(region, id)) {
                findings.add(stray(region, id));
            } else if (row.getInt(2) != table.branchOf(chart, id)) {
                findings.add("The row of " + table + " " + id + " names branch " + row.getInt(2) + ", not its own.");
            }
        });
    }

    private void findMissingRows(Region region) throws SQLException {
        for (int branch : chart.branchesIn(region)) {
            int first = table.firstId(chart, branch);
            BitSet missing = new BitSet();
            missing.set(0, table.rowsPerBranch(chart));
            books.forEach(
                    region,
                    "select id from " + table + " where id between " + first + " and " + table.lastId(chart, branch),
                    row -> missing.clear(row.getInt(1) - first));
            missing.stream().forEach(offset -> findings.add(missing(first + offset)));
        }
    }

    private void checkBalance(List<Share> shares) {
        int id = shares.get(0).id();
        if (!isInChart(id)) {
            // A stray row has been reported already.
            if (shares.get(0).balance() == null)
                findings.add(stray(shares.get(0).region(), id));
            return;
        }
        BigDecimal expected = id > lastLoaded ? BigDecimal.ZERO : table.openingBalance(chart);
        BigDecimal balance = id > lastLoaded ? null : expected;
        for (Share share : shares) {
            expected = expected.add(share.change());
            if (share.balance() != null && isOwn(share.region(), id)) balance = share.balance();
        }
        if (balance == null) {
            findings.add(missing(id));
        } else if (balance.compareTo(expected) != 0) {
            findings.add("The balance of " + table + " " + id + " is " + Money.format(balance)
                    + ", but its history gives " + Money.format(expected) + ".");
        } else if (table == Table.ACCOUNT
                && balance.signum() < 0
                && shares.stream().noneMatch(Share::withdrawn)) {
            findings.add("Transfers have overdrawn account " + id + ": " + Money.format(balance) + ".");
        }
    }

    private boolean isInChart(int id) {
        return id >= 1 && (id <= lastLoaded || table == Table.ACCOUNT);
    }

    private boolean isOwn(Region region, int id) {
        return isInChart(id) && chart.regionOfBranch(table.branchOf(chart, id)) == region;
    }

    private String missing(int id) {
        return "The row of " + table + " " + id + " is missing.";
    }

    private String stray(Region region, int id) {
        return "The " + region + " database mentions " + table + " " + id + ", which is not one of its own.";
    }
}
