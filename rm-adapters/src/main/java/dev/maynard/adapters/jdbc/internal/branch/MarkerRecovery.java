package dev.maynard.adapters.jdbc.internal.branch;

import dev.maynard.adapters.jdbc.internal.session.Session;
import dev.maynard.dtm.resource.MarkerTable;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** Recovery's connection to a marker table. It leaves no transaction open between calls. */
final class MarkerRecovery implements MarkerTable {
    private static final int LOCK_WAIT_SECONDS = 2;

    private final Session session;
    private final Connection connection;
    private final MarkerSql sql;

    MarkerRecovery(Session session, MarkerSql sql) throws SQLException {
        this.session = session;
        this.sql = sql;
        connection = session.connection();
        session.vendor().limitLockWait(LOCK_WAIT_SECONDS);
        session.settings().apply(false, Connection.TRANSACTION_READ_COMMITTED);
    }

    @Override
    public List<byte[]> list(String keyPrefix) throws SQLException {
        return read(keyPrefix + "%");
    }

    /**
     * An empty answer is final although the claim is given up: the coordinator sends its commit only once its insert
     * has returned, so a transaction that does not hold the key yet has lost its coordinator and can only roll back.
     */
    @Override
    public Optional<byte[]> settle(String key) throws SQLException {
        try {
            sql.insert(connection, key, new byte[] {0}, LOCK_WAIT_SECONDS + 1);
            return Optional.empty();
        } catch (SQLException e) {
            connection.rollback();
            // Drivers differ in how they report a duplicate key. A committed row settles the matter in any case.
            return Optional.of(read(key).stream().findFirst().orElseThrow(() -> e));
        } finally {
            connection.rollback();
        }
    }

    private List<byte[]> read(String pattern) throws SQLException {
        try {
            List<byte[]> markers = sql.select(connection, pattern);
            // Other branches commit on the strength of what was read, so it must not vanish in a crash.
            if (!markers.isEmpty()) session.vendor().makeDurable();
            return markers;
        } finally {
            connection.rollback();
        }
    }

    @Override
    public void delete(Collection<String> keys) throws SQLException {
        try {
            sql.delete(connection, keys);
            connection.commit();
        } finally {
            connection.rollback();
        }
    }

    @Override
    public String serverIdentity() {
        return session.identity();
    }

    @Override
    public void close() {
        session.close();
    }
}
