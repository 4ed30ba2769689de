package dev.maynard.log.internal.sql;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.LoggerFactory;

/** One connection. Each statement commits by itself, so no lock is ever held while this process has the turn. */
final class Session implements AutoCloseable {
    /** Makes a value from the current row. */
    interface Row<T> {
        T read(ResultSet row) throws SQLException;
    }

    private final Connection connection;

    Session(Connection connection) {
        this.connection = connection;
    }

    /** For text that is never the same twice, and so not worth preparing. Gives the count of changed rows, or -1. */
    int execute(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
            return statement.getUpdateCount();
        }
    }

    int update(String sql, Object... values) throws SQLException {
        return updateWithin(0, sql, values);
    }

    /** With a time limit, unless that is 0. */
    int updateWithin(int seconds, String sql, Object... values) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            bind(statement, values);
            if (seconds > 0) statement.setQueryTimeout(seconds);
            return statement.executeUpdate();
        }
    }

    /** Returns false if the key is taken. */
    boolean insert(String sql, Object... values) throws SQLException {
        try {
            return update(sql, values) == 1;
        } catch (SQLException e) {
            if (String.valueOf(e.getSQLState()).startsWith("23")) return false;
            throw e;
        }
    }

    <T> List<T> query(String sql, Row<T> reader, Object... values) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            bind(statement, values);
            List<T> found = new ArrayList<>();
            try (ResultSet rows = statement.executeQuery()) {
                while (rows.next()) found.add(reader.read(rows));
            }
            return found;
        }
    }

    private static void bind(PreparedStatement statement, Object[] values) throws SQLException {
        for (int i = 0; i < values.length; i++) statement.setObject(i + 1, values[i]);
    }

    @Override
    public void close() {
        try {
            connection.close();
        } catch (SQLException | RuntimeException e) {
            LoggerFactory.getLogger(Session.class).debug("A connection to the log store did not close cleanly");
        }
    }
}
