package dev.maynard.dtm;

import static dev.maynard.testkit.scripted.ScriptedResource.Call.COMMIT;
import static dev.maynard.testkit.scripted.ScriptedResource.Call.PREPARE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.dtm.outcome.OutcomeUnknownException;
import dev.maynard.testkit.scripted.ScriptedResource.Fate;
import jakarta.transaction.RollbackException;
import jakarta.transaction.SystemException;
import java.time.Duration;
import javax.transaction.xa.XAException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LastResourceTest extends Stage {
    private final MarkedDatabase legacy = new MarkedDatabase("legacy", story);
    private NamedResource ledger;

    @BeforeEach
    void register() {
        ledger = registered("ledger");
        engine.register(legacy);
        runBackground();
    }

    @Test
    void itsCommitIsTheCommitPointAndItsMarkerIsCleanedUp() throws Exception {
        commit(legacy.branch(), ledger.branch());
        story.clear();
        commit(legacy.branch(), ledger.branch());

        assertThat(story())
                .containsExactly("ledger prepare: yes", "legacy marker", "legacy commit in one phase", "ledger commit");
        assertThat(legacy.markers).hasSize(2);
        elapse(Duration.ofSeconds(5));
        assertThat(legacy.markers).isEmpty();
    }

    @Test
    void besideOnlyReadersItNeedsNoMarker() throws Exception {
        commit(legacy.branch(), resource("rates").votingReadOnly());

        assertThat(story()).containsExactly("rates prepare: read-only", "legacy commit in one phase");
    }

    @Test
    void itsRefusalRollsBackTheOthers() {
        legacy.server.failing(COMMIT, XAException.XA_RBINTEGRITY);

        assertThatThrownBy(() -> commit(legacy.branch(), ledger.branch())).isInstanceOf(RollbackException.class);
        assertThat(ledger.server.fates()).containsExactly(Fate.ROLLED_BACK);
    }

    @Test
    void aSecondOneIsRefusedByName() {
        assertThatThrownBy(() -> begin(legacy.branch(), new MarkedDatabase("archive", story).branch()))
                .isInstanceOf(SystemException.class)
                .hasMessageContainingAll("'archive'", "'legacy'");
        assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void afterACrashRecoveryWaitsForACommitInFlightAndFollowsIt(boolean lands) throws Exception {
        legacy.losesCommit = true;
        assertThatThrownBy(() -> commit(legacy.branch(), ledger.branch())).isInstanceOf(OutcomeUnknownException.class);

        restartWith(ledger, legacy);
        elapse(Duration.ofMinutes(1));
        assertThat(ledger.server.fates()).containsExactly(Fate.PREPARED);
        legacy.land(lands);
        elapse(Duration.ofSeconds(10));

        assertThat(ledger.server.fates()).containsExactly(lands ? Fate.COMMITTED : Fate.ROLLED_BACK);
        assertThat(legacy.markers).isEmpty();
    }

    @Test
    void nothingIsPresumedAbortedUntilTheLastResourceIsRegistered() throws Exception {
        legacy.server.once(COMMIT, xid -> ledger.server.setDown(true));
        commit(legacy.branch(), ledger.branch());
        elapse(Duration.ofMinutes(1));
        ledger.server.setDown(false);

        restartWith(ledger);
        elapse(Duration.ofMinutes(1));
        assertThat(onlyTransaction().detail()).contains("marker in last resource 'legacy'");
        engine.register(legacy);
        runBackground();

        assertThat(ledger.server.fates()).containsExactly(Fate.COMMITTED);
    }

    @Test
    void aCopyOfADatabaseThatListsTheSameBranchCannotUseUpTheMarker() throws Exception {
        NamedResource copy = new NamedResource(resource("ledger"));
        copy.identity = "server-2";
        ledger.server.once(PREPARE, xid -> copy.server.set(xid, Fate.PREPARED));
        legacy.server.once(COMMIT, xid -> ledger.server.setDown(true));
        commit(legacy.branch(), ledger.branch());
        ledger.server.setDown(false);

        restartWith(copy, legacy);
        elapse(Duration.ofMinutes(1));
        restartWith(ledger, legacy);

        assertThat(ledger.server.fates()).containsExactly(Fate.COMMITTED);
    }

    @Test
    void aNodeThatHasLostItsLogCommitsNoMarker() throws Exception {
        commit(legacy.branch(), ledger.branch());
        ledger.server.once(PREPARE, xid -> store.current.close());

        assertThatThrownBy(() -> commit(legacy.branch(), ledger.branch())).isInstanceOf(RollbackException.class);
        assertThat(legacy.server.fates()).containsExactly(Fate.COMMITTED, Fate.ROLLED_BACK);
    }

    @Test
    void onceItIsOutOfUseLaterOrphansDoNotWaitForIt() throws Exception {
        commit(legacy.branch(), ledger.branch());
        restartWith(ledger);
        orphan(registered("orders"), ledger);

        restartWith(ledger);

        assertThat(story()).containsExactly("ledger rollback");
    }
}
