package dev.maynard.adapters.jdbc;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import javax.sql.XAConnection;
import javax.sql.XADataSource;
import javax.transaction.xa.XAResource;

/** Listens to the calls that a real driver gets, as events such as {@code "before prepare"}, and can hold them up. */
final class Tap {
    interface Listener {
        void on(String event) throws Exception;
    }

    final AtomicInteger opened = new AtomicInteger();
    final AtomicInteger closed = new AtomicInteger();
    volatile Listener listener = event -> {};
    /** The XA connection on which a branch last started. */
    volatile XAConnection working;

    XADataSource on(XADataSource source) {
        return wrap(XADataSource.class, source, null);
    }

    DataSource on(DataSource source) {
        return wrap(DataSource.class, source, null);
    }

    private <T> T wrap(Class<T> type, Object target, Object parent) {
        return type.cast(Proxy.newProxyInstance(
                Tap.class.getClassLoader(), new Class<?>[] {type}, (self, method, args) -> {
                    String name = method.getName();
                    if (name.equals("start")) working = (XAConnection) parent;
                    if (name.equals("close")) closed.incrementAndGet();
                    listener.on("before " + name);
                    Object result = call(method, target, args);
                    listener.on("after " + name);
                    Class<?> promised = method.getReturnType();
                    boolean physical = promised == XAConnection.class
                            || (promised == Connection.class && type == DataSource.class);
                    if (physical) opened.incrementAndGet();
                    return physical || promised == XAResource.class ? wrap(promised, result, target) : result;
                }));
    }

    /** Makes a real database go by a product name that the adapter does not know. */
    static <T> T disguised(Class<T> type, Object target) {
        return intercept(type, target, name -> name.equals("getDatabaseProductName") ? "Other" : null);
    }

    /** Tells the listener of each update just before the driver hears of it. */
    static XADataSource beforeEachUpdate(XADataSource source, Listener listener) {
        return intercept(XADataSource.class, source, name -> {
            if (name.equals("executeUpdate")) listener.on(name);
            return null;
        });
    }

    private interface Interceptor {
        /** The answer to a call, or null to let the driver answer. */
        Object answer(String method) throws Exception;
    }

    private static <T> T intercept(Class<T> type, Object target, Interceptor interceptor) {
        return type.cast(Proxy.newProxyInstance(
                Tap.class.getClassLoader(), new Class<?>[] {type}, (self, method, args) -> {
                    Object answer = interceptor.answer(method.getName());
                    if (answer != null) return answer;
                    Object result = call(method, target, args);
                    Class<?> promised = method.getReturnType();
                    boolean onTheWay = List.of(
                                    XAConnection.class,
                                    Connection.class,
                                    DatabaseMetaData.class,
                                    PreparedStatement.class)
                            .contains(promised);
                    return onTheWay ? intercept(promised, result, interceptor) : result;
                }));
    }

    private static Object call(Method method, Object target, Object[] args) throws Throwable {
        try {
            return method.invoke(target, args);
        } catch (InvocationTargetException e) {
            throw e.getCause();
        }
    }
}
