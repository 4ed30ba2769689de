package dev.maynard.adapters.jdbc.internal.handle;

import java.lang.reflect.Method;
import java.sql.ResultSet;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** A plain, prepared or callable statement as the application sees it. */
final class StatementHandle extends Handle {
    private final ConnectionHandle connection;
    private @Nullable ResultSetHandle latestRows;

    StatementHandle(ConnectionHandle connection, Statement statement, Class<?> kind) {
        super(connection.loan, statement, kind);
        this.connection = connection;
    }

    @Override
    ConnectionHandle connection() {
        return connection;
    }

    @Override
    StatementHandle statement() {
        return this;
    }

    @Override
    @Nullable
    Object answer(Method method, Object[] arguments) throws Throwable {
        switch (method.getName()) {
            case "close" -> {
                connection.forget(this);
                close();
                return null;
            }
            case "isClosed" -> {
                if (loan.isShut()) return true;
            }
            case "execute",
                    "executeQuery",
                    "executeUpdate",
                    "executeLargeUpdate",
                    "executeBatch",
                    "executeLargeBatch",
                    "addBatch" -> {
                loan.checkOpen();
                loan.terms().checkCaller();
                if (arguments.length > 0 && arguments[0] instanceof String sql) loan.checkSql(sql);
            }
            case "setQueryTimeout" -> loan.beforeCallOf("setQueryTimeout");
            default -> {}
        }
        return pass(method, arguments);
    }

    /** Callers use result sets as keys, so asking twice for the same one gives the same handle. */
    @Override
    Object handleFor(Object result, Class<?> promised) {
        if (!(result instanceof ResultSet rows)) return super.handleFor(result, promised);
        ResultSetHandle handle = latestRows;
        if (handle == null || handle.target != rows) {
            handle = new ResultSetHandle(connection, this, rows);
            latestRows = handle;
        }
        return handle.proxy;
    }

    void close() throws Exception {
        Statement statement = (Statement) target;
        release(() -> {
            loan.closed(statement);
            statement.close();
        });
    }
}
