package dev.maynard.adapters.jdbc;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import javax.sql.DataSource;

/** What the application under test does. */
final class Sql {
    private Sql() {}

    static void insert(int id, DataSource... sources) throws SQLException {
        for (DataSource source : sources) {
            try (Connection connection = source.getConnection();
                    PreparedStatement insert = connection.prepareStatement("insert into t values (?, 0)")) {
                insert.setInt(1, id);
                insert.executeUpdate();
            }
        }
    }

    static void run(DataSource source, String sql) throws SQLException {
        try (Connection connection = source.getConnection()) {
            run(connection, sql);
        }
    }

    static void run(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    static String ask(DataSource source, String sql) throws SQLException {
        try (Connection connection = source.getConnection();
                Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(sql)) {
            return row.next() ? row.getString(1) : null;
        }
    }
}
