package dev.maynard.samples.bank.storage;

import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.books.Region;
import dev.maynard.samples.bank.console.BadInputException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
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

/**
 * The bank's tables in one database. The label is written before the other tables and is marked as loaded only once
 * their rows are in, so a load that is cut off can be finished, and is never taken for a bank.
 */
final class Schema implements AutoCloseable {
    /** The tables that a label vouches for. */
    static final List<String> TABLES = List.of("branch", "teller", "account", "history", "bank_customer");

    /** Format 1 differs in its label, which has no chart because there was only {@link Chart#DEMO}. */
    private static final int FORMAT = 2;

    private static final String LABEL = "bank_label";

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
        tables.retainAll(TABLES);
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
            int format = row.getInt("format");
            if (format < 1 || format > FORMAT) {
                throw new BadInputException(database + " holds a bank in format " + format
                        + ", and this program reads formats 1 to " + FORMAT + ". Use the version that made it.");
            }
            Chart chart = format == 1
                    ? Chart.DEMO
                    : new Chart(
                            Chart.Kind.valueOf(row.getString("chart")), row.getInt("branches"), row.getInt("regions"));
            return Optional.of(new Label(
                    UUID.fromString(row.getString("bank_id")),
                    chart,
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
    void claim(UUID bank, Chart chart, Region region) {
        update("create table if not exists " + LABEL + " (format integer primary key, bank_id varchar(36) not null,"
                + " region varchar(4) not null, loaded boolean not null, last_directory varchar(4096) not null,"
                + " chart varchar(8) not null, branches integer not null, regions integer not null)");
        update(
                "insert into " + LABEL + " values (?, ?, ?, false, '', ?, ?, ?)",
                FORMAT,
                bank.toString(),
                region.name(),
                chart.kind().name(),
                chart.branches(),
                chart.databases());
    }

    /** Takes back a {@link #claim} that no load has followed. */
    void release() {
        update("drop table " + LABEL);
    }

    /** Makes the tables of a small bank, and opens the region's accounts in one transaction. */
    void load(Chart chart, Region region) {
        attempt(() -> {
            Loader loader = new Loader(database, connection, chart, region);
            loader.makeTables();
            connection.setAutoCommit(false);
            if (update("update " + LABEL + " set loaded = true where not loaded") == 1) loader.fill(() -> {});
            connection.commit();
            connection.setAutoCommit(true);
            return region;
        });
    }

    /** Gives up the rows that are there, before {@link #loadInBulk} replaces them. */
    void markUnloaded(Chart chart) {
        update("update " + LABEL + " set loaded = false, branches = ?", chart.branches());
    }

    void loadInBulk(Chart chart, Region region, Runnable afterBranch) {
        try {
            new Loader(database, connection, chart, region).replaceInBulk(afterBranch);
        } catch (SQLException e) {
            throw new IllegalStateException("Cannot load " + database, e);
        }
        update("update " + LABEL + " set loaded = true");
    }

    /** Adds the table of those who have opened accounts, which a bank in format 1 lacks. */
    void admitCustomers() {
        if (attempt(this::tableNames).contains("bank_customer")) return;
        update("create table if not exists bank_customer (account_id integer primary key, branch_id integer not null,"
                + " name varchar(200) not null, email varchar(254) not null)"
                + (database.isPostgres() || database.isEmbedded() ? "" : " character set utf8mb4"));
    }

    /** Where the database keeps its files, if that is on this machine and it will say. */
    Optional<Path> dataDirectory() {
        if (database.isEmbedded())
            return Optional.ofNullable(Path.of(database.toString()).getParent());
        if (!database.isOnThisMachine()) return Optional.empty();
        try (Statement query = connection.createStatement();
                ResultSet row =
                        query.executeQuery(database.isPostgres() ? "show data_directory" : "select @@datadir")) {
            return row.next() ? Optional.of(Path.of(row.getString(1))).filter(Files::exists) : Optional.empty();
        } catch (SQLException | InvalidPathException e) {
            return Optional.empty();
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
