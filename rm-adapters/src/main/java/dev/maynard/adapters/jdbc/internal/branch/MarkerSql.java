package dev.maynard.adapters.jdbc.internal.branch;

import dev.maynard.adapters.jdbc.internal.vendor.Vendor;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The statements on a marker table.
 *
 * @param table the full name, so that it does not matter which schema or catalog the application has switched to
 */
record MarkerSql(String table) {
    private static final String NAME = "maynard_commit_marker";
    private static final int FORMAT_VERSION = 1;

    /** Needs a connection in auto-commit mode that the application has not touched. */
    static MarkerSql findOrCreate(Vendor vendor) throws SQLException {
        Connection connection = vendor.connection();
        DatabaseMetaData server = connection.getMetaData();
        String quote = server.getIdentifierQuoteString().strip();
        String catalog = server.supportsCatalogsInDataManipulation() ? connection.getCatalog() : null;
        String table = qualifier(catalog, quote) + qualifier(vendor.schemaOf(NAME), quote) + NAME;
        String ddl = "create table " + table + " " + vendor.markerTableDefinition();
        String probe = "select marker_key, format_version, marker from " + table + " where 1 = 0";
        try {
            SQLException refusal = attempt(connection, probe) == null ? null : attempt(connection, ddl);
            // A node that starts at the same moment may have won the race to create it.
            if (refusal != null && attempt(connection, probe) != null) throw refusal;
            vendor.checkTransactional(NAME);
            return new MarkerSql(table);
        } catch (SQLException e) {
            throw new SQLException(
                    "The marker table cannot be created or used (" + e.getMessage() + "). Create it with: " + ddl
                            + "; and grant select, insert and delete on it.",
                    e.getSQLState(),
                    e);
        }
    }

    private static String qualifier(@Nullable String name, String quote) {
        return name == null || name.isEmpty() ? "" : quote + name.replace(quote, quote + quote) + quote + ".";
    }

    private static @Nullable SQLException attempt(Connection connection, String sql) {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
            return null;
        } catch (SQLException e) {
            return e;
        }
    }

    /** Inserts a marker, giving up after so many seconds unless that is zero. */
    void insert(Connection connection, String key, byte[] marker, int seconds) throws SQLException {
        try (PreparedStatement insert = connection.prepareStatement(
                "insert into " + table + " (marker_key, format_version, marker) values (?, ?, ?)")) {
            if (seconds > 0) insert.setQueryTimeout(seconds);
            insert.setString(1, key);
            insert.setInt(2, FORMAT_VERSION);
            insert.setBytes(3, marker);
            insert.executeUpdate();
        }
    }

    /** The markers whose keys match a LIKE pattern. Keys hold no wildcards, so a whole key matches only itself. */
    List<byte[]> select(Connection connection, String pattern) throws SQLException {
        try (PreparedStatement select = connection.prepareStatement(
                "select format_version, marker from " + table + " where marker_key like ?")) {
            select.setString(1, pattern);
            List<byte[]> markers = new ArrayList<>();
            try (ResultSet row = select.executeQuery()) {
                while (row.next()) {
                    int version = row.getInt(1);
                    if (version != FORMAT_VERSION) {
                        throw new SQLException("A row in " + table + " has format_version " + version
                                + ", and this version of Maynard reads only " + FORMAT_VERSION + ". Upgrade it.");
                    }
                    markers.add(row.getBytes(2));
                }
            }
            return markers;
        }
    }

    void delete(Connection connection, Collection<String> keys) throws SQLException {
        try (PreparedStatement delete = connection.prepareStatement("delete from " + table + " where marker_key = ?")) {
            for (String key : keys) {
                delete.setString(1, key);
                delete.addBatch();
            }
            delete.executeBatch();
        }
    }
}
