package dev.maynard.adapters.jdbc.internal.branch;

import dev.maynard.adapters.internal.pool.Borrower;
import dev.maynard.adapters.internal.pool.Errand;
import dev.maynard.adapters.internal.pool.Lease;
import dev.maynard.adapters.internal.pool.Lifecycle;
import dev.maynard.adapters.internal.pool.Pool;
import dev.maynard.adapters.internal.pool.PoolException;
import dev.maynard.adapters.internal.pool.PoolSettings;
import dev.maynard.adapters.jdbc.internal.session.Session;
import dev.maynard.adapters.jdbc.internal.session.Terms;
import dev.maynard.dtm.resource.ResourceManager;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransientConnectionException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A named database: its pool, its connections for recovery, and what is wrong with its settings. */
public abstract sealed class Database implements Lifecycle<Session> permits XaDatabase, LastDatabase {
    private static final Logger LOG = LoggerFactory.getLogger(Database.class);
    private static final Duration RECOVERY_TIMEOUT = Duration.ofSeconds(30);

    private final Session.Opener opener;
    private final Pool<Session> pool;
    private final boolean staysOnCallerThread;
    /** Null until the server has been reached. */
    private final AtomicReference<@Nullable List<String>> problems = new AtomicReference<>();

    Database(Session.Opener opener, PoolSettings settings, boolean staysOnCallerThread) {
        this.opener = opener;
        this.staysOnCallerThread = staysOnCallerThread;
        pool = new Pool<>(settings, this);
    }

    public abstract ResourceManager resourceManager();

    public abstract Branch newBranch(Terms terms, int isolation);

    /** Looks the server over through a new session, and says what is wrong. */
    abstract List<String> inspect(Session session) throws SQLException;

    public final String name() {
        return pool.settings().name();
    }

    public final boolean staysOnCallerThread() {
        return staysOnCallerThread;
    }

    public final void serviceClosed() {
        pool.close();
    }

    public final Pool<Session> pool() {
        return pool;
    }

    public final List<String> problems() {
        List<String> found = problems.get();
        return found == null ? List.of() : found;
    }

    public final Lease<Session> borrow(Borrower borrower) throws SQLException {
        try {
            return pool.borrow(borrower);
        } catch (PoolException e) {
            throw refusal(e);
        }
    }

    static SQLException refusal(PoolException e) {
        String state = e.getCause() instanceof SQLException cause ? cause.getSQLState() : "08001";
        return e.mayPass()
                ? new SQLTransientConnectionException(e.getMessage(), state, e.getCause())
                : new SQLNonTransientConnectionException(e.getMessage(), state, e.getCause());
    }

    @Override
    public final Session open() throws SQLException {
        return open(false);
    }

    private Session open(boolean forRecovery) throws SQLException {
        Session session;
        try {
            session = opener.open();
        } catch (SQLException e) {
            throw Passwords.hiddenIn(e);
        }
        try {
            if (forRecovery) session.settings().limitWaits(RECOVERY_TIMEOUT);
            // Recovery connects again after each outage, which is when a server's settings change.
            if (forRecovery || problems.get() == null) report(inspect(session));
            return session;
        } catch (SQLException | RuntimeException e) {
            session.close();
            throw e;
        }
    }

    private void report(List<String> found) {
        List<String> known = problems.getAndSet(List.copyOf(found));
        for (String problem : found) {
            if (known == null || !known.contains(problem)) LOG.warn("Resource '{}': {}", name(), problem);
        }
    }

    /** Opens a session outside the pool, whose calls time out. */
    final Session openForRecovery() throws SQLException, InterruptedException {
        CompletableFuture<Session> opening = Errand.start("connect-" + name(), () -> open(true));
        try {
            return opening.get(RECOVERY_TIMEOUT.toSeconds(), TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof SQLException error ? error : new SQLException(e.getCause());
        } catch (TimeoutException | InterruptedException e) {
            var unused = opening.thenAccept(Session::close);
            if (e instanceof InterruptedException interrupt) throw interrupt;
            throw new SQLTimeoutException(
                    "Resource '" + name() + "' did not answer within " + RECOVERY_TIMEOUT.toSeconds() + " s.", "08001");
        }
    }

    /** The vendor's findings. A check that the server refuses is a finding too, and no reason to refuse work. */
    final List<String> vendorProblems(Session session, boolean xa) throws SQLException {
        try {
            return session.vendor().problems(xa, pool.settings().maxSize());
        } catch (SQLException e) {
            if (session.checkLink(e)) throw e;
            return List.of("The server's settings could not be checked: " + e.getMessage());
        }
    }

    @Override
    public final boolean isAlive(Session session) {
        return session.isAlive();
    }

    @Override
    public final void destroy(Session session) {
        session.close();
    }
}
