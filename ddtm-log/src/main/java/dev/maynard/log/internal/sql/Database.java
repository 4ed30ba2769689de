package dev.maynard.log.internal.sql;

import java.io.IOException;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Deque;
import java.util.Properties;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The store's own connections. They come from no pool of the application's, which a burst of transactions could empty
 * just as those wait to commit.
 */
final class Database implements AutoCloseable {
    /** Apart from these, each open log has one for its appends, and the member has one for its heartbeat. */
    private static final int MAX_OTHER_CONNECTIONS = 8;

    /** Less than any firewall's or server's patience with an idle connection. */
    private static final long MAX_IDLE_NANOS = TimeUnit.SECONDS.toNanos(30);

    /** What is done on one connection. */
    interface Work<T extends @Nullable Object> {
        T run(Session session) throws SQLException, IOException;
    }

    /** No connection could be had, so nothing was sent. */
    static final class UnreachableException extends IOException {
        private static final long serialVersionUID = 1L;

        UnreachableException(String message, @Nullable Throwable cause) {
            super(message, cause);
        }
    }

    private record Idle(Session session, long sinceNanos) {}

    final StoreUrl url;
    final Dialect dialect;
    private final Driver driver;
    private final Semaphore others = new Semaphore(MAX_OTHER_CONNECTIONS);

    /** The last to be used comes first. */
    private final Deque<Idle> idle = new ConcurrentLinkedDeque<>();

    private volatile boolean closed;

    Database(StoreUrl url) throws IOException {
        this.url = url;
        this.dialect = Dialect.of(url);
        try {
            // Without the parameters, since PostgreSQL's driver logs the whole of a URL that it cannot parse.
            this.driver = DriverManager.getDriver(url.toString());
        } catch (SQLException e) {
            throw new IOException("No JDBC driver takes the log's URL, " + url + ". See that it is well formed, and"
                    + " that " + dialect.driver() + " is on the class path.");
        }
    }

    <T extends @Nullable Object> T run(Work<T> work) throws IOException {
        others.acquireUninterruptibly();
        try {
            return runAtOnce(work);
        } finally {
            others.release();
        }
    }

    /** Never waits for others' work. */
    <T extends @Nullable Object> T runAtOnce(Work<T> work) throws IOException {
        Calm calm = new Calm();
        try (calm) {
            Session session = borrow();
            boolean sound = false;
            try {
                T result = work.run(session);
                sound = true;
                return result;
            } catch (SQLException e) {
                dropIdle();
                throw failure(e);
            } finally {
                if (sound) idle.addFirst(new Idle(session, System.nanoTime()));
                else session.close();
                if (closed) dropIdle();
            }
        }
    }

    private Session borrow() throws UnreachableException {
        for (Idle last = idle.peekLast(); last != null && isStale(last); last = idle.peekLast()) {
            if (idle.removeLastOccurrence(last)) last.session().close();
        }
        Idle ready = idle.pollFirst();
        return ready == null ? connect(true) : ready.session();
    }

    private static boolean isStale(Idle connection) {
        return System.nanoTime() - connection.sinceNanos() > MAX_IDLE_NANOS;
    }

    Session connect(boolean durable) throws UnreachableException {
        if (closed) throw new UnreachableException("The log store at " + url + " is closed.", null);
        Properties properties = new Properties();
        properties.putAll(dialect.properties());
        url.addCredentials(properties);
        Session session = null;
        try {
            Connection connection = driver.connect(url.value(), properties);
            session = new Session(connection);
            connection.setAutoCommit(true);
            connection.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
            dialect.setUp(session, durable);
            return session;
        } catch (SQLException | RuntimeException e) {
            if (session != null) session.close();
            throw new UnreachableException("Cannot reach the log store at " + url + ": " + words(e), url.ifDiscreet(e));
        }
    }

    IOException failure(Exception e) {
        return new IOException("The log store at " + url + " failed: " + words(e), url.ifDiscreet(e));
    }

    private String words(Exception e) {
        return url.scrub(e.getMessage() == null ? e.toString() : e.getMessage());
    }

    /** An append on a dead connection has an unknown fate, while one that cannot connect is surely not written. */
    void dropIdle() {
        for (Idle each = idle.pollFirst(); each != null; each = idle.pollFirst())
            each.session().close();
    }

    @Override
    public void close() {
        closed = true;
        dropIdle();
    }
}
