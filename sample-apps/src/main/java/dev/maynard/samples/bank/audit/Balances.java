package dev.maynard.samples.bank.audit;

import dev.maynard.samples.bank.books.Region;
import dev.maynard.samples.bank.storage.Location;
import dev.maynard.samples.bank.storage.Table;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.SortedMap;
import java.util.TreeMap;

/** Reads committed balances, by id. */
public final class Balances {
    private Balances() {}

    public static SortedMap<Integer, BigDecimal> ofAccounts(Location location) throws SQLException {
        SortedMap<Integer, BigDecimal> balances = new TreeMap<>();
        for (Region region : Region.values()) {
            try (Connection connection = location.database(region).connect()) {
                balances.putAll(of(connection, Table.ACCOUNT));
            }
        }
        return balances;
    }

    static SortedMap<Integer, BigDecimal> of(Connection connection, Table table) throws SQLException {
        return query(connection, "select id, balance from " + table);
    }

    /** What the history says each row has gained. */
    static SortedMap<Integer, BigDecimal> changesTo(Connection connection, Table table) throws SQLException {
        return query(connection, "select " + table + "_id, sum(delta) from history group by " + table + "_id");
    }

    private static SortedMap<Integer, BigDecimal> query(Connection connection, String sql) throws SQLException {
        SortedMap<Integer, BigDecimal> amounts = new TreeMap<>();
        try (Statement query = connection.createStatement();
                ResultSet rows = query.executeQuery(sql)) {
            while (rows.next()) amounts.put(rows.getInt(1), rows.getBigDecimal(2));
        }
        return amounts;
    }
}
