package dev.maynard.samples.bank.crash;

import dev.maynard.samples.bank.storage.Database;
import java.io.PrintWriter;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Objects;
import java.util.logging.Logger;
import javax.sql.XAConnection;
import javax.sql.XADataSource;
import javax.transaction.xa.XAResource;
import org.jspecify.annotations.Nullable;

/**
 * The driver's own data source, except that it tells a {@link HaltingThread} how far its commit has come. That is how
 * the demo's kill surely lands between the phases, with no hook in the transaction manager.
 */
public final class HaltingXaDataSource implements XADataSource {
    private @Nullable XADataSource driver;

    public void setUrl(String url) throws SQLException {
        driver = new Database(url).xaDataSource();
    }

    private XADataSource driver() {
        return Objects.requireNonNull(driver, "The URL has not been set");
    }

    @Override
    public XAConnection getXAConnection() throws SQLException {
        return watched(driver().getXAConnection());
    }

    @Override
    public XAConnection getXAConnection(String user, String password) throws SQLException {
        return watched(driver().getXAConnection(user, password));
    }

    private static XAConnection watched(XAConnection connection) throws SQLException {
        XAResource resource = watched(connection.getXAResource());
        return proxy(
                XAConnection.class,
                (self, method, arguments) ->
                        method.getName().equals("getXAResource") ? resource : call(connection, method, arguments));
    }

    private static XAResource watched(XAResource resource) {
        return proxy(XAResource.class, (self, method, arguments) -> {
            if (!(Thread.currentThread() instanceof HaltingThread thread)) return call(resource, method, arguments);
            if (method.getName().equals("commit")) thread.beforeCommit();
            Object result = call(resource, method, arguments);
            if (method.getName().equals("prepare")) thread.afterPrepare();
            return result;
        });
    }

    private static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(
                Proxy.newProxyInstance(HaltingXaDataSource.class.getClassLoader(), new Class<?>[] {type}, handler));
    }

    private static @Nullable Object call(Object target, Method method, Object[] arguments) throws Throwable {
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException e) {
            throw e.getTargetException();
        }
    }

    @Override
    public PrintWriter getLogWriter() throws SQLException {
        return driver().getLogWriter();
    }

    @Override
    public void setLogWriter(PrintWriter writer) throws SQLException {
        driver().setLogWriter(writer);
    }

    @Override
    public int getLoginTimeout() throws SQLException {
        return driver().getLoginTimeout();
    }

    @Override
    public void setLoginTimeout(int seconds) throws SQLException {
        driver().setLoginTimeout(seconds);
    }

    @Override
    public Logger getParentLogger() throws SQLFeatureNotSupportedException {
        return driver().getParentLogger();
    }
}
