package dev.maynard.adapters.jdbc.internal.handle;

import dev.maynard.adapters.jdbc.internal.session.Loan;
import dev.maynard.adapters.jdbc.internal.session.Terms;
import java.lang.reflect.Method;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A connection as the application sees it. A transaction's loan may have many; any other has one, and ends with it. */
public final class ConnectionHandle extends Handle {
    private final Terms terms;
    private final List<StatementHandle> statements = new ArrayList<>();
    private volatile boolean closed;

    private ConnectionHandle(Loan loan) {
        super(loan, loan.session().connection(), Connection.class);
        terms = loan.terms();
    }

    public static Connection on(Loan loan) throws SQLException {
        loan.checkOpen();
        return (Connection) new ConnectionHandle(loan).proxy;
    }

    @Override
    ConnectionHandle connection() {
        return this;
    }

    void checkOpen() throws SQLException {
        if (closed) throw terms.closed();
        loan.checkOpen();
    }

    @Override
    @Nullable
    Object answer(Method method, Object[] arguments) throws Throwable {
        String name = method.getName();
        boolean over = closed || loan.isShut();
        switch (name) {
            case "isClosed" -> {
                return over || loan.session().isBroken();
            }
            case "isValid" -> {
                if (over) return false;
            }
            case "close", "abort" -> {
                if (!over && name.equals("abort")) loan.abort();
                close();
                return null;
            }
            // Frameworks tidy up with these after an error, and a second error would hide the first.
            case "getWarnings", "clearWarnings" -> {
                if (!closed && over) return null;
            }
            default -> {}
        }
        checkOpen();
        return terms.inTransaction() ? answerInBranch(method, arguments) : forward(method, arguments);
    }

    private @Nullable Object answerInBranch(Method method, Object[] arguments) throws Throwable {
        return switch (method.getName()) {
            case "commit" -> throw terms.refusal("commit()");
            case "rollback" -> {
                if (arguments.length == 0) throw terms.refusal("rollback()");
                yield pass(method, arguments);
            }
            case "setAutoCommit" -> {
                if ((Boolean) arguments[0]) throw terms.refusal("setAutoCommit(true)");
                yield null;
            }
            case "setTransactionIsolation" -> {
                // Some drivers commit here, even for the level that they already have.
                if (arguments[0].equals(((Connection) proxy).getTransactionIsolation())) yield null;
                throw terms.refusal("a change of isolation level (set it for the transaction as it begins)");
            }
            case "getAutoCommit" -> false;
            case "isReadOnly" -> terms.readOnly();
            case "setReadOnly" -> null; // only a hint, and too late for the server
            default -> forward(method, arguments);
        };
    }

    private @Nullable Object forward(Method method, Object[] arguments) throws Throwable {
        switch (method.getName()) {
            case "createStatement" -> terms.checkCaller();
            case "prepareStatement", "prepareCall" -> {
                terms.checkCaller();
                if (arguments[0] instanceof String sql) loan.checkSql(sql);
            }
            case "setTransactionIsolation",
                    "setReadOnly",
                    "setCatalog",
                    "setSchema",
                    "setNetworkTimeout",
                    "setHoldability",
                    "setTypeMap",
                    "setClientInfo" -> loan.beforeCallOf(method.getName());
            default -> {}
        }
        return pass(method, arguments);
    }

    StatementHandle adopt(Statement statement, Class<?> promised) {
        Class<?> kind =
                promised == PreparedStatement.class || promised == CallableStatement.class ? promised : Statement.class;
        StatementHandle handle = new StatementHandle(this, statement, kind);
        loan.opened(statement);
        synchronized (statements) {
            statements.add(handle);
        }
        return handle;
    }

    void forget(StatementHandle handle) {
        synchronized (statements) {
            int at = statements.lastIndexOf(handle);
            if (at >= 0) statements.remove(at);
        }
    }

    private void close() throws Exception {
        closed = true;
        if (!terms.inTransaction()) {
            loan.close();
            return;
        }
        List<StatementHandle> left;
        synchronized (statements) {
            left = statements.isEmpty() ? List.of() : List.copyOf(statements);
            statements.clear();
        }
        for (StatementHandle statement : left) statement.close();
    }

    /** The driver's own text may hold the URL, and so a password. */
    @Override
    public String toString() {
        return "connection of '" + terms.resourceName() + "'";
    }
}
