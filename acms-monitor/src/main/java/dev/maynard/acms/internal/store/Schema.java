package dev.maynard.acms.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.maynard.acms.internal.Outside;
import java.io.IOException;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/** Makes the monitor's tables when they are first needed, and refuses those of a later release. */
public final class Schema {
    private static final int FORMAT = 1;
    private static final int MAX_TRIES = 8;
    private static final Set<String> NO_SUCH_TABLE = Set.of("42P01", "42S02", "42S03", "42S04", "42102", "42104");

    private final Sql sql;
    private final Outside outside;
    private final ReentrantLock making = new ReentrantLock();
    private volatile boolean ready;
    private volatile String product = "";

    public Schema(Sql sql, Outside outside) {
        this.sql = sql;
        this.outside = outside;
    }

    /** Call this before a transaction begins where that is possible, because it may need a connection of its own. */
    public void ensure() throws Exception {
        if (ready) return;
        // The lock is taken with no connection in hand, and a database that is down keeps nobody queuing for it.
        if (outside.call(this::exists)) return;
        making.lockInterruptibly();
        try {
            if (!ready) outside.call(this::make);
        } finally {
            making.unlock();
        }
    }

    /** Whether the tables are there. The thread must not be in a transaction. */
    public boolean exists() throws SQLException {
        if (ready) return true;
        try (Connection connection = sql.connection()) {
            product = connection.getMetaData().getDatabaseProductName();
        }
        List<Integer> found;
        try {
            found = sql.query("select version from maynard_format where name = 'monitor'", row -> row.getInt(1));
        } catch (SQLException e) {
            if (NO_SUCH_TABLE.contains(String.valueOf(e.getSQLState()))) return false;
            throw e;
        }
        if (found.isEmpty()) return false;
        if (found.get(0) != FORMAT) {
            throw new SQLException("The monitor's tables have format " + found.get(0)
                    + ", and this release reads format " + FORMAT + ". Run the later release that wrote them.");
        }
        ready = true;
        return true;
    }

    public boolean isReady() {
        return ready;
    }

    boolean isPostgres() {
        return product.equals("PostgreSQL");
    }

    /** Nodes that start together trip over each other's statements, but each round gets one of them further. */
    private boolean make() throws SQLException, IOException {
        String script =
                product.equals("MariaDB") || product.equals("MySQL") ? "tables-mariadb.sql" : "tables-postgresql.sql";
        SQLException failure = null;
        for (int tries = 0; tries < MAX_TRIES; tries++) {
            try {
                for (String statement : statementsOf(script)) sql.update(statement);
            } catch (SQLException e) {
                failure = e;
                LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(20_000_000));
            }
            if (exists()) return true;
        }
        throw new SQLException(
                "The monitor cannot make its tables in " + product + ". Let its user create tables, or run "
                        + "dev/maynard/acms/" + script + " from the acms-monitor jar.",
                failure);
    }

    private static List<String> statementsOf(String script) throws IOException {
        try (InputStream in = requireNonNull(Schema.class.getResourceAsStream("/dev/maynard/acms/" + script))) {
            return Arrays.stream(new String(in.readAllBytes(), UTF_8)
                            .replaceAll("--.*", "")
                            .split(";"))
                    .filter(statement -> !statement.isBlank())
                    .toList();
        }
    }
}
