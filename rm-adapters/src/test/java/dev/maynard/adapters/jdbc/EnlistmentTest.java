package dev.maynard.adapters.jdbc;

import static dev.maynard.adapters.jdbc.Sql.ask;
import static dev.maynard.adapters.jdbc.Sql.insert;
import static dev.maynard.adapters.jdbc.Sql.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.maynard.adapters.PoolReport;
import dev.maynard.testkit.server.PostgresServer;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Synchronization;
import jakarta.transaction.Transaction;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import javax.transaction.xa.XAException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class EnlistmentTest extends DatabaseTest {
    @ParameterizedTest
    @EnumSource
    void twoDatabasesCommitTogetherAndRollBackTogether(Kind kind) throws Exception {
        open(kind);
        commit(1, orders, ledger);
        begin(2, orders, ledger);
        manager.rollback();
        commit(3, orders);

        assertThat(ordersDb.ids()).containsExactly(1, 3);
        assertThat(ledgerDb.ids()).containsExactly(1);
        assertThat(ordersDb.prepared() + ledgerDb.prepared()).isZero();
        assertThat(orders.pool()).isEqualTo(new PoolReport("orders", 10, 0, 1, 0, 0));
        assertThat(orders.problems()).isEmpty();
    }

    @Test
    void aTransactionHasOneBranchHoweverOftenAndFromWhereverItAsks() throws Exception {
        open(Kind.POSTGRES, builder -> builder.maxPoolSize(1));
        List<String> calls = new CopyOnWriteArrayList<>();
        ordersTap.listener = event -> {
            if (event.matches("before (start|end|prepare|commit|rollback)")) calls.add(event.substring(7));
        };
        begin(0, ledger);
        Transaction shared = manager.getTransaction();
        AtomicInteger ids = new AtomicInteger();
        CyclicBarrier together = new CyclicBarrier(4);
        inParallel(4, () -> {
            manager.resume(shared);
            together.await();
            for (int i = 0; i < 25; i++) insert(ids.incrementAndGet(), orders);
            return manager.suspend();
        });
        assertThat(ask(orders, "select count(*) from t")).isEqualTo("100");
        assertThat(ordersDb.ids()).isEmpty();
        manager.commit();

        assertThat(calls).containsExactly("start", "end", "prepare", "commit");
        assertThat(ordersDb.ids()).hasSize(100);
    }

    @Test
    void theServerHearsNothingButTheDriversOwnCalls() throws Exception {
        try (PostgresServer server = PostgresServer.start(Map.of("log_statement", "all", "log_line_prefix", ""))) {
            ordersDb = TestDatabase.withTable(server.url("postgres"));
            ledgerDb = Kind.H2.create(directory, "two");
            connect(false, builder -> builder);
            commit(1, orders, ledger);
            commit(2, orders, ledger);

            String log = server.log();
            assertThat(log.substring(log.indexOf("BEGIN")).lines())
                    .filteredOn(line -> !line.startsWith("DETAIL") && !line.matches("(?i).*(select|show|set app).*"))
                    .map(line -> line.replaceAll(".*: | '.*| into.*", ""))
                    .containsExactly(
                            "BEGIN",
                            "insert",
                            "PREPARE TRANSACTION",
                            "COMMIT PREPARED",
                            "BEGIN",
                            "insert",
                            "PREPARE TRANSACTION",
                            "COMMIT PREPARED");
        }
    }

    @Test
    void theFirstUseMayComeDuringBeforeCompletion() throws Exception {
        open(Kind.POSTGRES);
        begin(1, orders);
        service.synchronizationRegistry().registerInterposedSynchronization(new Synchronization() {
            @Override
            public void beforeCompletion() {
                assertThat(catchThrowable(() -> insert(2, orders, ledger))).isNull();
            }

            @Override
            public void afterCompletion(int status) {}
        });
        manager.commit();

        assertThat(ordersDb.ids()).containsExactly(1, 2);
        assertThat(ledgerDb.ids()).containsExactly(2);
    }

    @Test
    void aTransactionMarkedForRollbackKeepsItsBranchButGetsNoOther() throws Exception {
        open(Kind.POSTGRES);
        begin(1, orders);
        manager.setRollbackOnly();

        assertThat(ask(orders, "select count(*) from t")).isEqualTo("1");
        assertThatThrownBy(ledger::getConnection).hasMessageContaining("marked for rollback");
        manager.rollback();
        assertThat(ordersDb.ids()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void theOuterTransactionGoesOnAfterAnInnerCommitFails(Kind kind) throws Exception {
        open(kind);
        begin(1, orders, ledger);
        Transaction outer = manager.suspend();
        begin(2, orders, ledger);
        ledgerTap.listener = event -> {
            if (event.equals("before prepare")) throw new XAException(XAException.XA_RBINTEGRITY);
        };
        assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);
        ledgerTap.listener = event -> {};
        commit(3, orders, ledger);
        manager.resume(outer);
        insert(4, orders, ledger);
        manager.commit();

        assertThat(ordersDb.ids()).containsExactly(1, 3, 4).isEqualTo(ledgerDb.ids());
    }

    @Test
    void aPoolOfOneSaysThatTheThreadsOwnSuspendedTransactionHasIt() throws Exception {
        open(Kind.H2, builder -> builder.maxPoolSize(1).maxWait(Duration.ofMillis(200)));
        begin(1, orders);
        Transaction outer = manager.suspend();
        manager.begin();

        assertThatThrownBy(orders::getConnection)
                .isInstanceOf(SQLTransientConnectionException.class)
                .hasMessageContainingAll(
                        "'orders'",
                        "200 ms",
                        "own suspended transaction",
                        "REQUIRES_NEW",
                        Thread.currentThread().getName());
        manager.rollback();
        manager.resume(outer);
        manager.commit();
        assertThat(ordersDb.ids()).containsExactly(1);
        assertThat(orders.pool().timeouts()).isEqualTo(1);
    }

    @ParameterizedTest
    @EnumSource
    void aTransactionsIsolationLevelAppliesToItAlone(Kind kind) throws Exception {
        open(kind, builder -> builder.maxPoolSize(1));
        int usual = isolationOf(orders);
        manager.begin();
        new TransactionTraits(Connection.TRANSACTION_SERIALIZABLE, false).attachTo(service.synchronizationRegistry());
        assertThat(isolationOf(orders))
                .isEqualTo(Connection.TRANSACTION_SERIALIZABLE)
                .isNotEqualTo(usual);
        manager.commit();

        manager.begin();
        assertThat(isolationOf(orders)).isEqualTo(usual);
        manager.commit();
    }

    private static int isolationOf(DataSource source) throws SQLException {
        try (Connection connection = source.getConnection()) {
            return connection.getTransactionIsolation();
        }
    }

    @ParameterizedTest
    @CsvSource({"POSTGRES,false", "POSTGRES,true", "MARIADB,false", "MARIADB,true"})
    void theServerEnforcesReadOnlyForThatTransactionAlone(Kind kind, boolean last) throws Exception {
        createDatabases(kind);
        connect(last, builder -> builder.maxPoolSize(1));
        beginReadOnly();
        assertThatThrownBy(() -> insert(1, ledger))
                .satisfies(e -> assertThat(statesIn(e)).contains("25006"));
        manager.rollback();
        beginReadOnly();
        ledger.getConnection().close();
        manager.commit();

        commit(2, ledger);
        assertThat(ledgerDb.ids()).containsExactly(2);
    }

    @ParameterizedTest
    @CsvSource({"POSTGRES,false", "POSTGRES,true", "MARIADB,false", "MARIADB,true"})
    void aReadOnlyBranchBesideAWriterIsNeverPrepared(Kind kind, boolean last) throws Exception {
        createDatabases(kind);
        connect(last, builder -> builder);
        List<String> events = new CopyOnWriteArrayList<>();
        ledgerTap.listener = events::add;
        begin(1, orders);
        new TransactionTraits(TransactionTraits.DEFAULT_ISOLATION, true).attachTo(service.synchronizationRegistry());
        assertThat(ask(ledger, "select count(*) from t")).isEqualTo("0");
        manager.commit();

        assertThat(events).doesNotContain("before prepare");
        assertThat(ordersDb.ids()).containsExactly(1);
        assertThat(ledgerDb.prepared()).isZero();
        assertThat(ledger.pool().idle()).isEqualTo(1);
    }

    private void beginReadOnly() throws Exception {
        manager.begin();
        new TransactionTraits(TransactionTraits.DEFAULT_ISOLATION, true).attachTo(service.synchronizationRegistry());
    }

    @ParameterizedTest
    @EnumSource
    void oneBorrowersSettingsAndLeftoversNeverReachTheNext(Kind kind) throws Exception {
        open(kind, builder -> builder.maxPoolSize(1));
        List<Object> pristine;
        Statement forgotten;
        try (Connection connection = orders.getConnection()) {
            pristine = settingsOf(connection);
            run(connection, "insert into t values (1, 0)");
            connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
            connection.setNetworkTimeout(Runnable::run, 77_000);
            connection.setAutoCommit(false);
            run(connection, "insert into t values (2, 0)");
            connection.commit();
            if (kind != Kind.MARIADB) connection.setClientInfo(connection.getClientInfo());
            run(connection, "insert into t values (3, 0)");
            forgotten = connection.createStatement();
            forgotten.setQueryTimeout(9);
            connection.setSchema(kind == Kind.H2 ? "INFORMATION_SCHEMA" : "information_schema");
            connection.setCatalog("information_schema");
        }
        try (Connection connection = orders.getConnection()) {
            assertThat(settingsOf(connection)).isEqualTo(pristine);
            connection.setReadOnly(true);
            connection.setSchema(kind == Kind.H2 ? "INFORMATION_SCHEMA" : "information_schema");
        }
        try (Connection connection = orders.getConnection()) {
            assertThat(settingsOf(connection)).isEqualTo(pristine);
        }

        assertThat(forgotten.isClosed()).isTrue();
        assertThat(ordersDb.ids()).containsExactly(1, 2);
        eventually().until(() -> ordersTap.opened.get() >= 2);
        assertThat(ordersTap.closed).as("connections given up instead of reset").hasValue(0);
    }

    private static List<Object> settingsOf(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            return Arrays.asList(
                    connection.getAutoCommit(),
                    connection.getTransactionIsolation(),
                    connection.isReadOnly(),
                    connection.getCatalog(),
                    connection.getSchema(),
                    connection.getNetworkTimeout(),
                    statement.getQueryTimeout());
        }
    }

    @ParameterizedTest
    @EnumSource
    void aRollbackKeepsTheConnectionAndItsSettings(Kind kind) throws Exception {
        open(kind, builder -> builder.maxPoolSize(1));
        begin(1, orders);
        List<Object> before = settingsOf(orders.getConnection());
        manager.rollback();
        begin(1, orders);

        assertThat(settingsOf(orders.getConnection())).isEqualTo(before);
        assertThat(ordersTap.closed).hasValue(0);
    }

    @ParameterizedTest
    @EnumSource
    void aLocalTransactionBegunInSqlIsNotInherited(Kind kind) throws Exception {
        open(kind, builder -> builder.maxPoolSize(1));
        try (Connection connection = orders.getConnection()) {
            run(connection, "begin");
            run(connection, "insert into t values (1, 0)");
        }
        insert(2, orders);
        commit(3, orders);

        assertThat(ordersDb.ids()).containsExactly(2, 3);
    }

    @Test
    void closingFreesTheNameAndEveryConnection() throws Exception {
        open(Kind.POSTGRES);
        assertThatThrownBy(EnlistingDataSource.builder(service, "orders", ordersDb.xa())::build)
                .isInstanceOf(IllegalStateException.class);
        Connection leaked = orders.getConnection();
        begin(1, orders);
        orders.close();

        assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);
        assertThatThrownBy(orders::getConnection).hasMessage("Pool 'orders' is closed.");
        assertThat(leaked.isClosed()).isTrue();
        eventually().until(() -> ordersTap.closed.get() == ordersTap.opened.get());
        commit(2, EnlistingDataSource.builder(service, "orders", ordersDb.xa()).build());
        assertThat(ordersDb.ids()).containsExactly(2);
    }

    @Test
    void aPasswordInTheUrlNeverShowsInAnError() {
        TestDatabase malformed = new TestDatabase("jdbc:h2:relative;PASSWORD=hunter2");
        assertThatThrownBy(malformed.plain()::getConnection).hasMessageContaining("hunter2");
        orders = EnlistingDataSource.builder(service, "orders", malformed.xa()).build();

        Throwable error = catchThrowable(orders::getConnection);
        assertThat(error).hasMessageContaining("Pool 'orders' cannot connect");
        for (; error != null; error = error.getCause()) assertThat(error).hasMessageNotContaining("hunter2");
    }
}
