package dev.maynard.samples.bank.tpca.run;

import dev.maynard.samples.bank.books.Region;
import dev.maynard.samples.bank.storage.Database;
import dev.maynard.samples.bank.storage.Location;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * What the databases are, as they say themselves.
 *
 * @param rowBytes the least data in a row of accounts, tellers or branches, and likewise of the history
 * @param durable whether every database forces a commit to disk before it answers
 * @param durability the settings that show it
 */
record Equipment(
        int databases,
        int rowBytes,
        int historyBytes,
        boolean durable,
        String durability,
        Map<String, String> details) {

    private static final int SAMPLED_ROWS = 1000;
    private static final List<String> POSTGRES_DURABILITY = List.of("fsync", "synchronous_commit", "full_page_writes");
    private static final List<String> POSTGRES_TUNING =
            List.of("shared_buffers", "wal_level", "max_wal_size", "checkpoint_timeout", "commit_delay");
    private static final List<String> MARIADB_DURABILITY = List.of("innodb_flush_log_at_trx_commit");
    private static final List<String> MARIADB_TUNING = List.of("innodb_buffer_pool_size", "innodb_log_file_size");

    static Equipment unseen(int databases, int rowBytes, int historyBytes, Map<String, String> details) {
        return new Equipment(
                databases, rowBytes, historyBytes, false, "the database's settings were not seen", details);
    }

    /** Reads a bank that is at rest. */
    static Equipment of(Location books) throws SQLException {
        int rowBytes = Integer.MAX_VALUE;
        int historyBytes = Integer.MAX_VALUE;
        boolean durable = true;
        Set<String> durability = new TreeSet<>();
        Map<String, String> details = new LinkedHashMap<>();
        for (Region region : books.chart().regions()) {
            Database database = books.database(region);
            try (Connection connection = database.connect()) {
                // Filler, four-byte numbers and the history's eight-byte time. The amounts come on top.
                rowBytes = Math.min(rowBytes, bytes(connection, "branch", 4));
                rowBytes = Math.min(rowBytes, bytes(connection, "teller", 8));
                rowBytes = Math.min(rowBytes, bytes(connection, "account", 8));
                historyBytes = Math.min(historyBytes, bytes(connection, "history where transfer_id is null", 20));
                Map<String, String> safety = settings(connection, database, POSTGRES_DURABILITY, MARIADB_DURABILITY);
                durable &=
                        !database.isEmbedded() && safety.values().stream().noneMatch(Set.of("off", "0", "2")::contains);
                durability.add(database.isEmbedded() ? "H2 does not force its commits to disk" : listed(safety));
                DatabaseMetaData product = connection.getMetaData();
                String tuning = listed(settings(connection, database, POSTGRES_TUNING, MARIADB_TUNING));
                details.put(
                        books.chart().databases() == 1 ? "Database" : "Database, " + region,
                        product.getDatabaseProductName() + " " + product.getDatabaseProductVersion()
                                + (database.isEmbedded()
                                        ? ", inside the bank's process"
                                        : "; " + listed(safety) + ", " + tuning));
            }
        }
        return new Equipment(
                books.chart().databases(),
                rowBytes == Integer.MAX_VALUE ? 0 : rowBytes,
                historyBytes == Integer.MAX_VALUE ? 0 : historyBytes,
                durable,
                String.join("; ", durability),
                details);
    }

    /** The shortest of a table's first rows, or the largest int if it has none. */
    private static int bytes(Connection connection, String rows, int numbers) throws SQLException {
        String least = value(
                connection,
                "select min(coalesce(length(filler), 0)) from (select filler from " + rows + " limit " + SAMPLED_ROWS
                        + ") as first_rows");
        return least.isEmpty() ? Integer.MAX_VALUE : Integer.parseInt(least) + numbers;
    }

    private static Map<String, String> settings(
            Connection connection, Database database, List<String> postgres, List<String> mariaDb) throws SQLException {
        Map<String, String> settings = new LinkedHashMap<>();
        if (database.isEmbedded()) return settings;
        boolean isPostgres = database.kind().equals("PostgreSQL");
        for (String name : isPostgres ? postgres : mariaDb) {
            settings.put(name, value(connection, (isPostgres ? "show " : "select @@") + name));
        }
        return settings;
    }

    private static String listed(Map<String, String> settings) {
        return settings.entrySet().stream().map(Object::toString).collect(Collectors.joining(", "));
    }

    private static String value(Connection connection, String sql) throws SQLException {
        try (Statement query = connection.createStatement();
                ResultSet row = query.executeQuery(sql)) {
            return row.next() ? Objects.requireNonNullElse(row.getString(1), "") : "";
        }
    }
}
