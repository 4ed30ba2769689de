package dev.maynard.acms.internal.store;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Statements on the monitor's database. They join the thread's transaction, if it has one. */
public final class Sql {
    /** Makes a value from the current row. */
    @FunctionalInterface
    interface Row<T> {
        T read(ResultSet row) throws SQLException;
    }

    private static final int SWEEP_BATCH = 500;

    private final DataSource database;

    public Sql(DataSource database) {
        this.database = database;
    }

    Connection connection() throws SQLException {
        return database.getConnection();
    }

    int update(String sql, @Nullable Object... values) throws SQLException {
        try (Connection connection = connection();
                PreparedStatement statement = connection.prepareStatement(sql)) {
            bind(statement, values);
            return statement.executeUpdate();
        }
    }

    <T> List<T> query(String sql, Row<T> row, @Nullable Object... values) throws SQLException {
        try (Connection connection = connection();
                PreparedStatement statement = connection.prepareStatement(sql)) {
            bind(statement, values);
            try (ResultSet rows = statement.executeQuery()) {
                List<T> found = new ArrayList<>();
                while (rows.next()) found.add(row.read(rows));
                return found;
            }
        }
    }

    /** Deletes the rows whose column is at most the value, by id and a few at a time, so as to lock no range. */
    void sweep(String table, String column, Object value) throws SQLException {
        String old = " from " + table + " where " + column + " <= ?";
        while (!Thread.currentThread().isInterrupted()) {
            List<String> ids = query("select id" + old + " limit " + SWEEP_BATCH, row -> row.getString(1), value);
            if (ids.isEmpty()) return;
            String marks = String.join(", ", Collections.nCopies(ids.size(), "?"));
            update(
                    "delete" + old + " and id in (" + marks + ")",
                    Stream.concat(Stream.of(value), ids.stream()).toArray());
            if (ids.size() < SWEEP_BATCH) return;
        }
    }

    private static void bind(PreparedStatement statement, @Nullable Object[] values) throws SQLException {
        for (int i = 0; i < values.length; i++) {
            if (values[i] == null) statement.setNull(i + 1, java.sql.Types.VARCHAR);
            else statement.setObject(i + 1, values[i]);
        }
    }

    static boolean isDuplicateKey(SQLException e) {
        return String.valueOf(e.getSQLState()).startsWith("23");
    }
}
