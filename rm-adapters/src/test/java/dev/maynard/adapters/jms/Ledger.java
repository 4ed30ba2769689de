package dev.maynard.adapters.jms;

import dev.maynard.adapters.jdbc.EnlistingDataSource;
import dev.maynard.dtm.TransactionService;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import javax.sql.XAConnection;
import javax.sql.XADataSource;
import javax.transaction.xa.XAResource;
import org.h2.jdbcx.JdbcDataSource;

/** The database beside the broker. A test can step in before each XA call that it gets. */
final class Ledger {
    interface Hook {
        void before(String xaCall) throws Exception;
    }

    volatile Hook hook = call -> {};

    private final JdbcDataSource h2 = new JdbcDataSource();
    private final EnlistingDataSource pool;

    Ledger(TransactionService service, Path directory) throws SQLException {
        h2.setURL("jdbc:h2:" + directory.resolve("ledger"));
        pool = EnlistingDataSource.builder(service, "ledger", hooked(XADataSource.class, h2))
                .stayOnCallerThread(true)
                .build();
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute("create table if not exists entry (body varchar(100))");
        }
    }

    private <T> T hooked(Class<T> type, Object target) {
        return type.cast(Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {type}, (self, call, given) -> {
                    if (type == XAResource.class) hook.before(call.getName());
                    try {
                        Object result = call.invoke(target, given);
                        Class<?> kind = call.getReturnType();
                        return kind == XAConnection.class || kind == XAResource.class ? hooked(kind, result) : result;
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                }));
    }

    void insert(String body) throws SQLException {
        try (Connection connection = pool.getConnection();
                PreparedStatement insert = connection.prepareStatement("insert into entry values (?)")) {
            insert.setString(1, body);
            insert.executeUpdate();
        }
    }

    /** What is committed. */
    List<String> rows() throws SQLException {
        List<String> bodies = new ArrayList<>();
        try (Connection connection = h2.getConnection();
                Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery("select body from entry")) {
            while (rows.next()) bodies.add(rows.getString(1));
        }
        return bodies;
    }
}
