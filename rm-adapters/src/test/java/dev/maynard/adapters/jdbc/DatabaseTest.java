package dev.maynard.adapters.jdbc;

import dev.maynard.dtm.TransactionService;
import jakarta.transaction.Status;
import jakarta.transaction.TransactionManager;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.UnaryOperator;
import javax.sql.DataSource;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a running service and, once it calls {@link #open}, two databases. */
abstract class DatabaseTest {
    @TempDir
    Path directory;

    final ExecutorService threads = Executors.newCachedThreadPool();
    final Tap ordersTap = new Tap();
    final Tap ledgerTap = new Tap();

    TransactionService service;
    TransactionManager manager;
    TestDatabase ordersDb;
    TestDatabase ledgerDb;
    EnlistingDataSource orders;
    EnlistingDataSource ledger;

    @BeforeEach
    final void startService() {
        restartService(builder -> builder.recoveryInterval(Duration.ofMillis(200)));
    }

    final void restartService(UnaryOperator<TransactionService.Builder> settings) {
        if (service != null) service.close();
        service = settings.apply(TransactionService.builder().nodeName("node").logDirectory(directory.resolve("log")))
                .start();
        manager = service.transactionManager();
    }

    @AfterEach
    final void stopService() throws Exception {
        threads.shutdownNow();
        try {
            if (manager.getStatus() != Status.STATUS_NO_TRANSACTION) manager.rollback();
        } finally {
            service.close();
        }
    }

    final void createDatabases(Kind kind) {
        ordersDb = kind.create(directory, "one");
        ledgerDb = kind.create(directory, "two");
    }

    final void open(Kind kind) {
        open(kind, builder -> builder);
    }

    final void open(Kind kind, UnaryOperator<EnlistingDataSource.Builder> settings) {
        createDatabases(kind);
        connect(false, settings);
    }

    /** Like {@link #open}, with the ledger as the last resource. */
    final void openWithLastResource(Kind kind) {
        createDatabases(kind);
        connect(true, builder -> builder);
    }

    final void connect(boolean ledgerIsLast, UnaryOperator<EnlistingDataSource.Builder> settings) {
        orders = settings.apply(EnlistingDataSource.builder(service, "orders", ordersTap.on(ordersDb.xa())))
                .build();
        ledger = settings.apply(
                        ledgerIsLast
                                ? EnlistingDataSource.lastResource(service, "ledger", ledgerTap.on(ledgerDb.plain()))
                                : EnlistingDataSource.builder(service, "ledger", ledgerTap.on(ledgerDb.xa())))
                .build();
    }

    final void begin(int id, DataSource... sources) throws Exception {
        manager.begin();
        Sql.insert(id, sources);
    }

    final void commit(int id, DataSource... sources) throws Exception {
        begin(id, sources);
        manager.commit();
    }

    /** Runs the work on so many threads at once, and waits for them all. */
    final void inParallel(int count, Callable<?> work) throws Exception {
        List<Future<?>> running = new ArrayList<>();
        for (int i = 0; i < count; i++) running.add(threads.submit(work));
        for (Future<?> one : running) one.get();
    }

    static ConditionFactory eventually() {
        return Awaitility.await()
                .atMost(Duration.ofSeconds(90))
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(20))
                .pollInSameThread();
    }

    /** The SQLSTATEs among an error's causes. */
    static List<String> statesIn(Throwable error) {
        List<String> states = new ArrayList<>();
        for (Throwable link = error; link != null; link = link.getCause()) {
            if (link instanceof SQLException e) states.add(e.getSQLState());
        }
        return states;
    }
}
