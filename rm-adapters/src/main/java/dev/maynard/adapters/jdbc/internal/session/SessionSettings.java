package dev.maynard.adapters.jdbc.internal.session;

import dev.maynard.adapters.jdbc.internal.vendor.Vendor;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Statement;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Properties;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one borrower's JDBC settings from reaching the next. Auto-commit and isolation are set when a loan starts, so
 * that a run of like loans costs no round trips. The others are put back when the loan that changed them ends.
 */
public final class SessionSettings {
    /** Stands for the isolation level that the connection was opened with. */
    public static final int DEFAULT_ISOLATION = -1;

    private static final Logger LOG = LoggerFactory.getLogger(SessionSettings.class);
    private static final int UNKNOWN = -2;
    private static final String NETWORK_TIMEOUT = "setNetworkTimeout";

    private final Vendor vendor;
    private final Connection connection;
    private final Map<String, Undo> undos = new LinkedHashMap<>();
    private int isolation = DEFAULT_ISOLATION;
    private int originalIsolation = UNKNOWN;

    SessionSettings(Vendor vendor) {
        this.vendor = vendor;
        connection = vendor.connection();
    }

    /** Readies an idle connection for a loan. */
    public void apply(boolean autoCommit, int wantedIsolation) throws SQLException {
        if (wantedIsolation != isolation) {
            setAutoCommit(true);
            forgetIsolation();
            connection.setTransactionIsolation(
                    wantedIsolation == DEFAULT_ISOLATION ? originalIsolation : wantedIsolation);
            isolation = wantedIsolation;
        }
        setAutoCommit(autoCommit);
    }

    private void setAutoCommit(boolean wanted) throws SQLException {
        if (connection.getAutoCommit() != wanted) connection.setAutoCommit(wanted);
    }

    private void forgetIsolation() throws SQLException {
        if (originalIsolation == UNKNOWN) originalIsolation = connection.getTransactionIsolation();
        isolation = UNKNOWN;
    }

    /** Notes how to undo a call of the named setter, which is about to be made. */
    void beforeCallOf(String setter) throws SQLException {
        if (setter.equals("setTransactionIsolation")) forgetIsolation();
        else if (!undos.containsKey(setter)) undos.put(setter, undoOf(setter));
    }

    /** Bounds each wait for the server until the loan ends, if the driver can. */
    public void limitWaits(Duration limit) throws SQLException {
        try {
            Undo undo = undoOf(NETWORK_TIMEOUT);
            connection.setNetworkTimeout(Runnable::run, (int) limit.toMillis());
            undos.putIfAbsent(NETWORK_TIMEOUT, undo);
        } catch (SQLFeatureNotSupportedException e) {
            LOG.debug("The driver has no network timeout.", e);
        }
    }

    /** Puts the network timeout back, which takes no SQL. */
    public void unlimitWaits() throws SQLException {
        Undo undo = undos.remove(NETWORK_TIMEOUT);
        if (undo != null) undo.run();
    }

    private Undo undoOf(String setter) throws SQLException {
        return switch (setter) {
            case "setReadOnly" -> restoring(connection.isReadOnly(), connection::setReadOnly);
            case "setSchema" -> {
                String schema = vendor.schemaToRestore();
                yield () -> connection.setSchema(schema);
            }
            case "setCatalog" -> restoring(connection.getCatalog(), this::restoreCatalog);
            case "setHoldability" -> restoring(connection.getHoldability(), connection::setHoldability);
            case NETWORK_TIMEOUT ->
                restoring(
                        connection.getNetworkTimeout(), millis -> connection.setNetworkTimeout(Runnable::run, millis));
            case "setTypeMap" -> {
                Map<String, Class<?>> types = connection.getTypeMap();
                yield restoring(types == null ? new HashMap<>() : new HashMap<>(types), connection::setTypeMap);
            }
            case "setClientInfo" ->
                restoring((Properties) connection.getClientInfo().clone(), connection::setClientInfo);
            case "setQueryTimeout" -> {
                // In H2 a statement's timeout is really the session's.
                try (Statement statement = connection.createStatement()) {
                    yield restoring(statement.getQueryTimeout(), this::restoreQueryTimeout);
                }
            }
            default -> throw new IllegalArgumentException(setter);
        };
    }

    private void restoreCatalog(String catalog) throws SQLException {
        if (catalog == null) throw new SQLException("There is no way back to having no catalog.");
        connection.setCatalog(catalog);
    }

    private void restoreQueryTimeout(int seconds) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.setQueryTimeout(seconds);
        }
    }

    /** Puts back what the borrower changed. No transaction may be open. */
    void restore() throws SQLException {
        unlimitWaits();
        if (!undos.isEmpty()) {
            setAutoCommit(true);
            for (Undo undo : undos.values()) undo.run();
            undos.clear();
        }
        connection.clearWarnings();
    }

    private static <T> Undo restoring(T value, Setter<T> setter) {
        return () -> setter.set(value);
    }

    private interface Setter<T> {
        void set(T value) throws SQLException;
    }

    private interface Undo {
        void run() throws SQLException;
    }
}
