package dev.maynard.samples.bank.audit;

import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.storage.Location;
import dev.maynard.samples.bank.storage.Table;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.SortedMap;
import java.util.TreeMap;

/** Reads committed balances. */
public final class Balances {
    private Balances() {}

    /** Every account's, by id. For the small chart only. */
    public static SortedMap<Integer, BigDecimal> ofAccounts(Location location) throws SQLException {
        SortedMap<Integer, BigDecimal> balances = new TreeMap<>();
        try (Snapshot books = Snapshot.of(location)) {
            books.forEach("select id, balance from account", row -> balances.put(row.getInt(1), row.getBigDecimal(2)));
        }
        return balances;
    }

    public static BigDecimal of(Location location, Table table, int id) throws SQLException {
        Chart chart = location.chart();
        try (Connection connection = location.database(chart.regionOfBranch(table.branchOf(chart, id)))
                        .connect();
                Statement query = connection.createStatement();
                ResultSet row = query.executeQuery("select balance from " + table + " where id = " + id)) {
            if (!row.next()) throw new SQLException("The row of " + table + " " + id + " is missing");
            return row.getBigDecimal(1);
        }
    }
}
