package dev.maynard.adapters.jdbc.internal.handle;

import java.lang.reflect.Method;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A result set as the application sees it. */
final class ResultSetHandle extends Handle {
    private final ConnectionHandle connection;
    private final @Nullable StatementHandle statement;
    private final ResultSet rows;

    ResultSetHandle(ConnectionHandle connection, @Nullable StatementHandle statement, ResultSet rows) {
        super(connection.loan, rows, ResultSet.class);
        this.connection = connection;
        this.statement = statement;
        this.rows = rows;
    }

    @Override
    ConnectionHandle connection() {
        return connection;
    }

    @Override
    @Nullable
    StatementHandle statement() {
        return statement;
    }

    @Override
    @Nullable
    Object answer(Method method, Object[] arguments) throws Throwable {
        String name = method.getName();
        switch (name) {
            // These read the row that is already here, once for each value, so they skip the gate and reflection.
            case "getString", "getInt", "getLong", "getBoolean", "getDouble", "getBigDecimal", "getBytes" -> {
                loan.checkOpen();
                return arguments.length == 1 && arguments[0] instanceof Integer column
                        ? read(name, column)
                        : call(rows, method, arguments);
            }
            case "wasNull" -> {
                return rows.wasNull();
            }
            case "close" -> {
                release(rows);
                return null;
            }
            case "isClosed" -> {
                if (loan.isShut()) return true;
            }
            case "getStatement" -> {
                if (statement != null) return statement.proxy;
            }
            case "insertRow", "updateRow", "deleteRow" -> loan.terms().checkCaller();
            default -> {}
        }
        return pass(method, arguments);
    }

    private @Nullable Object read(String getter, int column) throws SQLException {
        return switch (getter) {
            case "getString" -> rows.getString(column);
            case "getInt" -> rows.getInt(column);
            case "getLong" -> rows.getLong(column);
            case "getBoolean" -> rows.getBoolean(column);
            case "getDouble" -> rows.getDouble(column);
            case "getBigDecimal" -> rows.getBigDecimal(column);
            default -> rows.getBytes(column);
        };
    }
}
