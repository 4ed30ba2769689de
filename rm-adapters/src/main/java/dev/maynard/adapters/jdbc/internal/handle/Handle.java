package dev.maynard.adapters.jdbc.internal.handle;

import dev.maynard.adapters.jdbc.internal.session.Loan;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Wrapper;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Stands between the application and one of the driver's objects. Calls go in through the loan's gate, and whatever
 * comes out that leads back to the connection gets a handle of its own.
 *
 * <p>Handles are proxies, so that a method which nobody thought of, or which a later JDBC adds, is guarded too.
 */
abstract class Handle implements InvocationHandler {
    private static final Object[] NO_ARGUMENTS = {};

    final Loan loan;
    final Object target;
    final Class<?> type;
    /** What the application holds. */
    final Object proxy;

    Handle(Loan loan, Object target, Class<?>... types) {
        this.loan = loan;
        this.target = target;
        type = types[0];
        proxy = Proxy.newProxyInstance(Handle.class.getClassLoader(), types, this);
    }

    /** The handle of the connection that this object came from. */
    abstract ConnectionHandle connection();

    /** The statement that this object is or came from, if any. */
    @Nullable
    StatementHandle statement() {
        return null;
    }

    /** Answers a call of the JDBC interface. */
    abstract @Nullable Object answer(Method method, Object[] arguments) throws Throwable;

    @Override
    public final @Nullable Object invoke(Object self, Method method, Object @Nullable [] given) throws Throwable {
        Object[] arguments = given == null ? NO_ARGUMENTS : given;
        Class<?> owner = method.getDeclaringClass();
        if (owner != Object.class && owner != Wrapper.class) return answer(method, arguments);
        return switch (method.getName()) {
            case "equals" -> self == arguments[0];
            case "hashCode" -> System.identityHashCode(self);
            case "unwrap" -> VendorView.unwrap(this, (Class<?>) arguments[0]);
            case "isWrapperFor" -> VendorView.canUnwrap(this, (Class<?>) arguments[0]);
            default -> toString();
        };
    }

    final @Nullable Object pass(Method method, Object[] arguments) throws Throwable {
        return pass(target, method, arguments);
    }

    /** Makes a call that may reach the server. */
    final @Nullable Object pass(Object receiver, Method method, Object[] arguments) throws Throwable {
        StatementHandle statement = statement();
        loan.enter(statement == null ? null : (Statement) statement.target);
        try {
            for (int i = 0; i < arguments.length; i++) {
                if (arguments[i] instanceof Proxy
                        && Proxy.getInvocationHandler(arguments[i]) instanceof ValueHandle value
                        && value.loan == loan) {
                    arguments[i] = value.target;
                }
            }
            Object result = call(receiver, method, arguments);
            loan.succeeded(method.getName());
            return result == null ? null : guard(result, method, arguments);
        } catch (SQLException e) {
            loan.failed(e);
            if (!loan.isShut()) throw e;
            // The driver can only say that the call was cancelled or cut off, and not why.
            throw loan.terms().over().initCause(e);
        } finally {
            loan.leave();
        }
    }

    /** Closes or frees the driver's object, unless the end of the loan has made that needless. */
    final void release(AutoCloseable closer) throws Exception {
        if (!loan.tryEnter()) return;
        try {
            closer.close();
        } catch (SQLException e) {
            loan.failed(e);
            throw e;
        } finally {
            loan.leave();
        }
    }

    static @Nullable Object call(Object receiver, Method method, Object[] arguments) throws Throwable {
        try {
            return method.invoke(receiver, arguments);
        } catch (InvocationTargetException e) {
            throw Objects.requireNonNullElse(e.getCause(), e);
        }
    }

    private Object guard(Object result, Method method, Object[] arguments) {
        Class<?> promised = method.getReturnType();
        if (promised.isPrimitive() || result instanceof String || result instanceof Number) return result;
        Object guarded = handleFor(result, promised);
        if (guarded == result) return result;
        if (arguments.length > 0 && arguments[arguments.length - 1] instanceof Class<?> asked) promised = asked;
        if (promised.isInstance(guarded)) return guarded;
        loan.exposed();
        return result;
    }

    /** What the application gets in place of a result. */
    Object handleFor(Object result, Class<?> promised) {
        if (result instanceof ResultSet rows) return new ResultSetHandle(connection(), statement(), rows).proxy;
        if (result instanceof Statement statement) return connection().adopt(statement, promised).proxy;
        if (result instanceof Connection) return connection().proxy;
        if (result instanceof DatabaseMetaData) {
            return new ValueHandle(connection(), result, DatabaseMetaData.class).proxy;
        }
        return ValueHandle.guard(connection(), result);
    }

    @Override
    public String toString() {
        return target.toString();
    }
}
