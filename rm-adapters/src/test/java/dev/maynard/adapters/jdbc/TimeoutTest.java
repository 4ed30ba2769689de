package dev.maynard.adapters.jdbc;

import static dev.maynard.adapters.jdbc.Sql.insert;
import static dev.maynard.adapters.jdbc.Sql.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import jakarta.transaction.RollbackException;
import jakarta.transaction.Synchronization;
import jakarta.transaction.Transaction;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import javax.sql.XADataSource;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class TimeoutTest extends DatabaseTest {
    private static final long SEED = 20_261_221;

    @ParameterizedTest
    @EnumSource
    void afterATimeoutNothingCanBeWrittenAndTheLocksAreFree(Kind kind) throws Exception {
        open(kind);
        commit(0, orders, ledger);
        manager.setTransactionTimeout(1);
        begin(1, orders);
        Connection old = orders.getConnection();
        PreparedStatement oldStatement = old.prepareStatement("insert into t values (2, 0)");
        eventually().until(() -> orders.pool().active() == 0);

        for (ThrowingCallable write : List.<ThrowingCallable>of(
                () -> run(old, "insert into t values (3, 0)"),
                oldStatement::execute,
                () -> insert(4, orders),
                () -> insert(5, ledger))) {
            assertThatThrownBy(write).isInstanceOf(SQLException.class).hasMessageContaining("timed out");
        }
        ordersDb.run("insert into t values (1, 0)");
        assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);
        insert(6, orders);
        assertThat(ordersDb.ids()).containsExactly(0, 1, 6);
        assertThat(ledgerDb.ids()).containsExactly(0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "POSTGRES | select pg_sleep(3600)",
                "MARIADB  | select id, sleep(3600) from t",
                "H2       | select count(*) from system_range(1, 9999999999999) where rand() < 2"
            })
    void aTimeoutCancelsARunningStatement(Kind kind, String endless) throws Exception {
        open(kind, builder -> builder.maxPoolSize(1));
        commit(0, orders);
        manager.setTransactionTimeout(1);
        begin(1, orders);

        assertThatThrownBy(() -> run(orders, endless)).hasMessageContaining("timed out");
        assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);
        manager.setTransactionTimeout(0);
        commit(1, orders);
        assertThat(ordersDb.ids()).containsExactly(0, 1);
    }

    @ParameterizedTest
    @EnumSource
    void aTransactionThatTimesOutWaitingForALockStoresNothing(Kind kind) throws Exception {
        open(kind);
        begin(1, orders);
        Transaction holder = manager.suspend();
        manager.setTransactionTimeout(1);
        begin(2, orders);
        // H2 cannot cancel a wait for a lock, so there it must run out.
        if (kind == Kind.H2) run(orders, "set lock_timeout 2000");

        assertThatThrownBy(() -> insert(1, orders)).hasMessageContaining("timed out");
        assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);
        holder.commit();
        assertThat(ordersDb.ids()).containsExactly(1);
        eventually().until(() -> orders.pool().active() == 0);
    }

    @Test
    void aStatementThatIgnoresCancelsIsCutOff() throws Exception {
        open(Kind.POSTGRES, builder -> builder.maxPoolSize(1));
        ordersDb.run("create table stop (id int)");
        commit(0, orders);
        manager.setTransactionTimeout(1);
        begin(1, orders);

        assertThatThrownBy(() -> run(orders, """
                        do $$ begin
                          while not exists (select from stop) loop
                            begin perform pg_sleep(5); exception when query_canceled then null; end;
                          end loop;
                        end $$"""))
                .satisfies(e -> assertThat(statesIn(e)).contains("08006"));
        manager.rollback();
        ordersDb.run("insert into stop values (1)");
        insert(2, orders);
        assertThat(ordersDb.ids()).containsExactly(0, 2);
    }

    /** The statement is held up inside the gate, before it is sent, so every cancel gets there ahead of it. */
    @ParameterizedTest
    @CsvSource({"MARIADB,false", "H2,false", "H2,true"})
    void aStatementThatWasOnItsWayAtTheTimeoutNeverCommitsByItself(Kind kind, boolean stuckForLong) throws Exception {
        ordersDb = kind.create(directory, "one");
        CountDownLatch rolledBack = new CountDownLatch(1);
        AtomicBoolean holdUp = new AtomicBoolean();
        XADataSource slow = Tap.beforeEachUpdate(ordersDb.xa(), event -> {
            if (holdUp.getAndSet(false)) rolledBack.await(stuckForLong ? 60_000 : 2_000, TimeUnit.MILLISECONDS);
        });
        orders = EnlistingDataSource.builder(service, "orders", slow)
                .maxPoolSize(1)
                .build();
        commit(0, orders);
        manager.setTransactionTimeout(1);
        begin(1, orders);
        manager.getTransaction().registerSynchronization(afterCompletion(rolledBack::countDown));
        holdUp.set(true);

        var unused = catchThrowable(() -> insert(2, orders)); // it may run, as long as it is undone
        assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);
        insert(3, orders);
        assertThat(ordersDb.ids()).containsExactly(0, 3);
    }

    @Test
    void aPrepareThatOutlastsTheTimeoutIsBrokenOff() throws Exception {
        open(Kind.POSTGRES);
        ledgerDb.run(
                "create function stall() returns trigger language plpgsql as"
                        + " $$ begin perform pg_sleep(3600); return null; end $$",
                "create constraint trigger stall after insert on t initially deferred"
                        + " for each row execute function stall()");
        manager.setTransactionTimeout(2);
        begin(1, orders, ledger);

        assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);
        ledgerDb.run("drop trigger stall on t");
        eventually().until(() -> ordersDb.prepared() + ledgerDb.prepared() == 0);
        assertThat(ordersDb.ids()).isEmpty();
        assertThat(ledgerDb.ids()).isEmpty();
    }

    @Test
    @Tag("alone")
    void tenThousandCommitsAtTheDeadlineEachTellTheTruth() throws Exception {
        Duration timeout = Duration.ofMillis(60);
        System.out.println("seed " + SEED);
        Random random = new Random(SEED);
        restartService(builder -> builder.defaultTimeout(timeout));
        ordersDb = Kind.POSTGRES.create(directory, "one");
        ledgerDb = Kind.H2.create(directory, "two");
        connect(false, builder -> builder.maxPoolSize(40).minIdle(40));
        AtomicInteger ids = new AtomicInteger();
        AtomicInteger commitCalls = new AtomicInteger();
        Map<Integer, AtomicInteger> completions = new ConcurrentHashMap<>();
        Set<Integer> committed = ConcurrentHashMap.newKeySet();

        inParallel(40, () -> {
            while (commitCalls.get() < 10_000) {
                int id = ids.incrementAndGet();
                long due = System.nanoTime() + timeout.toNanos() + random.nextInt(-5_000_000, 5_000_000);
                manager.begin();
                try {
                    AtomicInteger calls = new AtomicInteger();
                    manager.getTransaction().registerSynchronization(afterCompletion(calls::incrementAndGet));
                    completions.put(id, calls);
                    insert(id, orders, ledger);
                } catch (SQLException | RollbackException | IllegalStateException tooSlow) {
                    manager.rollback();
                    Thread.sleep(500); // so that a busy machine gets as many threads as it can serve
                    continue;
                }
                LockSupport.parkNanos(due - System.nanoTime());
                commitCalls.incrementAndGet();
                Throwable failure = catchThrowable(manager::commit);
                if (failure == null) committed.add(id);
                else assertThat(failure).isInstanceOf(RollbackException.class);
            }
            return null;
        });

        System.out.println("Of " + ids + " begun and " + commitCalls + " asked to, " + committed.size() + " committed");
        eventually().until(() -> ordersDb.prepared() + ledgerDb.prepared() == 0);
        assertThat(committed).isNotEmpty().hasSizeLessThan(commitCalls.get());
        assertThat(ordersDb.ids())
                .isEqualTo(committed.stream().sorted().toList())
                .isEqualTo(ledgerDb.ids());
        eventually().until(() -> completions.values().stream().allMatch(calls -> calls.get() == 1));
        eventually().until(() -> orders.pool().active() + ledger.pool().active() == 0);
    }

    private static Synchronization afterCompletion(Runnable action) {
        return new Synchronization() {
            @Override
            public void beforeCompletion() {}

            @Override
            public void afterCompletion(int status) {
                action.run();
            }
        };
    }
}
