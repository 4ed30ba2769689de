package dev.maynard.adapters.jdbc;

import static dev.maynard.adapters.jdbc.Sql.ask;
import static dev.maynard.adapters.jdbc.Sql.insert;
import static dev.maynard.adapters.jdbc.Sql.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import jakarta.transaction.HeuristicMixedException;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Transaction;
import java.io.StringReader;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import javax.sql.XADataSource;
import javax.transaction.xa.XAException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyManager;

/** An error that undoes a branch never leaves the other branches to commit alone. */
class SqlErrorTest extends DatabaseTest {
    @ParameterizedTest
    @CsvSource({"false,true", "false,false", "true,true", "true,false"})
    void aCaughtErrorOnPostgresRollsEverythingBack(boolean last, boolean withOther) throws Exception {
        createDatabases(Kind.POSTGRES);
        connect(last, builder -> builder);
        begin(1, ledger);
        if (withOther) insert(1, orders);
        assertThatThrownBy(() -> insert(1, ledger)).isInstanceOf(SQLException.class);
        assertThatThrownBy(() -> insert(2, ledger)).isInstanceOf(SQLException.class);

        assertThatThrownBy(manager::commit)
                .isInstanceOf(RollbackException.class)
                .hasStackTraceContaining("Resource 'ledger'")
                .satisfies(e -> assertThat(statesIn(e)).containsExactly("23505"));
        assertThat(ordersDb.ids()).isEmpty();
        assertThat(ledgerDb.ids()).isEmpty();
        assertThat(ledger.pool().idle()).isEqualTo(1);
    }

    @Test
    void anErrorThatOnlyTheDriverSawRollsEverythingBack() throws Exception {
        open(Kind.POSTGRES);
        begin(1, orders, ledger);
        CopyManager copy = ledger.getConnection().unwrap(PGConnection.class).getCopyAPI();
        assertThatThrownBy(() -> copy.copyIn("copy t from stdin", new StringReader("1\t0\n")));

        assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);
        assertThat(ordersDb.ids()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void afterARollbackToASavepointTheCommitSucceeds(Kind kind) throws Exception {
        open(kind);
        begin(1, orders, ledger);
        try (Connection connection = ledger.getConnection()) {
            Savepoint savepoint = connection.setSavepoint();
            insert(2, ledger);
            assertThatThrownBy(() -> insert(1, ledger)).isInstanceOf(SQLException.class);
            connection.rollback(savepoint);
            run(connection, "savepoint again");
            assertThatThrownBy(() -> insert(1, ledger)).isInstanceOf(SQLException.class);
            run(connection, "rollback to savepoint again");
        }
        manager.commit();

        assertThat(ordersDb.ids()).containsExactly(1).isEqualTo(ledgerDb.ids());
    }

    @ParameterizedTest
    @CsvSource({"POSTGRES,true", "MARIADB,false", "H2,false"})
    void anUnknownDatabaseIsProbedAfterAnError(Kind kind, boolean errorsAbort) throws Exception {
        createDatabases(kind);
        orders = EnlistingDataSource.builder(service, "orders", Tap.disguised(XADataSource.class, ordersDb.xa()))
                .build();
        ledger = EnlistingDataSource.lastResource(service, "ledger", Tap.disguised(DataSource.class, ledgerDb.plain()))
                .build();
        commit(1, orders, ledger);
        begin(2, orders, ledger);
        assertThatThrownBy(() -> insert(1, orders)).isInstanceOf(SQLException.class);

        assertThat(catchThrowable(manager::commit) instanceof RollbackException).isEqualTo(errorsAbort);
        assertThat(ordersDb.ids())
                .isEqualTo(errorsAbort ? List.of(1) : List.of(1, 2))
                .isEqualTo(ledgerDb.ids());
    }

    @ParameterizedTest
    @CsvSource({"false,false", "true,false", "true,true"})
    void aCaughtSnapshotConflictOnMariaDbRollsEverythingBack(boolean last, boolean disguised) throws Exception {
        createDatabases(Kind.MARIADB);
        ledgerDb.run("insert into t values (0, 0)");
        connect(last, builder -> builder);
        DataSource source = disguised ? unknownLastResource() : ledger;
        manager.begin();
        run(source, "set innodb_snapshot_isolation = on");
        insert(1, orders, source);
        ask(source, "select n from t where id = 0");
        ledgerDb.run("update t set n = 1 where id = 0");
        assertThatThrownBy(() -> run(source, "update t set n = 2 where id = 0"))
                .isInstanceOfSatisfying(
                        SQLException.class, e -> assertThat(e.getErrorCode()).isEqualTo(1020));

        assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);
        assertThat(ordersDb.ids()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anUnknownLastResourceOutlivesAnErrorOnlyThroughAnEarlierSavepoint(boolean earlier) throws Exception {
        createDatabases(Kind.H2);
        DataSource source = unknownLastResource();
        begin(1, source);
        Connection connection = source.getConnection();
        Savepoint before = connection.setSavepoint();
        assertThatThrownBy(() -> insert(1, source)).isInstanceOf(SQLException.class);
        connection.rollback(earlier ? before : connection.setSavepoint());

        assertThat(catchThrowable(manager::commit) instanceof RollbackException).isEqualTo(!earlier);
        assertThat(ledgerDb.ids()).hasSize(earlier ? 1 : 0);
    }

    private DataSource unknownLastResource() {
        return EnlistingDataSource.lastResource(service, "unknown", Tap.disguised(DataSource.class, ledgerDb.plain()))
                .build();
    }

    @ParameterizedTest
    @CsvSource({"POSTGRES,false", "MARIADB,false", "MARIADB,true", "H2,false", "H2,true"})
    void theVictimOfADeadlockCannotCommit(Kind kind, boolean last) throws Exception {
        createDatabases(kind);
        connect(last, builder -> builder);
        commit(0, ledger);
        commit(1, ledger);
        AtomicInteger sides = new AtomicInteger();
        CyclicBarrier bothHoldOne = new CyclicBarrier(2);
        List<Integer> committed = new CopyOnWriteArrayList<>();
        inParallel(2, () -> {
            int side = sides.getAndIncrement();
            begin(10 + side, orders, ledger);
            if (kind == Kind.H2) run(ledger, "set lock_timeout 60000");
            run(ledger, "update t set n = 1 where id = " + side);
            bothHoldOne.await();
            Throwable deadlock = catchThrowable(() -> run(ledger, "update t set n = 1 where id = " + (1 - side)));
            if (deadlock == null) {
                manager.commit();
                return committed.add(10 + side);
            }
            return assertThatThrownBy(manager::commit)
                    .isInstanceOf(RollbackException.class)
                    .satisfies(e -> assertThat(statesIn(e)).anyMatch(state -> state.startsWith("40")));
        });

        assertThat(committed).hasSizeLessThan(2).isEqualTo(ordersDb.ids());
        assertThat(ledgerDb.ids()).filteredOn(id -> id >= 10).isEqualTo(committed);
    }

    @ParameterizedTest
    @CsvSource({"false,true", "false,false", "true,true"})
    void aBrokenDeferredConstraintIsAPlainRollbackThatKeepsTheConnection(boolean last, boolean withOther)
            throws Exception {
        createDatabases(Kind.POSTGRES);
        ledgerDb.run("alter table t add unique (n) deferrable initially deferred");
        connect(last, builder -> builder.maxPoolSize(1));
        String backend = ask(ledger, "select pg_backend_pid()");
        begin(1, ledger);
        insert(2, ledger);
        if (withOther) insert(1, orders);

        assertThatThrownBy(manager::commit)
                .isInstanceOf(RollbackException.class)
                .satisfies(e -> assertThat(statesIn(e)).contains("23505"));
        commit(3, orders, ledger);
        assertThat(ordersDb.ids()).containsExactly(3).isEqualTo(ledgerDb.ids());
        assertThat(ask(ledger, "select pg_backend_pid()")).isEqualTo(backend);
    }

    @Test
    void aSerializationFailureAtCommitIsAPlainRollback() throws Exception {
        open(Kind.POSTGRES);
        List<Transaction> skewed = new ArrayList<>();
        for (int id = 1; id <= 2; id++) {
            manager.begin();
            new TransactionTraits(Connection.TRANSACTION_SERIALIZABLE, false)
                    .attachTo(service.synchronizationRegistry());
            run(orders, "insert into t select " + id + ", count(*) from t");
            skewed.add(manager.suspend());
        }
        skewed.get(0).commit();

        assertThatThrownBy(skewed.get(1)::commit)
                .isInstanceOf(RollbackException.class)
                .satisfies(e -> assertThat(statesIn(e)).contains("40001"));
    }

    @Test
    void aConnectionThatIsReadOnlyByItsUrlLeavesNothingPrepared() throws Exception {
        restartService(builder -> builder.recoveryInterval(Duration.ofHours(1)));
        createDatabases(Kind.POSTGRES);
        ledgerDb = new TestDatabase(ledgerDb.url() + "&readOnly=true");
        connect(false, builder -> builder);
        begin(1, orders);
        ask(ledger, "select count(*) from t");
        manager.commit();

        assertThat(ledgerDb.prepared()).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aPreparedH2BranchLostToACloseIsReported(boolean wholeConnection) throws Exception {
        open(Kind.H2);
        begin(1, orders, ledger);
        ledgerTap.listener = event -> {
            if (!event.equals("after prepare")) return;
            if (wholeConnection) ledgerTap.working.close();
            else ledgerTap.working.getConnection().close();
        };

        assertThatThrownBy(manager::commit).isInstanceOf(HeuristicMixedException.class);
        assertThat(ordersDb.ids()).containsExactly(1);
        assertThat(ledgerDb.ids()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void givingUpAConnectionLeavesItsPreparedBranchForRecoveryWhichNeedsNoPool(Kind kind) throws Exception {
        ordersDb = Kind.H2.create(directory, "one");
        ledgerDb = kind.create(directory, "two");
        connect(false, builder -> builder.maxPoolSize(1));
        begin(1, orders, ledger);
        AtomicBoolean failing = new AtomicBoolean(true);
        ledgerTap.listener = event -> {
            if (event.equals("before commit") && failing.get()) throw new XAException(XAException.XAER_RMFAIL);
        };
        manager.commit();
        assertThat(ledgerDb.prepared()).isEqualTo(1);

        try (Connection wholePool = ledger.getConnection()) {
            failing.set(false);
            eventually().until(() -> ledgerDb.ids().equals(List.of(1)));
        }
    }

    @Test
    void aMariaDbBranchWithoutWritesIsNoHeuristicInRecovery() throws Exception {
        open(Kind.MARIADB);
        begin(1, orders);
        ask(ledger, "select count(*) from t");
        AtomicBoolean first = new AtomicBoolean(true);
        ledgerTap.listener = event -> {
            if (event.equals("before commit") && first.getAndSet(false)) throw new XAException(XAException.XAER_RMFAIL);
        };
        manager.commit();

        eventually().until(() -> service.operations().transactions().isEmpty());
        assertThat(ledgerDb.prepared()).isZero();
    }

    @Test
    void anH2UserWhoCouldNotFinishABranchIsNeverAskedToPrepare() throws Exception {
        createDatabases(Kind.H2);
        TestDatabase asAdmin = ledgerDb;
        asAdmin.run("create user clerk password ''", "grant all on t to clerk");
        ledgerDb = new TestDatabase(asAdmin.url() + ";USER=clerk");
        connect(false, builder -> builder);
        commit(1, ledger);
        begin(2, orders, ledger);

        assertThatThrownBy(manager::commit)
                .isInstanceOf(RollbackException.class)
                .hasStackTraceContaining("ADMIN TRUE");
        assertThat(ledger.problems()).hasSize(2).anyMatch(problem -> problem.contains("WRITE_DELAY"));
        assertThat(asAdmin.ids()).containsExactly(1);
        assertThat(asAdmin.prepared()).isZero();

        asAdmin.run("set write_delay 0");
        assertThat(EnlistingDataSource.lastResource(service, "last", ledgerDb.plain())
                        .build()
                        .problems())
                .noneMatch(problem -> problem.contains("WRITE_DELAY"));
    }
}
