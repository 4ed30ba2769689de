package dev.maynard.adapters.jdbc;

import dev.maynard.adapters.PoolReport;
import dev.maynard.adapters.internal.pool.Errand;
import dev.maynard.adapters.internal.pool.Pool;
import dev.maynard.adapters.internal.pool.PoolSettings;
import dev.maynard.adapters.jdbc.internal.branch.Branch;
import dev.maynard.adapters.jdbc.internal.branch.Database;
import dev.maynard.adapters.jdbc.internal.branch.LastDatabase;
import dev.maynard.adapters.jdbc.internal.branch.LocalUse;
import dev.maynard.adapters.jdbc.internal.branch.XaDatabase;
import dev.maynard.adapters.jdbc.internal.handle.ConnectionHandle;
import dev.maynard.adapters.jdbc.internal.session.Loan;
import dev.maynard.adapters.jdbc.internal.session.Terms;
import dev.maynard.dtm.TransactionService;
import dev.maynard.dtm.resource.Registration;
import jakarta.transaction.Status;
import jakarta.transaction.SystemException;
import jakarta.transaction.TransactionManager;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLTransactionRollbackException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.function.BiFunction;
import java.util.logging.Logger;
import javax.sql.DataSource;
import javax.sql.XADataSource;
import org.jspecify.annotations.Nullable;

/**
 * A pooled data source whose connections join the calling thread's transaction, and which the transaction service can
 * reach by name after a crash.
 *
 * <p>Inside a transaction, every {@link #getConnection()} gives a cheap handle on the same branch, and only the
 * transaction manager can commit it. Outside one, it gives an ordinary connection in auto-commit mode.
 */
public final class EnlistingDataSource implements DataSource, AutoCloseable {
    private static final Duration BUILD_WAIT = Duration.ofSeconds(2);
    private static final Duration CHECKS_WAIT = Duration.ofSeconds(10);

    private final Database database;
    private final TransactionManager manager;
    private final TransactionSynchronizationRegistry registry;
    private final Terms localTerms;
    private final Registration registration;
    private final Future<?> firstContact;
    private final long checksDueNanos = System.nanoTime() + CHECKS_WAIT.toNanos();

    private EnlistingDataSource(TransactionService service, Database database) {
        this.database = database;
        manager = service.transactionManager();
        registry = service.synchronizationRegistry();
        localTerms = new Terms(database.name(), registry, null, false);
        registration = service.register(database.resourceManager());
        firstContact = database.pool().start();
        Errand.endsWithin(firstContact, BUILD_WAIT);
    }

    /**
     * Starts to build a data source for a database that can prepare.
     *
     * @param name how commit records refer to the database. It must stay the same across restarts.
     */
    public static Builder builder(TransactionService service, String name, XADataSource source) {
        Objects.requireNonNull(source, "source");
        return new Builder(service, name, (settings, pinned) -> new XaDatabase(source, settings, pinned));
    }

    /**
     * Starts to build a data source for a database that cannot prepare. It commits last, together with a row in the
     * table {@code maynard_commit_marker}, which is created if it is missing. A transaction can use only one such.
     *
     * @param source the driver's own data source, and not another pool
     */
    public static Builder lastResource(TransactionService service, String name, DataSource source) {
        Objects.requireNonNull(source, "source");
        return new Builder(service, name, (settings, pinned) -> new LastDatabase(source, settings, pinned));
    }

    @Override
    public Connection getConnection() throws SQLException {
        Object transactionKey = registry.getTransactionKey();
        if (transactionKey == null) return ConnectionHandle.on(LocalUse.begin(database, localTerms));
        Loan loan = registry.getResource(database) instanceof Branch branch ? branch.loanIfJoined() : null;
        return ConnectionHandle.on(loan != null ? loan : join(transactionKey));
    }

    private Loan join(Object transactionKey) throws SQLException {
        TransactionTraits traits = TransactionTraits.of(registry);
        Terms terms = new Terms(name(), registry, transactionKey, traits.readOnly());
        int status = registry.getTransactionStatus();
        if (status == Status.STATUS_MARKED_ROLLBACK) {
            throw new SQLTransactionRollbackException(
                    "Resource '" + name() + "' cannot join a transaction that has timed out or is marked for rollback.",
                    "40000");
        }
        if (status != Status.STATUS_ACTIVE) throw terms.over();
        Branch branch;
        // Threads that share a transaction must share its branch too.
        synchronized (database) {
            branch = (Branch) registry.getResource(database);
            if (branch == null) {
                branch = database.newBranch(terms, traits.isolation());
                registry.putResource(database, branch);
            }
        }
        try {
            return branch.join(manager.getTransaction());
        } catch (SystemException e) {
            throw new SQLException("Resource '" + name() + "' cannot find the thread's transaction.", "25000", e);
        }
    }

    /** The name under which the database is registered. */
    public String name() {
        return database.name();
    }

    /** The state of the pool now. */
    public PoolReport pool() {
        Pool<?> pool = database.pool();
        return new PoolReport(
                name(), pool.settings().maxSize(), pool.active(), pool.idle(), pool.waiting(), pool.timeouts());
    }

    /**
     * The server's settings and the user's privileges that would break commit or recovery, each with its cure. They are
     * checked on first contact and after each outage, so the list is empty while the server has never been reached. In
     * the first ten seconds, this waits for the first attempt to reach it.
     */
    public List<String> problems() {
        Errand.endsWithin(firstContact, Duration.ofNanos(checksDueNanos - System.nanoTime()));
        return database.problems();
    }

    /** Rolls back the undecided transactions that use the database, waits for the decided ones, and closes the pool. */
    @Override
    public void close() {
        try {
            registration.close();
        } finally {
            database.pool().close();
        }
    }

    /** Always throws, because recovery could not finish another user's branches. */
    @Override
    public Connection getConnection(String user, String password) throws SQLException {
        throw new SQLFeatureNotSupportedException(
                "Resource '" + name() + "' has one user. Build another data source for another user.");
    }

    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        if (type.isInstance(this)) return type.cast(this);
        throw new SQLException("Resource '" + name() + "' does not unwrap to " + type.getName() + ".");
    }

    @Override
    public boolean isWrapperFor(Class<?> type) {
        return type.isInstance(this);
    }

    @Override
    public @Nullable PrintWriter getLogWriter() {
        return null;
    }

    @Override
    public void setLogWriter(@Nullable PrintWriter writer) throws SQLException {
        throw new SQLFeatureNotSupportedException("Set the log writer on the driver's data source.");
    }

    @Override
    public int getLoginTimeout() {
        return 0;
    }

    @Override
    public void setLoginTimeout(int seconds) throws SQLException {
        throw new SQLFeatureNotSupportedException("Use maxWait, or set the timeout on the driver's data source.");
    }

    @Override
    public Logger getParentLogger() throws SQLFeatureNotSupportedException {
        throw new SQLFeatureNotSupportedException("Maynard logs through SLF4J.");
    }

    @Override
    public String toString() {
        return "EnlistingDataSource '" + name() + "'";
    }

    /** The settings of a data source. */
    public static final class Builder {
        private final TransactionService service;
        private final String name;
        private final BiFunction<PoolSettings, Boolean, Database> database;

        private int maxPoolSize = PoolSettings.DEFAULT_MAX_SIZE;
        private int minIdle;
        private Duration maxWait = PoolSettings.DEFAULT_MAX_WAIT;
        private Duration maxLifetime = PoolSettings.DEFAULT_MAX_LIFETIME;
        private Duration idleTimeout = PoolSettings.DEFAULT_IDLE_TIMEOUT;
        private boolean stayOnCallerThread;

        private Builder(TransactionService service, String name, BiFunction<PoolSettings, Boolean, Database> database) {
            this.service = Objects.requireNonNull(service, "service");
            this.name = Objects.requireNonNull(name, "name");
            this.database = database;
        }

        /** The most connections to lend at once: 1 to 10,000, and 10 by default. Recovery has one more of its own. */
        public Builder maxPoolSize(int connections) {
            maxPoolSize = connections;
            return this;
        }

        /** How many free connections to keep open, ready for a burst. None by default. */
        public Builder minIdle(int connections) {
            minIdle = connections;
            return this;
        }

        /** How long a caller queues for a connection before it gets an error. 30 seconds by default. */
        public Builder maxWait(Duration limit) {
            maxWait = Objects.requireNonNull(limit, "maxWait");
            return this;
        }

        /** The age at which a connection is closed, once it is free. 30 minutes by default; zero means never. */
        public Builder maxLifetime(Duration limit) {
            maxLifetime = Objects.requireNonNull(limit, "maxLifetime");
            return this;
        }

        /** How long a connection beyond {@link #minIdle} may stay unused. 10 minutes by default; zero means for ever. */
        public Builder idleTimeout(Duration limit) {
            idleTimeout = Objects.requireNonNull(limit, "idleTimeout");
            return this;
        }

        /** Keeps prepare and commit on the thread that commits, for a driver that needs it. Off by default. */
        public Builder stayOnCallerThread(boolean stay) {
            stayOnCallerThread = stay;
            return this;
        }

        /**
         * Registers the database, which starts its recovery, and opens the pool. It waits up to two seconds for the
         * first connection, and succeeds even if the database is down.
         *
         * @throws IllegalArgumentException if a setting is out of range
         * @throws IllegalStateException if the name is taken
         */
        public EnlistingDataSource build() {
            PoolSettings settings = new PoolSettings(name, maxPoolSize, minIdle, maxWait, maxLifetime, idleTimeout);
            return new EnlistingDataSource(service, database.apply(settings, stayOnCallerThread));
        }
    }
}
