package dev.maynard.adapters.jdbc;

import static dev.maynard.adapters.jdbc.Sql.ask;
import static dev.maynard.adapters.jdbc.Sql.insert;
import static dev.maynard.adapters.jdbc.Sql.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.adapters.PoolReport;
import dev.maynard.adapters.jdbc.internal.session.Session;
import dev.maynard.dtm.outcome.OutcomeUnknownException;
import dev.maynard.testkit.server.DatabaseServer;
import dev.maynard.testkit.server.MariaDbServer;
import dev.maynard.testkit.server.PostgresServer;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Transaction;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** These tests stop their servers, so they have their own. The ledger is on one; the orders are in H2. */
class OutageTest extends DatabaseTest {
    private static final Map<Kind, DatabaseServer> SERVERS = new HashMap<>();
    private static final AtomicInteger NAMES = new AtomicInteger();

    private DatabaseServer server;

    private void createOn(Kind kind) {
        server = SERVERS.computeIfAbsent(
                kind, key -> key == Kind.MARIADB ? MariaDbServer.start() : PostgresServer.start());
        ordersDb = Kind.H2.create(directory, "one");
        ledgerDb = TestDatabase.withTable(server.createDatabase("outage" + NAMES.incrementAndGet()));
    }

    @AfterAll
    static void stopServers() {
        SERVERS.values().forEach(DatabaseServer::close);
    }

    @ParameterizedTest
    @CsvSource({"POSTGRES,true", "POSTGRES,false", "MARIADB,true", "MARIADB,false"})
    void aRestartBetweenPrepareAndCommitOnlyDelaysTheCommit(Kind kind, boolean killed) throws Exception {
        createOn(kind);
        connect(false, builder -> builder.maxPoolSize(1));
        AtomicBoolean first = new AtomicBoolean(true);
        ledgerTap.listener = event -> {
            if (!event.equals("before commit") || !first.getAndSet(false)) return;
            if (killed) server.kill();
            server.restart();
        };
        commit(1, orders, ledger);
        commit(2, orders, ledger);

        eventually().until(() -> service.operations().transactions().isEmpty());
        assertThat(ledgerDb.ids()).containsExactly(1, 2).isEqualTo(ordersDb.ids());
    }

    @ParameterizedTest
    @EnumSource(names = {"POSTGRES", "MARIADB"})
    void workResumesUnaidedAfterAHundredFailedScans(Kind kind) throws Exception {
        restartService(builder -> builder.recoveryInterval(Duration.ofMillis(10)));
        createOn(kind);
        connect(false, builder -> builder.maxPoolSize(3));
        commit(1, orders, ledger);
        begin(2, orders, ledger);
        server.stop();
        assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);
        AtomicInteger attempts = new AtomicInteger();
        ledgerTap.listener = event -> {
            if (event.equals("before getXAConnection")) attempts.incrementAndGet();
        };
        eventually().until(() -> attempts.get() >= 100);
        for (int i = 0; i < 5; i++) {
            manager.begin();
            assertThatThrownBy(ledger::getConnection).hasMessageContaining("'ledger' cannot connect");
            manager.rollback();
        }
        server.restart();

        commit(3, orders, ledger);
        assertThat(ledgerDb.ids()).containsExactly(1, 3).isEqualTo(ordersDb.ids());
        assertThat(ledger.pool()).isEqualTo(new PoolReport("ledger", 3, 0, 1, 0, 0));
        eventually().until(() -> ledgerTap.opened.get() - ledgerTap.closed.get() == 2); // and one for recovery
    }

    @ParameterizedTest
    @EnumSource(names = {"POSTGRES", "MARIADB"})
    void aConnectionThatJustDiedIsReplacedUnnoticed(Kind kind) throws Exception {
        open(kind, builder -> builder.maxPoolSize(1));
        try (Connection admin = ledgerDb.plain().getConnection()) {
            for (int id = 1; id <= 3; id++) {
                run(
                        admin,
                        kind == Kind.POSTGRES
                                ? "select pg_terminate_backend(" + ask(ledger, "select pg_backend_pid()") + ", 60000)"
                                : "kill " + ask(ledger, "select connection_id()"));
                commit(id, orders, ledger);
            }
        }
        assertThat(ledgerDb.ids()).containsExactly(1, 2, 3);
    }

    @Test
    void aOnePhaseCommitWithNoAnswerIsUnknownAndNotARollback() throws Exception {
        open(Kind.POSTGRES);
        begin(1, ledger);
        String backend = ask(ledger, "select pg_backend_pid()");
        ledgerTap.listener = event -> {
            if (event.equals("before commit")) ledgerDb.run("select pg_terminate_backend(" + backend + ", 60000)");
        };

        assertThatThrownBy(manager::commit).isInstanceOf(OutcomeUnknownException.class);
        assertThat(ledger.pool().idle()).isZero();
    }

    @Test
    void aRollbackOnAFrozenServerGivesUpItsConnection() throws Exception {
        open(Kind.POSTGRES, builder -> builder.maxPoolSize(1));
        begin(1, ledger);
        String backend = ask(ledger, "select pg_backend_pid()");
        signal("STOP", backend);
        try {
            Transaction stuck = manager.suspend();
            Future<?> rollback = threads.submit(() -> {
                stuck.rollback();
                return null;
            });
            rollback.get(1, TimeUnit.MINUTES);
            commit(2, orders, ledger);
        } finally {
            signal("CONT", backend);
        }

        assertThat(ledgerDb.ids()).containsExactly(2);
    }

    @Test
    void aBranchThatStartsOnAFrozenConnectionMovesToAnother() throws Exception {
        open(Kind.POSTGRES, builder -> builder.maxPoolSize(1));
        String backend = ask(ledger, "select pg_backend_pid()");
        AtomicBoolean frozen = new AtomicBoolean();
        ledgerTap.listener = event -> {
            if (event.equals("before start") && !frozen.getAndSet(true)) signal("STOP", backend);
        };
        try {
            threads.submit(() -> {
                        begin(1, orders, ledger);
                        assertThat(ledger.getConnection().getNetworkTimeout()).isZero();
                        manager.commit();
                        return null;
                    })
                    .get(1, TimeUnit.MINUTES);
        } finally {
            signal("CONT", backend);
        }

        assertThat(ledgerDb.ids()).containsExactly(1);
    }

    private static void signal(String name, String pid) throws Exception {
        assertThat(new ProcessBuilder("sh", "-c", "kill -s " + name + " " + pid)
                        .start()
                        .waitFor())
                .isZero();
    }

    @Test
    void aDataSourceCanBeBuiltWhileItsDatabaseIsDown() throws Exception {
        createOn(Kind.POSTGRES);
        server.stop();
        connect(true, builder -> builder);
        assertThat(ledger.problems()).isEmpty();
        eventually()
                .untilAsserted(() ->
                        assertThat(service.operations().resources().toString()).contains("refused"));
        commit(0, orders);
        assertThatThrownBy(ledger::getConnection).isInstanceOf(SQLTransientConnectionException.class);
        server.restart();

        commit(1, orders, ledger);
        assertThat(ledgerDb.ids()).containsExactly(1);
    }

    @Test
    void aServerThatNeverAnswersDoesNotHoldUpTheBuild() throws Exception {
        try (ServerSocket mute = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
            String url = "jdbc:postgresql://127.0.0.1:" + mute.getLocalPort() + "/none?user=none&sslmode=disable";
            ledger = EnlistingDataSource.builder(service, "ledger", ledgerTap.on(new TestDatabase(url).xa()))
                    .build();

            assertThat(ledgerTap.opened).hasValue(0);
            assertThat(ledger.pool().idle()).isZero();
        }
    }

    @Test
    void withPreparedTransactionsOffOneDatabaseWorksAndTwoNameTheSetting() throws Exception {
        try (PostgresServer off = PostgresServer.start(Map.of("max_prepared_transactions", "0", "fsync", "off"))) {
            ordersDb = Kind.POSTGRES.create(directory, "one");
            ledgerDb = TestDatabase.withTable(off.url("postgres"));
            connect(false, builder -> builder);
            commit(1, ledger);
            begin(2, orders, ledger);

            assertThatThrownBy(manager::commit)
                    .isInstanceOf(RollbackException.class)
                    .hasMessageContaining("'ledger' cannot prepare: PostgreSQL has max_prepared_transactions = 0");
            assertThat(ledger.problems())
                    .satisfiesExactly(
                            first -> assertThat(first).contains("max_prepared_transactions = 0", "pool size (10)"),
                            second -> assertThat(second).contains("fsync = off"));

            ledger.close();
            ledger = EnlistingDataSource.lastResource(service, "ledger", ledgerDb.plain())
                    .build();
            commit(3, orders, ledger);
            assertThat(ledgerDb.ids()).containsExactly(1, 3);
            assertThat(ordersDb.ids()).containsExactly(3);
        }
    }

    @Test
    void mariaDbSettingsThatLoseWorkAreNamedAndACaughtLockTimeoutCannotCommit() throws Exception {
        try (MariaDbServer odd = MariaDbServer.start(Map.of(
                "innodb-flush-log-at-trx-commit",
                "2",
                "innodb-rollback-on-timeout",
                "1",
                "innodb-lock-wait-timeout",
                "1"))) {
            ordersDb = Kind.H2.create(directory, "one");
            ledgerDb = TestDatabase.withTable(odd.createDatabase("odd"));
            connect(true, builder -> builder);
            assertThat(ledger.problems()).singleElement().asString().contains("innodb_flush_log_at_trx_commit = 2");

            begin(1, ledger);
            Transaction holder = manager.suspend();
            begin(2, orders, ledger);
            assertThatThrownBy(() -> insert(1, ledger)).hasMessageContaining("Lock wait timeout");
            assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);
            holder.rollback();
            assertThat(ordersDb.ids()).isEmpty();
        }
    }

    @Test
    void aPostgresIdentitySurvivesARestartAndIsTheSameForAnOrdinaryUser() throws Exception {
        createOn(Kind.POSTGRES);
        ledgerDb.run("create role clerk login");
        String identity = identityAt(ledgerDb.url());
        server.restart();

        assertThat(identity)
                .matches("-?\\d+/outage\\d+")
                .isEqualTo(identityAt(ledgerDb.url().replace("user=postgres", "user=clerk")))
                .isNotEqualTo(identityAt(server.url("postgres")));
    }

    private static String identityAt(String url) throws SQLException {
        Session session = Session.open(new TestDatabase(url).xa());
        session.close();
        return session.identity();
    }
}
