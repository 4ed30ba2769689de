package dev.maynard.benchmarks.load;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.ThreadLocalRandom;

/** The table that the {@code postgres} work updates on each server. Every balance opens at zero. */
public final class Accounts {
    /** Enough that two threads rarely want the same row. */
    private static final int COUNT = 50_000;

    private Accounts() {}

    public static void create(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            // Room in each page keeps updates off the index, so the table does not age from one contender to the next.
            statement.execute("CREATE TABLE account (id int PRIMARY KEY, balance bigint) WITH (fillfactor = 70)");
            statement.execute("INSERT INTO account SELECT generate_series(1, " + COUNT + "), 0");
            statement.execute("VACUUM ANALYZE account");
        }
    }

    public static void addToRandomAccount(Connection connection, int amount) throws SQLException {
        try (PreparedStatement update =
                connection.prepareStatement("UPDATE account SET balance = balance + ? WHERE id = ?")) {
            update.setInt(1, amount);
            update.setInt(2, 1 + ThreadLocalRandom.current().nextInt(COUNT));
            update.executeUpdate();
        }
    }

    public static long total(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery("SELECT sum(balance) FROM account")) {
            result.next();
            return result.getLong(1);
        }
    }
}
