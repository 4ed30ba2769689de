package dev.maynard.samples.bank.storage;

import dev.maynard.samples.bank.books.Region;
import dev.maynard.samples.bank.console.BadInputException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import org.springframework.core.io.ClassPathResource;
import org.springframework.jdbc.datasource.init.ScriptException;
import org.springframework.jdbc.datasource.init.ScriptUtils;

/**
 * The bank's tables in one database. The label is written before the other tables and is marked as loaded in the same
 * transaction as their rows, so a first load that is cut off can be finished, and is never taken for a bank.
 */
final class Schema implements AutoCloseable {
    private static final int FORMAT = 1;
    private static final String LABEL = "bank_label";
    private static final List<String> TPCA_TABLES = List.of("branch", "teller", "account", "history");

    private final Database database;
    private final Connection connection;

    private interface Work<T> {
        T run() throws SQLException;
    }

    Schema(Database database) {
        this.database = database;
        try {
            connection = database.connect();
        } catch (SQLException | IllegalArgumentException e) {
            throw database.unusable(e);
        }
    }

    Database database() {
        return database;
    }

    /** The label, or nothing if the database is free for a bank. */
    Optional<Label> label() {
        Set<String> tables = attempt(this::tableNames);
        Optional<Label> label = tables.contains(LABEL) ? attempt(this::readLabel) : Optional.empty();
        tables.retainAll(TPCA_TABLES);
        if (label.isEmpty() && !tables.isEmpty()) {
            throw new BadInputException(database + " has tables that the bank did not make ("
                    + String.join(", ", tables) + "), and they were left alone. Give the bank an empty database.");
        }
        return label;
    }

    private Set<String> tableNames() throws SQLException {
        Set<String> names = new TreeSet<>();
        try (ResultSet tables =
                connection.getMetaData().getTables(connection.getCatalog(), connection.getSchema(), "%", null)) {
            while (tables.next()) names.add(tables.getString("TABLE_NAME").toLowerCase(Locale.ROOT));
        }
        return names;
    }

    private Optional<Label> readLabel() throws SQLException {
        try (Statement query = connection.createStatement();
                ResultSet row = query.executeQuery("select * from " + LABEL)) {
            if (!row.next()) return Optional.empty();
            if (row.getInt("format") != FORMAT) {
                throw new BadInputException(database + " holds a bank in format " + row.getInt("format")
                        + ", and this program reads format " + FORMAT + ". Use the version that made it.");
            }
            return Optional.of(new Label(
                    UUID.fromString(row.getString("bank_id")),
                    Region.valueOf(row.getString("region")),
                    row.getBoolean("loaded"),
                    row.getString("last_directory")));
        }
    }

    /** PostgreSQL is installed with two-phase commit off, and would fail every transfer between the regions. */
    void requireTwoPhaseCommit() {
        if (database.isPostgres() && attempt(this::preparedTransactionLimit) == 0) {
            throw new BadInputException(database + " cannot take part in two-phase commit, because its server has"
                    + " max_prepared_transactions = 0. Set it to 100 and restart the server.");
        }
    }

    private int preparedTransactionLimit() throws SQLException {
        try (Statement query = connection.createStatement();
                ResultSet row = query.executeQuery("show max_prepared_transactions")) {
            return row.next() ? row.getInt(1) : 0;
        }
    }

    /** Labels a free database. Of two commands that try at once, the primary key lets one through. */
    void claim(UUID bank, Region region) {
        update("create table if not exists " + LABEL + " (format integer primary key, bank_id varchar(36) not null,"
                + " region varchar(4) not null, loaded boolean not null, last_directory varchar(4096) not null)");
        update("insert into " + LABEL + " values (?, ?, ?, false, '')", FORMAT, bank.toString(), region.name());
    }

    /** Takes back a {@link #claim} that no load has followed. */
    void release() {
        update("drop table " + LABEL);
    }

    /** Makes the tables, and opens the region's accounts. */
    void load(Region region) {
        attempt(() -> {
            try {
                ScriptUtils.executeSqlScript(connection, new ClassPathResource("bank/tables-v" + FORMAT + ".sql"));
            } catch (ScriptException e) {
                throw new SQLException(e.getMostSpecificCause().getMessage(), e);
            }
            connection.setAutoCommit(false);
            if (update("update " + LABEL + " set loaded = true where not loaded") == 1) {
                for (Table table : Table.values()) fill(table, region);
            }
            connection.commit();
            connection.setAutoCommit(true);
            return region;
        });
    }

    private void fill(Table table, Region region) throws SQLException {
        boolean inBranch = table != Table.BRANCH;
        String columns = inBranch ? " (id, balance, branch_id) values (?, ?, ?)" : " (id, balance) values (?, ?)";
        try (PreparedStatement insert = connection.prepareStatement("insert into " + table + columns)) {
            for (int id = table.firstId(region); id <= table.lastId(region); id++) {
                insert.setInt(1, id);
                insert.setBigDecimal(2, table.openingBalance());
                if (inBranch) insert.setInt(3, table.branchOf(id));
                insert.addBatch();
            }
            insert.executeBatch();
        }
    }

    void noteDirectory(Path directory) {
        update("update " + LABEL + " set last_directory = ?", directory.toString());
    }

    private int update(String sql, Object... values) {
        return attempt(() -> {
            try (PreparedStatement statement = connection.prepareStatement(sql)) {
                for (int i = 0; i < values.length; i++) statement.setObject(i + 1, values[i]);
                return statement.executeUpdate();
            }
        });
    }

    private <T> T attempt(Work<T> work) {
        try {
            return work.run();
        } catch (SQLException | IllegalArgumentException e) {
            throw database.unusable(e);
        }
    }

    @Override
    public void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            throw database.unusable(e);
        }
    }
}
