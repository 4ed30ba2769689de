package dev.maynard.dtm;

import static dev.maynard.testkit.scripted.ScriptedResource.Call.COMMIT;
import static dev.maynard.testkit.scripted.ScriptedResource.Call.PREPARE;
import static dev.maynard.testkit.scripted.ScriptedResource.Call.RECOVER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.maynard.dtm.operations.BranchReport;
import dev.maynard.dtm.operations.ResourceReport;
import dev.maynard.dtm.operations.TransactionReport.State;
import dev.maynard.testkit.scripted.ScriptedResource;
import dev.maynard.testkit.scripted.ScriptedResource.Fate;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.transaction.xa.XAException;
import javax.transaction.xa.Xid;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecoveryTest extends Stage {
    private NamedResource orders;
    private NamedResource ledger;

    @BeforeEach
    void register() {
        orders = registered("orders");
        ledger = registered("ledger");
    }

    @ParameterizedTest
    @ValueSource(
            ints = {XAException.XAER_RMFAIL, XAException.XA_RETRY, XAException.XAER_RMERR, XAException.XAER_NOTA, 0})
    void aFailedSecondPhaseIsRetriedAtOnceAndTheCallerIsToldOfSuccess(int code) throws Exception {
        elapse(Duration.ofMinutes(1));
        ledger.server.failing(COMMIT, code);

        commit(orders.branch(), ledger.branch());
        assertThat(ledger.releases).containsExactly(false);
        runBackground();

        assertThat(story()).endsWith("ledger commit: fails", "ledger commit", "log lazy: done");
        assertThat(recordsInLog()).isZero();
    }

    @Test
    void aPlainResourceIsRetriedOnTheObjectThatWasEnlisted() throws Exception {
        ScriptedResource plain =
                resource("plain").failing(COMMIT, XAException.XAER_RMFAIL).failing(COMMIT, XAException.XAER_RMFAIL);

        commit(orders.branch(), plain);
        elapse(Duration.ofMillis(100));

        assertThat(plain.fates()).containsExactly(Fate.COMMITTED);
        assertThat(recordsInLog()).isZero();
    }

    @Test
    void aPlainResourcesConfirmationIsNotLostWhileAnotherBranchWaits() throws Exception {
        ScriptedResource plain = resource("plain").once(COMMIT, xid -> ledger.server.setDown(true));
        commit(plain, ledger.branch());
        ledger.server.setDown(false);

        restartWith(ledger);

        assertThat(operations.transactions()).isEmpty();
    }

    @Test
    void aPlainReadOnlyVoterThatStaysPreparedIsNotStrandedByALostAnswer() throws Exception {
        ScriptedResource plain = resource("plain").votingReadOnly();
        plain.once(PREPARE, xid -> orders.server.set(xid, Fate.PREPARED));
        orders.server.once(COMMIT, xid -> {
            orders.server.set(xid, Fate.COMMITTED);
            throw new XAException(XAException.XAER_RMFAIL);
        });
        commit(plain, resource("other").once(COMMIT, xid -> ledger.server.setDown(true)), ledger.branch());
        runBackground();
        ledger.server.setDown(false);

        restartWith(orders, ledger);
        elapse(Duration.ofSeconds(1));

        assertThat(operations.transactions()).isEmpty();
    }

    @Test
    void aCommitWhoseAnswerWasLostIsNoHeuristic() throws Exception {
        ledger.server.once(COMMIT, xid -> {
            ledger.server.set(xid, Fate.COMMITTED);
            throw new XAException(XAException.XAER_RMFAIL);
        });

        commit(orders.branch(), ledger.branch());
        runBackground();

        assertThat(operations.transactions()).isEmpty();
        assertThat(recordsInLog()).isZero();
    }

    @Test
    void aResourceThatWasDownForAnHourIsFinishedWithinASecondOfItsReturn() throws Exception {
        strand(orders, ledger);
        elapse(Duration.ofHours(1));
        assertThat(onlyTransaction().detail()).isEqualTo("Waiting to commit on resource 'ledger'.");
        assertThat(operations.service().oldestInDoubt()).isEqualTo(Duration.ofHours(1));
        assertThat(operations.resources())
                .extracting(ResourceReport::name, ResourceReport::inDoubt, ResourceReport::problem)
                .containsExactly(tuple("ledger", 1, "XAER_RMFAIL"), tuple("orders", 0, null));

        ledger.server.setDown(false);
        elapse(Duration.ofSeconds(1));

        assertThat(ledger.server.fates()).containsExactly(Fate.COMMITTED);
        assertThat(operations.resources()).allMatch(resource -> resource.problem() == null);
    }

    @Test
    void aRestartCommitsWhatWasDecidedAsSoonAsTheResourceIsRegistered() throws Exception {
        strand(orders, ledger);
        ledger.server.setDown(false);

        restartWith(orders, ledger);

        assertThat(story()).containsExactly("ledger commit", "log lazy: done");
        assertThat(operations.service().recoveredCommits()).isEqualTo(1);
    }

    @Test
    void aRestartRollsBackWhatWasNotDecided() throws Exception {
        orphan(orders, ledger);

        restartWith(orders, ledger);

        assertThat(story()).containsExactly("orders rollback", "ledger rollback");
        assertThat(operations.transactions()).isEmpty();
    }

    @Test
    void aPrepareThatLandsAfterTheFirstScanIsStillRolledBack() throws Exception {
        List<Xid> late = new ArrayList<>();
        ledger.server.once(PREPARE, late::add);
        orphan(orders, ledger);
        ledger.server.set(late.get(0), Fate.WORKING);
        restartWith(orders, ledger);

        ledger.server.set(late.get(0), Fate.PREPARED);
        elapse(Duration.ofMillis(100));

        assertThat(ledger.server.fates()).containsExactly(Fate.ROLLED_BACK);
    }

    @Test
    void theRecordWaitsForAResourceThatIsNotRegistered() throws Exception {
        strand(orders, ledger);
        ledger.server.setDown(false);

        restartWith(orders);
        elapse(Duration.ofMinutes(1));
        assertThat(operations.resources()).contains(new ResourceReport("ledger", false, null, 1, null));
        restartWith(ledger, orders);

        assertThat(ledger.server.fates()).containsExactly(Fate.COMMITTED);
    }

    @Test
    void anotherServerUnderTheSameNameProvesNothing() throws Exception {
        strand(orders, ledger);
        ledger.server.setDown(false);
        NamedResource impostor = new NamedResource(resource("ledger"));
        impostor.identity = "server-2";

        restartWith(orders, impostor);
        elapse(Duration.ofMinutes(1));
        assertThat(onlyTransaction().branches().get(1).lastError()).contains("'server-1'", "'server-2'");
        restartWith(orders, ledger);

        assertThat(ledger.server.fates()).containsExactly(Fate.COMMITTED);
    }

    @Test
    void aBranchThatSaysNotaWhileItIsListedKeepsItsRecord() throws Exception {
        ledger.server.always(COMMIT, xid -> {
            throw new XAException(XAException.XAER_NOTA);
        });

        commit(orders.branch(), ledger.branch());
        elapse(Duration.ofMinutes(1));
        ledger.server.always(COMMIT, xid -> {});
        restartWith(orders, ledger);

        assertThat(ledger.server.fates()).containsExactly(Fate.COMMITTED);
    }

    @Test
    void scansLeaveALiveTransactionAloneBeforeItsDecisionAndBetweenItsCommits() throws Exception {
        store.beforeForce = () -> elapse(Duration.ofSeconds(20));
        ledger.server.once(COMMIT, xid -> elapse(Duration.ofSeconds(20)));

        commit(orders.branch(), ledger.branch());

        assertThat(story())
                .containsExactly(
                        "orders prepare: yes",
                        "ledger prepare: yes",
                        "log force: commit",
                        "orders commit",
                        "ledger commit",
                        "log lazy: done");
    }

    @Test
    void aTransactionThatFinishesDuringAScanIsNoOrphan() throws Exception {
        List<Xid> stale = new ArrayList<>();
        ledger.server.once(COMMIT, stale::add);
        commit(orders.branch(), ledger.branch());
        story.clear();

        ledger.server.once(RECOVER, none -> ledger.server.set(stale.get(0), Fate.PREPARED));
        ledger.server.once(RECOVER, none -> ledger.server.set(stale.get(0), Fate.COMMITTED));
        elapse(Duration.ofMillis(25));

        assertThat(story()).isEmpty();
    }

    @Test
    void messagesWaitForTheDatabaseInRecoveryToo() throws Exception {
        NamedResource broker = registered("broker");
        broker.messages = true;
        ledger.server.once(COMMIT, xid -> {
            ledger.server.setDown(true);
            throw new XAException(XAException.XAER_RMFAIL);
        });
        commit(broker.branch(), ledger.branch());
        restartWith(broker, ledger);
        elapse(Duration.ofMinutes(1));
        assertThat(broker.server.fates()).containsExactly(Fate.PREPARED);

        ledger.server.setDown(false);
        elapse(Duration.ofSeconds(1));

        assertThat(story()).containsExactly("ledger commit", "broker commit", "log lazy: done");
    }

    @Test
    void anotherLogsBranchesAreReportedAndNeverTouched(@TempDir Path otherLog) throws Exception {
        orphan(orders, ledger);

        directory = otherLog;
        restartWith(orders, ledger);
        assertThat(operations.transactions()).isEmpty();
        elapse(Duration.ofMinutes(2));

        assertThat(story()).isEmpty();
        assertThat(onlyTransaction().state()).isEqualTo(State.FOREIGN);
        assertThat(onlyTransaction().branches())
                .extracting(BranchReport::resource)
                .containsExactly("ledger", "orders");
    }

    @Test
    void twoCopiesOfOneLogLeaveEachOthersBranchesAlone(@TempDir Path copy) throws Exception {
        crash();
        Files.createDirectory(copy.resolve("transactions.log"));
        try (Stream<Path> files = Files.list(directory.resolve("transactions.log"))) {
            for (Path file : files.toList()) Files.copy(file, copy.resolve(directory.relativize(file)));
        }
        restartWith(orders, ledger);
        strand(orders, ledger);
        ledger.server.setDown(false);

        directory = copy;
        restartWith(orders, ledger);
        elapse(Duration.ofMinutes(1));

        assertThat(ledger.server.fates()).containsExactly(Fate.PREPARED);
        assertThat(onlyTransaction().state()).isEqualTo(State.FOREIGN);
    }

    @Test
    void aNameCanBeRegisteredOnlyOnceAtATime() {
        assertThatThrownBy(() -> registered("orders")).hasMessageContaining("'orders' is registered already");
        assertThatThrownBy(() -> registered("two\nlines")).hasMessageContaining("character 4");
        assertThatThrownBy(() -> registered("x".repeat(256))).hasMessageContaining("255");
    }
}
