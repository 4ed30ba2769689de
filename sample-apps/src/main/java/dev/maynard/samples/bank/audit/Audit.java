package dev.maynard.samples.bank.audit;

import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.books.Money;
import dev.maynard.samples.bank.books.Region;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.storage.Location;
import dev.maynard.samples.bank.storage.Premises;
import dev.maynard.samples.bank.storage.PreparedBranches;
import dev.maynard.samples.bank.storage.Table;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.UUID;

/** Reads all the books of a bank that is making no transfers, and lists what does not add up. */
public final class Audit {
    private static final int FETCH_ROWS = 10_000;

    private final Map<UUID, Entries> history = new HashMap<>();
    private final List<String> findings = new ArrayList<>();
    private BigDecimal total = BigDecimal.ZERO;

    private Audit() {}

    public static AuditReport of(Premises premises) throws SQLException {
        Location location = premises.location();
        Audit audit = new Audit();
        PreparedBranches prepared = PreparedBranches.lingering(location);
        if (!prepared.isEmpty()) audit.findings.add(premises.explain(prepared));
        for (Region region : Region.values()) {
            try (Connection connection = location.database(region).connect()) {
                audit.read(region, connection);
            }
        }
        audit.checkTotal();
        audit.history.forEach(audit::checkTransfer);
        return new AuditReport(audit.total, audit.history, prepared.transactions(), audit.findings);
    }

    private void read(Region region, Connection connection) throws SQLException {
        // One snapshot for all the tables; and PostgreSQL streams rows only inside a transaction.
        connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
        connection.setAutoCommit(false);
        try {
            for (Table table : Table.values()) checkBalances(region, table, connection);
            checkBranchesOf(Table.ACCOUNT, connection);
            checkBranchesOf(Table.TELLER, connection);
            readHistory(region, connection);
        } catch (SQLException e) {
            // Class 42 is a missing table or column. Anything else is trouble with the server and not the books.
            if (!String.valueOf(e.getSQLState()).startsWith("42")) throw e;
            findings.add("The " + region + " tables cannot be read: " + Text.reason(e) + ".");
        }
        connection.rollback();
    }

    private void checkBalances(Region region, Table table, Connection connection) throws SQLException {
        SortedMap<Integer, BigDecimal> balances = Balances.of(connection, table);
        SortedMap<Integer, BigDecimal> changes = Balances.changesTo(connection, table);
        if (table == Table.ACCOUNT) total = balances.values().stream().reduce(total, BigDecimal::add);
        for (int id = table.firstId(region); id <= table.lastId(region); id++) {
            BigDecimal balance = balances.remove(id);
            BigDecimal change = changes.remove(id);
            BigDecimal expected = table.openingBalance().add(change == null ? BigDecimal.ZERO : change);
            if (balance == null) {
                findings.add("The row of " + table + " " + id + " is missing.");
            } else if (balance.compareTo(expected) != 0) {
                findings.add("The balance of " + table + " " + id + " is " + Money.format(balance)
                        + ", but its history gives " + Money.format(expected) + ".");
            } else if (balance.signum() < 0) {
                findings.add("The balance of " + table + " " + id + " is overdrawn: " + Money.format(balance) + ".");
            }
        }
        balances.putAll(changes);
        for (int stray : balances.keySet()) {
            findings.add(
                    "The " + region + " database mentions " + table + " " + stray + ", which is not one of its own.");
        }
    }

    private void checkBranchesOf(Table table, Connection connection) throws SQLException {
        try (Statement query = connection.createStatement();
                ResultSet rows = query.executeQuery("select id, branch_id from " + table + " order by id")) {
            while (rows.next()) {
                int id = rows.getInt(1);
                if (rows.getInt(2) != table.branchOf(id)) {
                    findings.add(
                            "The row of " + table + " " + id + " names branch " + rows.getInt(2) + ", not its own.");
                }
            }
        }
    }

    private void readHistory(Region region, Connection connection) throws SQLException {
        try (Statement query = connection.createStatement()) {
            query.setFetchSize(FETCH_ROWS);
            ResultSet rows =
                    query.executeQuery("select transfer_id, account_id, teller_id, branch_id, delta from history");
            while (rows.next()) {
                String transfer = rows.getString(1);
                int account = rows.getInt(2);
                if (rows.getInt(3) != Chart.tellerOf(account) || rows.getInt(4) != Chart.branchOf(account)) {
                    findings.add("An entry for account " + account + " names another's teller or branch.");
                }
                if (transfer == null) {
                    findings.add("An entry for account " + account + " in the " + region + " belongs to no transfer.");
                } else {
                    history.computeIfAbsent(UUID.fromString(transfer), id -> new Entries())
                            .add(account, rows.getBigDecimal(5));
                }
            }
        }
    }

    private void checkTotal() {
        BigDecimal opening = Chart.openingBalanceOf(Chart.ACCOUNTS);
        if (total.compareTo(opening) != 0) {
            findings.add(
                    0, "The accounts hold " + Money.format(total) + ", but opened with " + Money.format(opening) + ".");
        }
    }

    private void checkTransfer(UUID id, Entries entries) {
        if (entries.isDuplicated()) {
            findings.add("Transfer " + id + " was entered more than once.");
        } else if (entries.isHalf()) {
            findings.add("Only half of transfer " + id + " is there: " + Money.formatChange(entries.sum()) + ".");
        } else if (entries.sum().signum() != 0) {
            findings.add("The debit and credit of transfer " + id + " differ by " + Money.format(entries.sum()) + ".");
        }
    }
}
