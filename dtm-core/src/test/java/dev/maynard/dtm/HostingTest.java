package dev.maynard.dtm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.dtm.Fleet.Node;
import dev.maynard.dtm.operations.HostingReport.Cause;
import dev.maynard.dtm.operations.TransactionReport;
import dev.maynard.dtm.outcome.OutcomeUnknownException;
import dev.maynard.testkit.scripted.ScriptedResource;
import dev.maynard.testkit.scripted.ScriptedResource.Call;
import dev.maynard.testkit.scripted.ScriptedResource.Fate;
import dev.maynard.testkit.scripted.Story;
import dev.maynard.testkit.server.PostgresServer;
import jakarta.transaction.RollbackException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import javax.transaction.xa.XAException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class HostingTest {
    private static final Duration SOON = Duration.ofSeconds(3);
    private static final Duration PAST_THE_LEASE = Duration.ofSeconds(12);
    private static PostgresServer server;

    private final Story story = new Story();
    private final NamedResource orders = resource("orders");
    private final NamedResource ledger = resource("ledger");
    private final Fleet fleet = new Fleet(server);

    @BeforeAll
    static void startServer() {
        server = PostgresServer.start(Map.of("fsync", "off"));
    }

    @AfterAll
    static void stopServer() {
        server.close();
    }

    @AfterEach
    void stopFleet() {
        fleet.close();
    }

    private NamedResource resource(String name) {
        NamedResource resource = new NamedResource(new ScriptedResource(name, story));
        resource.identity = name + "-server";
        return resource;
    }

    /** Leaves a commit record and two prepared branches. */
    private void strand(Node node) throws Exception {
        orders.server.failing(Call.COMMIT, XAException.XAER_RMFAIL);
        ledger.server.failing(Call.COMMIT, XAException.XAER_RMFAIL);
        node.commit(orders.branch(), ledger.branch());
    }

    private void assertBoth(Fate fate) {
        assertThat(orders.server.fates()).containsExactly(fate);
        assertThat(ledger.server.fates()).containsExactly(fate);
    }

    @Test
    void aSurvivorCommitsWhatAKilledNodeDecidedWithoutWaitingForItsLease() throws Exception {
        Node victim = fleet.start("shop", orders, ledger);
        Node survivor = fleet.start("shop", orders, ledger);
        strand(victim);

        victim.kill();
        fleet.elapse(SOON);

        assertBoth(Fate.COMMITTED);
        assertThat(survivor.causes()).containsExactly(Cause.CONNECTION_ENDED);
        assertThat(fleet.count("maynard_store_log where drained_at > 0")).isEqualTo(1);
        assertThat(fleet.count("maynard_store_member")).isEqualTo(1);
    }

    @Test
    void aFrozenNodeIsTakenOverAfterItsLeaseAndWakesToANewLog() throws Exception {
        Node victim = fleet.start("shop", orders, ledger);
        Node survivor = fleet.start("shop", orders, ledger);
        String firstLog = victim.operations.service().log().id();
        ledger.server.once(Call.PREPARE, xid -> {
            victim.frozen = true;
            fleet.elapse(Duration.ofSeconds(9));
            assertThat(survivor.causes()).isEmpty();
            fleet.elapse(SOON);
            assertThat(orders.server.fates()).containsExactly(Fate.ROLLED_BACK);
            victim.frozen = false;
        });

        assertThatThrownBy(() -> victim.commit(orders.branch(), ledger.branch()))
                .isInstanceOf(RollbackException.class);

        assertBoth(Fate.ROLLED_BACK);
        assertThat(survivor.causes()).containsExactly(Cause.LEASE_LAPSED);
        fleet.elapse(SOON);
        assertThat(victim.operations.service().log().id()).isNotEqualTo(firstLog);
        assertThat(victim.operations.hosting().orElseThrow().fenced()).isEqualTo(1);
        victim.commit(orders.branch(), ledger.branch());
        assertThat(ledger.server.fates()).endsWith(Fate.COMMITTED);
    }

    @Test
    void aNodeThatWakesToFindItsBranchesCommittedRaisesNoAlarm() throws Exception {
        Node victim = fleet.start("shop", orders, ledger);
        fleet.start("shop", orders, ledger);
        orders.server.once(Call.COMMIT, xid -> {
            victim.frozen = true;
            fleet.elapse(PAST_THE_LEASE);
            victim.frozen = false;
            throw new XAException(XAException.XAER_NOTA);
        });

        victim.commit(orders.branch(), ledger.branch());

        fleet.elapse(SOON);
        assertBoth(Fate.COMMITTED);
        assertThat(victim.operations.transactions()).isEmpty();
    }

    @Test
    void aHostThatMeetsTheWokenOwnerAtABranchRaisesNoAlarm() throws Exception {
        Node victim = fleet.start("shop", orders, ledger);
        Node host = fleet.start("shop", orders, ledger);
        strand(victim);
        ledger.server.once(Call.COMMIT, xid -> {
            ledger.server.set(xid, Fate.COMMITTED);
            throw (XAException) new XAException(XAException.XAER_RMERR).initCause(new SQLException("is busy", "55000"));
        });

        victim.frozen = true;
        fleet.elapse(PAST_THE_LEASE);

        assertBoth(Fate.COMMITTED);
        assertThat(host.operations.transactions()).isEmpty();
    }

    @Test
    void aBranchThatIsPreparedAfterItsLogWasDrainedIsRolledBack() throws Exception {
        Node victim = fleet.start("shop", orders, ledger);
        Node survivor = fleet.start("shop", orders, ledger);
        ledger.server.once(Call.PREPARE, xid -> {
            victim.kill();
            fleet.elapse(SOON);
            ledger.server.failing(Call.ROLLBACK, XAException.XAER_RMFAIL);
        });
        assertThatThrownBy(() -> victim.commit(orders.branch(), ledger.branch()))
                .isInstanceOf(Exception.class);
        assertThat(ledger.server.fates()).containsExactly(Fate.PREPARED);

        fleet.elapse(Duration.ofSeconds(6));

        assertBoth(Fate.ROLLED_BACK);
        assertThat(survivor.causes()).containsExactly(Cause.CONNECTION_ENDED, Cause.LATE_BRANCH);
    }

    @Test
    void applicationsThatEachHaveOneResourceFinishALogBetweenThemAndAStrangerKeepsOut() throws Exception {
        Node victim = fleet.start("shop", orders, ledger);
        fleet.start("shop", orders);
        fleet.start("books", ledger);
        Node stranger = fleet.start("mail", resource("letters"));
        strand(victim);

        victim.kill();
        fleet.elapse(Duration.ofSeconds(8));

        assertBoth(Fate.COMMITTED);
        assertThat(fleet.count("maynard_store_log where drained_at > 0")).isEqualTo(1);
        assertThat(stranger.causes()).isEmpty();
    }

    @Test
    void aCleanShutdownHandsOverAtOnce() throws Exception {
        Node leaver = fleet.start("shop", orders, ledger);
        Node idle = fleet.start("shop", orders, ledger);
        Node survivor = fleet.start("shop", orders, ledger);
        idle.shutDown();
        strand(leaver);

        leaver.shutDown();
        fleet.elapse(Duration.ofMillis(500));

        assertBoth(Fate.COMMITTED);
        assertThat(survivor.causes()).containsExactly(Cause.HANDED_OVER);
    }

    @Test
    void nobodyIsTakenOverBecauseTheStoreWasAwayAndOnePhaseCommitsGoOn() throws Exception {
        Node slow = fleet.start("shop", orders, ledger);
        Node quick = fleet.start("shop", orders, ledger);
        slow.link.setDown(true);
        quick.link.setDown(true);
        fleet.elapse(PAST_THE_LEASE);

        slow.commit(orders.branch());
        assertThatThrownBy(() -> slow.commit(orders.branch(), ledger.branch()))
                .isInstanceOf(RollbackException.class)
                .hasMessageContaining("Cannot reach the log store");
        assertThat(orders.server.fates()).containsExactly(Fate.COMMITTED, Fate.ROLLED_BACK);
        assertThat(slow.operations.hosting().orElseThrow().problem()).isNotNull();
        quick.link.setDown(false);
        fleet.elapse(Duration.ofSeconds(8));
        slow.link.setDown(false);
        fleet.elapse(PAST_THE_LEASE);

        assertThat(quick.causes()).isEmpty();
        slow.commit(orders.branch(), ledger.branch());
        assertThat(ledger.server.fates()).endsWith(Fate.COMMITTED);
    }

    @Test
    void aCommitRecordWhoseAnswerIsLostIsFoundAgain() throws Exception {
        Node node = fleet.start("shop", orders, ledger);
        ledger.server.once(Call.PREPARE, xid -> node.link.loseNextAnswer(() -> {}));

        node.commit(orders.branch(), ledger.branch());

        assertBoth(Fate.COMMITTED);
        assertThat(node.operations.service().log().epoch()).isEqualTo(2);
    }

    @Test
    void aLostAnswerIsNotTakenForARollbackWhenAHostHasCommittedAndForgotten() throws Exception {
        Node victim = fleet.start("shop", orders, ledger);
        fleet.start("shop", orders, ledger);
        ledger.server.once(
                Call.PREPARE,
                xid -> victim.link.loseNextAnswer(() -> {
                    victim.frozen = true;
                    fleet.elapse(PAST_THE_LEASE);
                }));

        assertThatThrownBy(() -> victim.commit(orders.branch(), ledger.branch()))
                .isInstanceOf(OutcomeUnknownException.class);

        assertBoth(Fate.COMMITTED);
        victim.frozen = false;
        fleet.elapse(SOON);
        assertThat(victim.operations.transactions()).isEmpty();
    }

    @Test
    void aDeadNodesHeuristicIsShownByEachHostUntilAnOperatorForgetsIt() throws Exception {
        Node victim = fleet.start("shop", orders, ledger);
        Node first = fleet.start("shop", orders, ledger);
        strand(victim);
        ledger.server.failing(Call.COMMIT, XAException.XA_HEURRB);
        victim.kill();
        fleet.elapse(SOON);
        Node second = fleet.start("shop", orders, ledger);
        first.kill();
        fleet.elapse(SOON);

        TransactionReport heuristic = second.operations.transactions().get(0);
        assertThat(heuristic.state()).isEqualTo(TransactionReport.State.HEURISTIC);
        second.operations.forget(heuristic.id(), "operator", "mended");
        fleet.elapse(SOON);
        assertThat(fleet.count("maynard_store_log where drained_at > 0")).isEqualTo(2);
    }

    @Test
    void aMarkerThatAHostHasDeletedIsNotTakenForARollback() throws Exception {
        MarkedDatabase legacy = new MarkedDatabase("legacy", story);
        Node victim = fleet.start("shop", orders, legacy);
        fleet.start("shop", orders, legacy);
        legacy.server.once(Call.COMMIT, xid -> {
            legacy.land(true);
            victim.frozen = true;
            fleet.elapse(PAST_THE_LEASE);
            victim.frozen = false;
            throw new XAException(XAException.XAER_RMFAIL);
        });

        assertThatThrownBy(() -> victim.commit(orders.branch(), legacy.branch()))
                .isInstanceOf(OutcomeUnknownException.class);

        assertThat(legacy.markers).isEmpty();
        assertThat(orders.server.fates()).containsExactly(Fate.COMMITTED);
    }

    @Test
    void aHostReadsTheDecisionFromALastResource() throws Exception {
        MarkedDatabase legacy = new MarkedDatabase("legacy", story);
        Node victim = fleet.start("shop", ledger, legacy);
        fleet.start("shop", ledger, legacy);
        ledger.server.failing(Call.COMMIT, XAException.XAER_RMFAIL);
        victim.commit(legacy.branch(), ledger.branch());

        victim.kill();
        fleet.elapse(PAST_THE_LEASE);

        assertThat(ledger.server.fates()).containsExactly(Fate.COMMITTED);
        assertThat(legacy.markers).isEmpty();
    }
}
