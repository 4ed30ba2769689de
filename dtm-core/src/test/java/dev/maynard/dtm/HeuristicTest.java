package dev.maynard.dtm;

import static dev.maynard.testkit.scripted.ScriptedResource.Call.COMMIT;
import static dev.maynard.testkit.scripted.ScriptedResource.Call.PREPARE;
import static dev.maynard.testkit.scripted.ScriptedResource.Call.ROLLBACK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.dtm.RecordingStore.Fault;
import dev.maynard.dtm.operations.AuditRecord;
import dev.maynard.dtm.operations.BranchReport;
import dev.maynard.dtm.operations.TransactionReport.Decision;
import dev.maynard.dtm.operations.TransactionReport.State;
import dev.maynard.testkit.scripted.ScriptedResource;
import dev.maynard.testkit.scripted.ScriptedResource.Fate;
import jakarta.transaction.HeuristicMixedException;
import jakarta.transaction.HeuristicRollbackException;
import java.time.Duration;
import javax.transaction.xa.XAException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class HeuristicTest extends Stage {
    private NamedResource orders;
    private NamedResource ledger;

    @BeforeEach
    void register() {
        orders = registered("orders");
        ledger = registered("ledger");
    }

    @Test
    void aHeuristicReachesTheCallerSurvivesRestartsAndStaysUntilForgotten() throws Exception {
        ledger.server.failing(COMMIT, XAException.XA_HEURRB);

        assertThatThrownBy(() -> commit(orders.branch(), ledger.branch()))
                .isInstanceOf(HeuristicMixedException.class)
                .hasMessageContaining("Resource 'ledger' rolled back on its own");
        assertThat(story()).endsWith("ledger commit: fails", "log force: heuristic", "ledger forget");

        restartWith(orders, ledger);
        elapse(Duration.ofHours(1));
        assertThat(onlyTransaction().state()).isEqualTo(State.HEURISTIC);
        assertThat(onlyTransaction().branches())
                .extracting(BranchReport::state)
                .containsExactly(BranchReport.State.FINISHED, BranchReport.State.HEURISTIC_ROLLBACK);

        operations.forget(onlyTransaction().id(), "ops", "mended by hand");
        restartWith(orders, ledger);
        assertThat(operations.transactions()).isEmpty();
        assertThat(operations.auditTrail()).extracting(AuditRecord::reason).containsExactly("mended by hand");
    }

    @Test
    void allBranchesRollingBackIsAHeuristicRollback() {
        orders.server.failing(COMMIT, XAException.XA_HEURRB);
        ledger.server.failing(COMMIT, XAException.XA_HEURRB);

        assertThatThrownBy(() -> commit(orders.branch(), resource("rates").votingReadOnly(), ledger.branch()))
                .isInstanceOf(HeuristicRollbackException.class);
    }

    @Test
    void aHeuristicThatAgreesWithTheDecisionIsJustForgotten() throws Exception {
        ledger.server.failing(COMMIT, XAException.XA_HEURCOM);

        commit(orders.branch(), ledger.branch());

        assertThat(story()).contains("ledger forget");
        assertThat(recordsInLog()).isZero();
    }

    @Test
    void anAgreeingHeuristicThatIsNotForgottenYetIsNoOrphan() throws Exception {
        ledger.server.failing(COMMIT, XAException.XA_HEURCOM).failing(COMMIT, XAException.XA_HEURCOM);
        ledger.server.failing(ScriptedResource.Call.FORGET, XAException.XAER_RMFAIL);
        commit(orders.branch(), ledger.branch());

        restartWith(orders, ledger);

        assertThat(story()).containsExactly("ledger commit: fails", "ledger forget", "log lazy: done");
    }

    @Test
    void aForgottenHeuristicThatItsResourceStillListsDoesNotComeBack() throws Exception {
        ledger.server.failing(COMMIT, XAException.XA_HEURMIX);
        ledger.server.failing(ScriptedResource.Call.FORGET, XAException.XAER_RMFAIL);
        assertThatThrownBy(() -> commit(orders.branch(), ledger.branch())).isInstanceOf(HeuristicMixedException.class);
        operations.forget(onlyTransaction().id(), "ops", "mended");

        restartWith(orders, ledger);
        elapse(Duration.ofSeconds(2));

        assertThat(story()).containsExactly("ledger forget", "log lazy: done");
    }

    @Test
    void aBranchThatIsGoneAtItsFirstCommitIsNeverCountedAsSuccess() {
        ledger.server.once(COMMIT, xid -> ledger.server.set(xid, Fate.ROLLED_BACK));

        assertThatThrownBy(() -> commit(orders.branch(), ledger.branch()))
                .isInstanceOf(HeuristicMixedException.class)
                .hasMessageContaining("'ledger' may have lost its branch");
        assertThat(onlyTransaction().state()).isEqualTo(State.HEURISTIC);
    }

    @Test
    void aPlainBranchThatIsGoneWhenRecoveryMakesItsFirstCommitIsReported() {
        ScriptedResource plain = resource("plain");
        plain.once(COMMIT, xid -> plain.set(xid, Fate.ROLLED_BACK));
        store.failNextForce(Fault.UNKNOWN_BUT_WRITTEN);
        store.refusesToOpen = true;
        assertThatThrownBy(() -> commit(orders.branch(), plain)).hasMessageContaining("Outcome unknown");

        store.refusesToOpen = false;
        elapse(Duration.ofSeconds(2));

        assertThat(onlyTransaction().state()).isEqualTo(State.HEURISTIC);
    }

    @Test
    void aForgottenHeuristicOfAPlainResourceDoesNotComeBackEither() throws Exception {
        ledger.server.failing(COMMIT, XAException.XA_HEURMIX);
        ledger.server.failing(ScriptedResource.Call.FORGET, XAException.XAER_RMFAIL);
        assertThatThrownBy(() -> commit(orders.branch(), ledger.server)).isInstanceOf(HeuristicMixedException.class);
        operations.forget(onlyTransaction().id(), "ops", "mended");

        restartWith(orders, ledger);

        assertThat(story()).containsExactly("ledger forget");
    }

    @Test
    void aRefusalThatCannotBeCheckedAtOnceIsStillAHazardAfterARestart() throws Exception {
        ledger.server.once(COMMIT, xid -> {
            ledger.server.set(xid, Fate.ROLLED_BACK);
            ledger.server.setDown(true);
            throw new XAException(XAException.XAER_RMERR);
        });
        commit(orders.branch(), ledger.branch());
        ledger.server.setDown(false);

        restartWith(orders, ledger);

        assertThat(onlyTransaction().branches().get(1).state()).isEqualTo(BranchReport.State.HEURISTIC_HAZARD);
    }

    @Test
    void aBranchThatCommitsAgainstARollbackIsReported() {
        orders.server.failing(ROLLBACK, XAException.XA_HEURCOM);
        ledger.server.failing(PREPARE, XAException.XA_RBROLLBACK);

        assertThatThrownBy(() -> commit(orders.branch(), ledger.branch())).isInstanceOf(HeuristicMixedException.class);
        assertThat(onlyTransaction().decision()).isEqualTo(Decision.ROLL_BACK);
    }

    @Test
    void aHeuristicFoundAtStartUpIsKeptWhileTheNodeServes() throws Exception {
        strand(orders, ledger);
        ledger.server.setDown(false);
        ledger.server.failing(COMMIT, XAException.XA_HEURRB);

        restartWith(orders, ledger);
        assertThat(story()).containsExactly("ledger commit: fails", "log force: heuristic", "ledger forget");
        commit(orders.branch(), ledger.branch());

        assertThat(operations.service().heuristic()).isEqualTo(1);
    }

    @Test
    void theResourceKeepsItsHeuristicUntilOurRecordOfItIsDurable() throws Exception {
        ledger.server.failing(COMMIT, XAException.XA_HEURMIX);
        orders.server.once(COMMIT, xid -> store.failNextForce(Fault.NOT_WRITTEN));

        assertThatThrownBy(() -> commit(orders.branch(), ledger.branch())).isInstanceOf(HeuristicMixedException.class);
        assertThat(story()).doesNotContain("ledger forget");
        elapse(Duration.ofSeconds(1));

        assertThat(story()).containsSubsequence("log force: fails", "log force: heuristic", "ledger forget");
    }
}
