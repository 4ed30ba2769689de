package dev.maynard.adapters.jdbc;

import static dev.maynard.adapters.jdbc.DatabaseTest.eventually;
import static dev.maynard.adapters.jdbc.Fleet.LONG_LEASE;
import static dev.maynard.adapters.jdbc.Fleet.SHORT_LEASE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.maynard.adapters.jdbc.NodeProcess.Status;
import dev.maynard.dtm.operations.HostingReport.Cause;
import dev.maynard.dtm.operations.HostingReport.Takeover;
import dev.maynard.dtm.operations.TransactionReport;
import dev.maynard.dtm.operations.TransactionReport.Decision;
import dev.maynard.dtm.operations.TransactionReport.State;
import dev.maynard.testkit.server.DatabaseServer;
import dev.maynard.testkit.server.MariaDbServer;
import dev.maynard.testkit.server.PostgresServer;
import java.sql.Connection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.opentest4j.TestAbortedException;

/**
 * Nodes on a shared store get SIGKILL, SIGSTOP and SIGCONT. The scenarios mostly wait, so they run side by side, in the
 * processes that the first test has warmed.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class LostNodeTest {
    private static final String PREPARED = "after prepare 2";
    private static final String DECIDED = "before commit 1";
    private static final String HALF_COMMITTED = "after commit 1";
    private static final String COMMITTED = "committed";
    private static final String ROLLED_BACK = "RollbackException";

    private final Queue<NodeProcess> spares = new ConcurrentLinkedQueue<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<DynamicTest> running = new ArrayList<>();

    private interface Scenario {
        void play(Fleet fleet) throws Exception;
    }

    @AfterAll
    void stop() {
        threads.shutdownNow();
        spares.forEach(node -> node.process.kill());
    }

    @Order(1)
    @ParameterizedTest
    @EnumSource(names = {"POSTGRES", "MARIADB"})
    void sixteenNodesStartAtOnceOnAnEmptySchema(Kind kind) throws Exception {
        while (spares.size() < 16) spares.add(new NodeProcess());
        Node.Places places = Fleet.places(kind);
        spares.forEach(node -> node.order("load-driver", places.store().url()));
        spares.forEach(node -> node.process.awaitLine("loaded"));

        try (Connection gate = places.store().plain().getConnection()) {
            // PostgreSQL holds all who make a table of this name until the gate closes, so the race is sure to have
            // losers.
            gate.setAutoCommit(false);
            if (kind == Kind.POSTGRES) Sql.run(gate, "create table maynard_store_member ()");
            spares.forEach(node -> node.start("node", LONG_LEASE, places));
            String waiting = "select pid from pg_locks where locktype = 'transactionid' and not granted";
            if (kind == Kind.POSTGRES) {
                Fleet.await(
                        "two nodes race", () -> places.store().column(waiting).size() > 1);
            }
        }

        assertThat(spares.stream().map(node -> node.status().log())).hasSize(16).doesNotHaveDuplicates();
        assertThat(places.store().column("select version from maynard_store_format"))
                .containsExactly("1");
        assertThat(places.store().column("select id from maynard_store_log")).hasSize(16);
        eventually().until(() -> spares.element().status().nodes() == 16);
        spares.forEach(node -> node.order("stop"));
    }

    @Order(2)
    @TestFactory
    Stream<DynamicTest> lostNodes() {
        for (Kind kind : List.of(Kind.POSTGRES, Kind.MARIADB)) {
            play(kind, "a survivor finishes what a killed node began", this::killedForGood);
            play(kind, "a node that returns with the same name and no disk undoes nothing", this::returnsEmpty);
            play(kind, "a woken node raises no false alarm, and goes on with a new log", this::frozenAndWoken);
            play(kind, "an append that lands before the fence commits", fleet -> frozenInAnAppend(fleet, true));
            play(kind, "an append that lands after the fence is refused", fleet -> frozenInAnAppend(fleet, false));
            play(kind, "a branch prepared after its log was drained is rolled back", this::preparesLate);
            play(kind, "a survivor finishes both logs of a killed host", this::hostIsKilled);
            play(kind, "an outage of the store stops only two-phase commits", this::storeIsDown);
        }
        play(Kind.MARIADB, "a host keeps the record while a frozen node holds the branch", this::frozenOnMariaDb);
        return running.stream();
    }

    private void play(Kind kind, String name, Scenario scenario) {
        Future<?> result = threads.submit(() -> {
            try (Fleet fleet = new Fleet(kind, this::spare)) {
                try {
                    scenario.play(fleet);
                } catch (TestAbortedException e) {
                    throw e;
                } catch (Exception | AssertionError e) {
                    throw new AssertionError(kind + ": " + name + ": " + e + fleet.transcript(), e);
                }
            }
            return null;
        });
        running.add(dynamicTest(kind + ": " + name, () -> {
            try {
                result.get();
            } catch (ExecutionException e) {
                throw e.getCause();
            }
        }));
    }

    private NodeProcess spare() {
        NodeProcess warm = spares.poll();
        return warm == null ? new NodeProcess() : warm;
    }

    /** Leaves row 1 undecided, and rows 2 and 3 decided. Returns the node's log. */
    private static String runToEachStep(NodeProcess node, Fleet fleet) throws Exception {
        String log = node.status().log();
        node.runTo(PREPARED, 1);
        node.runTo(DECIDED, 2);
        node.runTo(HALF_COMMITTED, 3);
        assertThat(fleet.prepared(log)).isEqualTo(5);
        return log;
    }

    private void killedForGood(Fleet fleet) throws Exception {
        Node survivor = fleet.survivor();
        NodeProcess node = fleet.launch("doomed", LONG_LEASE);
        String log = runToEachStep(node, fleet);

        node.process.kill();

        fleet.awaitNoBranchOf(log);
        fleet.assertBothHold(2, 3);
        fleet.awaitTombstone(log);
        assertThat(survivor.hosting().recent())
                .extracting(Takeover::log, Takeover::node, Takeover::cause)
                .containsExactly(tuple(log, "doomed", Cause.CONNECTION_ENDED));
        assertThat(survivor.report().inDoubt() + survivor.report().heuristic()).isZero();
    }

    private void returnsEmpty(Fleet fleet) throws Exception {
        NodeProcess first = fleet.launch("pod", LONG_LEASE);
        String log = runToEachStep(first, fleet);
        first.process.kill();

        Node second = fleet.survivor("pod", LONG_LEASE);

        assertThat(second.commit(4, 2)).isEqualTo(COMMITTED);
        fleet.awaitTombstone(log);
        assertThat(fleet.prepared(log)).isZero();
        fleet.assertBothHold(2, 3, 4);
        assertThat(second.report().log().id()).isNotEqualTo(log);
    }

    private void frozenAndWoken(Fleet fleet) throws Exception {
        NodeProcess node = fleet.launch("sleeper", SHORT_LEASE);
        String log = runToEachStep(node, fleet);

        node.process.freeze();
        Node host = fleet.survivor();
        fleet.awaitFenced(log);
        if (fleet.kind == Kind.POSTGRES) {
            fleet.awaitTombstone(log);
            assertThat(fleet.prepared(log)).isZero();
            fleet.assertBothHold(2, 3);
        }
        node.order("resume");
        node.process.wake();

        assertThat(List.of(node.outcome(1), node.outcome(2), node.outcome(3)))
                .containsExactly(ROLLED_BACK, COMMITTED, COMMITTED);
        assertGoesOn(fleet, node, log, host);
        fleet.assertBothHold(2, 3, 9);
        assertThat(host.hosting().recent().get(0).cause()).isEqualTo(Cause.LEASE_LAPSED);
    }

    /** The woken node commits row 9 with a new log, and nobody is left with anything to report. */
    private static void assertGoesOn(Fleet fleet, NodeProcess woken, String oldLog, Node host) {
        eventually().until(woken::status, status -> !status.log().equals(oldLog));
        assertThat(woken.commit(9, 2)).isEqualTo(COMMITTED);
        fleet.awaitNoBranchOf(oldLog);
        fleet.awaitTombstone(oldLog);
        Status status = eventually().until(woken::status, now -> now.inDoubt() == 0);
        assertThat(status.fenced()).isEqualTo(1);
        assertThat(status.heuristic() + host.report().heuristic())
                .as("heuristic outcomes")
                .isZero();
        assertThat(woken.process.lines()).noneMatch(line -> line.contains("not atomic"));
    }

    /** A lock on the record table holds the node's statement inside the server while the node is frozen. */
    private void frozenInAnAppend(Fleet fleet, boolean landsFirst) throws Exception {
        boolean postgres = fleet.kind == Kind.POSTGRES;
        NodeProcess node = fleet.launch("sleeper", SHORT_LEASE);
        String log = node.status().log();
        // A statement's first use takes a round trip of its own, which a frozen node would never follow up.
        assertThat(node.commit(1, 2)).isEqualTo(COMMITTED);
        Fleet.await("only the opening record is left", () -> fleet.count("maynard_store_record") == 1);
        String waiting = postgres
                ? "pg_locks where not granted and relation = 'maynard_store_record'::regclass"
                : "information_schema.processlist where db = database() and info like 'insert into maynard_store_record%'";
        Node host = fleet.survivor();

        try (Connection gate = fleet.store().plain().getConnection()) {
            gate.setAutoCommit(false);
            Sql.run(
                    gate,
                    postgres
                            ? "lock table maynard_store_record in share mode"
                            : "lock tables maynard_store_record read");
            node.begin(2, 2);
            Fleet.await("the append waits", () -> fleet.count(waiting) == 1);
            node.process.freeze();
            if (landsFirst) {
                Sql.run(gate, postgres ? "rollback" : "unlock tables");
                Fleet.await("the append has landed", () -> fleet.decisionsIn(log) == 1);
            }
            fleet.awaitFenced(log);
        }
        if (postgres) fleet.awaitNoBranchOf(log);
        node.process.wake();

        // If its wait for the store's answer ran out as it slept, the node cannot know, and says so.
        assertThat(node.outcome(2)).isIn(landsFirst ? COMMITTED : ROLLED_BACK, "SystemException");
        assertGoesOn(fleet, node, log, host);
        if (landsFirst) fleet.assertBothHold(1, 2, 9);
        else fleet.assertBothHold(1, 9);
    }

    private void preparesLate(Fleet fleet) throws Exception {
        NodeProcess node = fleet.launch("sleeper", SHORT_LEASE);
        String log = node.status().log();
        node.runTo("before prepare 1," + PREPARED, 1);
        node.process.freeze();
        Node host = fleet.survivor();
        fleet.awaitTombstone(log);
        assertThat(fleet.prepared(log)).isZero();

        node.order("resume");
        node.process.wake();
        node.awaitLine("row 1 paused " + PREPARED);
        node.process.kill(); // Or it would roll the branches back itself.

        fleet.awaitNoBranchOf(log);
        fleet.assertBothHold();
        eventually().until(() -> host.report().recoveredRollbacks() > 0);
    }

    private void hostIsKilled(Fleet fleet) throws Exception {
        NodeProcess first = fleet.launch("first", LONG_LEASE);
        NodeProcess host = fleet.launch("host", LONG_LEASE);
        String firstLog = runToEachStep(first, fleet);
        String hostLog = host.status().log();
        host.order("stall-recovery");
        host.runTo(PREPARED, 4);
        host.runTo(DECIDED, 5);
        first.process.kill();
        host.awaitLine("recovery paused");
        Node survivor = fleet.survivor();

        host.process.kill();

        fleet.awaitNoBranchOf(firstLog);
        fleet.awaitNoBranchOf(hostLog);
        fleet.assertBothHold(2, 3, 5);
        assertThat(survivor.hosting().recent()).extracting(Takeover::log).contains(firstLog, hostLog);
    }

    private void frozenOnMariaDb(Fleet fleet) throws Exception {
        NodeProcess node = fleet.launch("sleeper", SHORT_LEASE);
        String log = node.status().log();
        node.runTo(DECIDED, 1);

        node.process.freeze();
        Node host = fleet.survivor();

        eventually().until(() -> host.report().inDoubt() == 1);
        assertThat(host.operations().recover(Duration.ofSeconds(2))).isFalse();
        assertThat(host.operations().transactions())
                .filteredOn(transaction -> transaction.id().startsWith(log))
                .extracting(TransactionReport::state, TransactionReport::decision)
                .containsExactly(tuple(State.IN_DOUBT, Decision.COMMIT));
        assertThat(fleet.decisionsIn(log)).isEqualTo(1);
        assertThat(fleet.prepared(log)).isEqualTo(2);

        node.process.kill();

        fleet.awaitTombstone(log);
        fleet.assertBothHold(1);
    }

    private void storeIsDown(Fleet fleet) throws Exception {
        try (DatabaseServer server = fleet.kind == Kind.POSTGRES ? PostgresServer.start() : MariaDbServer.start()) {
            fleet.useStore(server.createDatabase("store"));
            NodeProcess node = fleet.launch("node", LONG_LEASE);
            Node other = fleet.survivor("other", SHORT_LEASE);
            String log = node.status().log();
            assertThat(node.commit(1, 2)).isEqualTo(COMMITTED);
            eventually().until(() -> other.hosting().nodes() == 2);

            server.stop();
            long stopped = System.nanoTime();
            eventually().until(() -> node.status().nodes() + other.hosting().nodes() == 0);

            assertThat(node.commit(2, 1)).isEqualTo(COMMITTED);
            // The store stays down until this has ended, so a commit that waited for it would fail the test.
            assertThat(node.commit(3, 2)).isEqualTo(ROLLED_BACK);
            assertThat(fleet.prepared(log)).isZero();
            eventually().until(() -> System.nanoTime() - stopped > SHORT_LEASE.toNanos());
            // One node finds its way back later than a dead one's log would be taken.
            node.process.freeze();
            server.restart();
            eventually().until(() -> other.hosting().nodes() > 0);
            Thread.sleep(2500);
            node.process.wake();

            eventually().until(() -> node.status().nodes() + other.hosting().nodes() == 4);
            int[] row = {10};
            eventually().until(() -> node.commit(++row[0], 2), COMMITTED::equals);
            assertThat(fleet.orders()).containsExactly(1, 2, row[0]);
            assertThat(fleet.ledger()).containsExactly(1, row[0]);
            assertThat(node.status()).isEqualTo(new Status(log, 2, 0, 0, 0, 0));
            assertThat(other.hosting().takeovers() + other.hosting().fenced()).isZero();
        }
    }
}
