package dev.maynard.log.internal.sql;

import java.sql.SQLException;
import java.util.List;
import java.util.Map;

/** What differs from one database to the next. */
sealed interface Dialect permits PostgresDialect, MariaDbDialect, H2Dialect {
    /** How long a connection may take to open. */
    int CONNECT_SECONDS = 3;

    /** How long an answer may take. */
    int ANSWER_SECONDS = 5;

    static Dialect of(StoreUrl url) {
        if (url.value().startsWith("jdbc:postgresql:")) return new PostgresDialect();
        if (url.value().startsWith("jdbc:mariadb:")) return new MariaDbDialect();
        if (url.value().startsWith("jdbc:h2:")) return new H2Dialect();
        throw new IllegalArgumentException(
                "The log's URL must start with jdbc:postgresql:, jdbc:mariadb: or jdbc:h2:.");
    }

    /** Its name in the file of table definitions. */
    String name();

    /** The driver's Maven coordinates. */
    String driver();

    /** Settings of the driver's, which the URL may override. */
    Map<String, String> properties();

    /** Prepares a new connection. One for heartbeats need not be durable. */
    void setUp(Session session, boolean durable) throws SQLException;

    /** An expression for the store's time, in milliseconds since 1970. */
    String now();

    /**
     * Inserts the rows if the log is still in this epoch, as one statement that commits by itself. It holds a shared
     * lock on the log's row until then, so a claim either waits for it or makes it insert nothing.
     *
     * @return how many were inserted
     */
    int append(Session session, long logKey, long epoch, long[] positions, byte[][] bodies) throws SQLException;

    /** Takes a lock that lasts exactly as long as the connection. */
    void markPresence(Session session, long key) throws SQLException;

    /** An expression that is false if no connection holds the lock that the column {@code presence} names. */
    String isPresent();

    /** Ends a connection that has locked a log's row, and waits for a client that stopped in mid-statement. */
    default void evictStalled(Session session, long logKey) throws SQLException {}

    /** The largest statement that the server takes. */
    default long maxStatementBytes(Session session) throws SQLException {
        return Long.MAX_VALUE;
    }

    /** The server's settings under which a commit can be lost. */
    List<String> durabilityRisks(Session session) throws SQLException;
}
