package dev.maynard.samples.bank.storage;

import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.books.Region;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.springframework.core.io.ClassPathResource;
import org.springframework.jdbc.datasource.init.ScriptException;
import org.springframework.jdbc.datasource.init.ScriptUtils;

/** Makes one region's tables, and fills them with the chart's opening rows. */
final class Loader {
    private final Database database;
    private final Connection connection;
    private final Chart chart;
    private final int[] branches;

    Loader(Database database, Connection connection, Chart chart, Region region) {
        this.database = database;
        this.connection = connection;
        this.chart = chart;
        this.branches = chart.branchesIn(region);
    }

    void makeTables() throws SQLException {
        run("tables.sql");
    }

    void fill(Runnable afterBranch) throws SQLException {
        for (int branch : branches) {
            for (Table table : Table.values()) insert(table, branch);
            afterBranch.run();
        }
    }

    /** Puts new tables in the place of the bank's old ones, by the quickest way that the database has. */
    void replaceInBulk(Runnable afterBranch) throws SQLException {
        // Dropped first and apart, so that their space is free for the new ones.
        dropOwnTables();
        if (!database.isPostgres()) {
            makeTables();
            fill(afterBranch);
            return;
        }
        // COPY can freeze rows only in the transaction that made their table.
        connection.setAutoCommit(false);
        run("bulk-tables.sql");
        for (int branch : branches) {
            insert(Table.BRANCH, branch);
            insert(Table.TELLER, branch);
        }
        AccountCopy.send(connection, chart, branches, afterBranch);
        run("bulk-indexes.sql");
        connection.commit();
        connection.setAutoCommit(true);
    }

    /** Given a bare name, PostgreSQL would go on along the search path, and drop a table of another schema. */
    private void dropOwnTables() throws SQLException {
        String schema = database.isPostgres() ? '"' + connection.getSchema().replace("\"", "\"\"") + "\"." : "";
        execute("drop table if exists " + schema + String.join(", " + schema, Schema.TABLES));
    }

    private void insert(Table table, int branch) throws SQLException {
        String filler = chart.kind() == Chart.Kind.TPCA ? "'" + table.filler() + "'" : "null";
        execute("insert into " + table + " select n, " + (table == Table.BRANCH ? "" : branch + ", ")
                + table.openingBalance(chart) + ", " + filler + " from "
                + numbers(table.firstId(chart, branch), table.lastId(chart, branch)));
    }

    /** A table with one column, n, that counts from first to last. */
    private String numbers(int first, int last) {
        if (database.isPostgres()) return "generate_series(" + first + ", " + last + ") as numbers(n)";
        if (database.isEmbedded()) return "system_range(" + first + ", " + last + ") as numbers(n)";
        return "(select seq as n from seq_" + first + "_to_" + last + ") as numbers";
    }

    private void execute(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    private void run(String script) throws SQLException {
        try {
            ScriptUtils.executeSqlScript(connection, new ClassPathResource("bank/" + script));
        } catch (ScriptException e) {
            throw new SQLException(e.getMostSpecificCause().getMessage(), e);
        }
    }
}
