package dev.maynard.adapters.jdbc.internal.session;

import dev.maynard.adapters.internal.pool.Errand;
import dev.maynard.adapters.jdbc.internal.vendor.Vendor;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Future;
import javax.sql.DataSource;
import javax.sql.XAConnection;
import javax.sql.XADataSource;
import javax.transaction.xa.XAResource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One physical connection. */
public final class Session {
    private static final Logger LOG = LoggerFactory.getLogger(Session.class);
    private static final int VALIDATION_SECONDS = 5;
    private static final Duration CANCEL_WAIT = Duration.ofSeconds(1);

    private final AutoCloseable physical;
    private final @Nullable XAResource xaResource;
    private final Vendor vendor;
    private final String identity;
    private final SessionSettings settings;

    private volatile boolean broken;
    private volatile boolean retired;

    private Session(AutoCloseable physical, Connection connection, @Nullable XAResource xaResource)
            throws SQLException {
        this.physical = physical;
        this.xaResource = xaResource;
        connection.setAutoCommit(true);
        vendor = Vendor.of(connection, xaResource != null);
        identity = vendor.identity();
        settings = new SessionSettings(vendor);
    }

    public static Session open(XADataSource source) throws SQLException {
        XAConnection xa = source.getXAConnection();
        AutoCloseable physical = xa::close;
        // Asking again would roll back or close the first handle, and some drivers make a new XAResource each time.
        return adopt(physical, () -> new Session(physical, xa.getConnection(), xa.getXAResource()));
    }

    public static Session open(DataSource source) throws SQLException {
        Connection physical = source.getConnection();
        return adopt(physical, () -> new Session(physical, physical, null));
    }

    private static Session adopt(AutoCloseable physical, Opener opener) throws SQLException {
        try {
            return opener.open();
        } catch (SQLException | RuntimeException e) {
            quietly(physical);
            throw e;
        }
    }

    public Connection connection() {
        return vendor.connection();
    }

    public XAResource xaResource() {
        return Objects.requireNonNull(xaResource, "not an XA connection");
    }

    public Vendor vendor() {
        return vendor;
    }

    public String identity() {
        return identity;
    }

    public SessionSettings settings() {
        return settings;
    }

    public boolean isAlive() {
        try {
            return connection().isValid(VALIDATION_SECONDS);
        } catch (SQLException | RuntimeException e) {
            return false;
        }
    }

    /** Learns from an error whether the link is lost, and says so. */
    public boolean checkLink(SQLException error) {
        try {
            if (vendor.isLinkLost(error) || connection().isClosed()) broken = true;
        } catch (SQLException e) {
            broken = true;
        }
        return broken;
    }

    /** Whether the link is lost or cut. */
    public boolean isBroken() {
        return broken;
    }

    /** Lets the present loan run to its end, but keeps the session from being lent again. */
    public void retire() {
        retired = true;
    }

    boolean isReusable() {
        return !broken && !retired;
    }

    /** Asks the server to stop what it is doing. A cancel can arrive late and hit other work, so this retires. */
    Future<?> cancel(@Nullable Statement running) {
        retire();
        return Errand.start("cancel", () -> quietly(() -> vendor.cancel(running)));
    }

    /** Cancels, because a busy server does not notice a closed socket, and then cuts the link. */
    public Future<?> cut(@Nullable Statement running) {
        broken = true;
        return Errand.start("cut", () -> {
            Errand.endsWithin(cancel(running), CANCEL_WAIT);
            return quietly(vendor::cut);
        });
    }

    /** Ends the connection. The server rolls back open work, and keeps a prepared branch. */
    public void close() {
        quietly(vendor::detach);
        quietly(physical);
    }

    private static boolean quietly(AutoCloseable step) {
        try {
            step.close();
            return true;
        } catch (Exception e) {
            LOG.debug("A connection that is being given up raised an error.", e);
            return false;
        }
    }

    /** A way to open a session. */
    public interface Opener {
        Session open() throws SQLException;
    }
}
