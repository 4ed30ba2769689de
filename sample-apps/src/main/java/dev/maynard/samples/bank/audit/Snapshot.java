package dev.maynard.samples.bank.audit;

import dev.maynard.samples.bank.books.Region;
import dev.maynard.samples.bank.storage.Location;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/** One view of each of the bank's databases. Rows are streamed, so no answer need fit in memory. */
final class Snapshot implements AutoCloseable {
    private static final int FETCH_ROWS = 10_000;

    private final Map<Region, Connection> connections = new EnumMap<>(Region.class);

    interface RowAction {
        void accept(ResultSet row) throws SQLException;
    }

    interface RowReader<T> {
        T read(Region region, ResultSet row) throws SQLException;
    }

    private Snapshot() {}

    static Snapshot of(Location location) throws SQLException {
        Snapshot snapshot = new Snapshot();
        try {
            for (Region region : location.chart().regions()) {
                Connection connection = location.database(region).connect();
                snapshot.connections.put(region, connection);
                // One view for all the tables; and PostgreSQL streams rows only inside a transaction.
                connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
                connection.setAutoCommit(false);
            }
            return snapshot;
        } catch (SQLException e) {
            snapshot.close();
            throw e;
        }
    }

    void forEach(Region region, String sql, RowAction action) throws SQLException {
        try (ResultSet rows = query(region, sql)) {
            while (rows.next()) action.accept(rows);
        }
    }

    void forEach(String sql, RowAction action) throws SQLException {
        for (Region region : connections.keySet()) forEach(region, sql, action);
    }

    /** Runs a query that sorts by a key in every database, and hands over the rows of one key at a time. */
    <T> void merge(String sql, RowReader<T> reader, Comparator<T> order, Consumer<List<T>> action) throws SQLException {
        Map<Region, ResultSet> cursors = new EnumMap<>(Region.class);
        Map<Region, T> heads = new EnumMap<>(Region.class);
        for (Region region : connections.keySet()) {
            ResultSet rows = query(region, sql);
            cursors.put(region, rows);
            if (rows.next()) heads.put(region, reader.read(region, rows));
        }
        while (!heads.isEmpty()) {
            T least = Collections.min(heads.values(), order);
            List<T> group = new ArrayList<>();
            for (Map.Entry<Region, ResultSet> cursor : cursors.entrySet()) {
                T head = heads.remove(cursor.getKey());
                while (head != null && order.compare(head, least) == 0) {
                    group.add(head);
                    head = cursor.getValue().next() ? reader.read(cursor.getKey(), cursor.getValue()) : null;
                }
                if (head == null) continue;
                if (order.compare(head, least) < 0) throw new SQLException("A database sorts differently: " + sql);
                heads.put(cursor.getKey(), head);
            }
            action.accept(group);
        }
        for (ResultSet rows : cursors.values()) rows.close();
    }

    /** The statement closes with its rows, or else with the connection. */
    private ResultSet query(Region region, String sql) throws SQLException {
        Statement query = Objects.requireNonNull(connections.get(region)).createStatement();
        query.setFetchSize(FETCH_ROWS);
        query.closeOnCompletion();
        return query.executeQuery(sql);
    }

    @Override
    public void close() throws SQLException {
        for (Connection connection : connections.values()) connection.close();
    }
}
