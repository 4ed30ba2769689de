package dev.maynard.benchmarks.contender;

import dev.maynard.benchmarks.load.Accounts;
import dev.maynard.benchmarks.load.Client;
import jakarta.transaction.TransactionManager;
import java.sql.Connection;
import java.util.Collections;
import java.util.List;
import javax.sql.DataSource;
import javax.transaction.xa.XAResource;
import org.postgresql.xa.PGXADataSource;

/** A transaction manager and its pool. The application's side is written here once, and so is the same for each. */
public abstract class ManagedEngine implements Engine {
    /** Every manager keeps a timeout for every transaction, as it would in production. */
    static final int TIMEOUT_SECONDS = 60;

    record Pool(DataSource dataSource, AutoCloseable closer) {}

    public abstract TransactionManager transactionManager();

    /** A pool that always holds {@code size} connections. */
    abstract Pool pool(String name, String url, int size) throws Exception;

    @Override
    public final Client committing(List<? extends XAResource> resources) {
        return Client.enlisting(transactionManager(), resources);
    }

    @Override
    public final Transfers transferring(String fromUrl, String toUrl, int clients) throws Exception {
        TransactionManager manager = transactionManager();
        Pool from = pool("from", fromUrl, clients);
        Pool to = pool("to", toUrl, clients);
        Client transfer = () -> {
            manager.begin();
            try (Connection connection = from.dataSource().getConnection()) {
                Accounts.addToRandomAccount(connection, -1);
            }
            try (Connection connection = to.dataSource().getConnection()) {
                Accounts.addToRandomAccount(connection, 1);
            }
            manager.commit();
        };
        return new Transfers(Collections.nCopies(clients, transfer), List.of(from.closer(), to.closer()));
    }

    static PGXADataSource driver(String url) {
        PGXADataSource driver = new PGXADataSource();
        driver.setUrl(url);
        return driver;
    }
}
