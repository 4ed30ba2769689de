package dev.maynard.adapters.jdbc;

import static dev.maynard.adapters.jdbc.Sql.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.testkit.process.JavaProcess;
import java.sql.Connection;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The coordinator's process gets SIGKILL at each step of the protocol, and is then started again. */
class CrashTest extends DatabaseTest {
    private static final List<String> STEPS = List.of(
            "before prepare 1",
            "after prepare 1",
            "before prepare 2",
            "after prepare 2",
            "before commit 1",
            "after commit 1",
            "before commit 2",
            "after commit 2");
    /** Only one branch prepares, and the first commit is the last resource's. */
    private static final List<String> STEPS_WITH_LAST_RESOURCE =
            STEPS.stream().filter(step -> !step.endsWith("prepare 2")).toList();

    static Stream<Arguments> eachStep() {
        return Stream.concat(
                STEPS.stream().map(step -> Arguments.of(false, step)),
                STEPS_WITH_LAST_RESOURCE.stream().map(step -> Arguments.of(true, step)));
    }

    @ParameterizedTest
    @MethodSource("eachStep")
    void aKillAtAnyStepLeavesNoHalfTransactionOnPostgres(boolean last, String step) {
        createDatabases(Kind.POSTGRES);
        killAt(last, List.of(step));
        recoverAndCheck(last, List.of(step));
    }

    @ParameterizedTest
    @CsvSource({"MARIADB,false", "MARIADB,true", "H2,false", "H2,true"})
    void oneKillWithATransactionAtEveryStepLeavesNoHalfTransaction(Kind kind, boolean last) {
        createDatabases(kind);
        if (kind == Kind.H2) neverWriteInTheBackground();
        List<String> steps = last ? STEPS_WITH_LAST_RESOURCE : STEPS;
        killAt(last, steps);
        int inDoubt = ordersDb.prepared();
        AtomicInteger calls = new AtomicInteger();
        ordersTap.listener = event -> {
            if (event.matches("before (commit|rollback)")) calls.incrementAndGet();
        };
        recoverAndCheck(last, steps);

        assertThat(calls).as("each call finishes a branch").hasValueLessThanOrEqualTo(inDoubt);
    }

    @Test
    void aNewProcessResolvesEveryStepAtOnce() {
        createDatabases(Kind.POSTGRES);
        killAt(false, STEPS);
        assertThat(ordersDb.prepared() + ledgerDb.prepared()).isEqualTo(8);

        long start = System.nanoTime();
        try (JavaProcess restarted = startNode(false, List.of())) {
            eventually().pollInterval(Duration.ofMillis(100)).until(() -> !restarted.isAlive() || nothingPrepared());
            report("a new JVM", start);
            check(false, STEPS);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {CrashingNode.COMMITTED_ALONE, "before commit 2"})
    void anH2CommitWithoutPrepareOutlastsTheProcess(String step) {
        createDatabases(Kind.H2);
        neverWriteInTheBackground();
        killAt(true, List.of(step));

        assertThat((step.equals(CrashingNode.COMMITTED_ALONE) ? ordersDb : ledgerDb).ids())
                .containsExactly(0);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void recoveryWaitsForALastResourceCommitThatIsStillInFlight(boolean succeeds) throws Exception {
        createDatabases(Kind.POSTGRES);
        ledgerDb.run(
                "create table gate (id int)",
                "create function stall() returns trigger language plpgsql as $$ begin perform from gate; "
                        + (succeeds ? "return null" : "raise 'refused'") + "; end $$",
                "create constraint trigger stall after insert on t initially deferred"
                        + " for each row execute function stall()");
        try (Connection gate = ledgerDb.plain().getConnection()) {
            gate.setAutoCommit(false);
            run(gate, "lock table gate");
            service.close();
            try (JavaProcess node = startNode(true, List.of("after commit 1"))) {
                eventually().until(() -> !node.isAlive() || isBlocked("COMMIT"));
            }

            restartService(builder -> builder.recoveryInterval(Duration.ofMillis(200)));
            connect(true, builder -> builder);
            eventually().until(() -> isBlocked("insert%maynard_commit_marker%") || nothingPrepared());
            assertThat(ordersDb.prepared())
                    .as("branches waiting for the commit")
                    .isEqualTo(1);
        }

        eventually().until(this::nothingPrepared);
        assertThat(ordersDb.ids()).isEqualTo(succeeds ? List.of(0) : List.of()).isEqualTo(ledgerDb.ids());
    }

    private boolean isBlocked(String sql) {
        return !ledgerDb.column(
                        "select 1 from pg_stat_activity where wait_event_type = 'Lock' and query like '" + sql + "'")
                .isEmpty();
    }

    private void neverWriteInTheBackground() {
        ordersDb = new TestDatabase(ordersDb.url() + ";WRITE_DELAY=600000");
        ledgerDb = new TestDatabase(ledgerDb.url() + ";WRITE_DELAY=600000");
    }

    private JavaProcess startNode(boolean last, List<String> steps) {
        return CrashingNode.start(directory.resolve("log"), ordersDb, ledgerDb, last, steps);
    }

    private void killAt(boolean last, List<String> steps) {
        service.close();
        try (JavaProcess node = startNode(last, steps)) {
            for (int i = 0; i < steps.size(); i++) node.awaitLine("stopped ");
            node.kill();
        }
    }

    private void recoverAndCheck(boolean last, List<String> steps) {
        long start = System.nanoTime();
        restartService(builder -> builder);
        connect(last, builder -> builder);
        eventually().until(this::nothingPrepared);
        report(steps.size() == 1 ? steps.get(0) : "every step", start);
        check(last, steps);
    }

    private boolean nothingPrepared() {
        return ordersDb.prepared() + ledgerDb.prepared() == 0;
    }

    private void check(boolean last, List<String> steps) {
        List<Integer> decided = IntStream.range(0, steps.size())
                .filter(id -> steps.get(id).contains("commit"))
                .filter(id -> !(last && steps.get(id).equals("before commit 1")))
                .boxed()
                .toList();
        List<Integer> stored = ordersDb.ids();
        // Between H2's commit and the checkpoint that follows it, nobody has been told, and either outcome is right.
        int open = last && ledgerDb.url().startsWith("jdbc:h2") ? steps.indexOf("after commit 1") : -1;
        assertThat(ledgerDb.ids()).isEqualTo(stored);
        assertThat(stored.stream().filter(id -> id != open))
                .isEqualTo(decided.stream().filter(id -> id != open).toList());
    }

    private void report(String what, long startNanos) {
        System.out.printf(
                "Restart to resolved, %s, %s: %d ms%n",
                ordersDb.url().split(":", -1)[1], what, (System.nanoTime() - startNanos) / 1_000_000);
    }
}
