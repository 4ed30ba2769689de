package dev.maynard.dtm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.dtm.RecordingStore.Fault;
import dev.maynard.dtm.outcome.OutcomeUnknownException;
import dev.maynard.testkit.scripted.ScriptedResource;
import dev.maynard.testkit.scripted.ScriptedResource.Fate;
import jakarta.transaction.RollbackException;
import java.nio.file.Files;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LogFailureTest extends Stage {
    private final ScriptedResource orders = resource("orders");
    private final ScriptedResource ledger = resource("ledger");

    @ParameterizedTest
    @EnumSource(names = {"NOT_WRITTEN", "UNKNOWN_AND_LOST"})
    void aRecordThatIsSurelyAbsentMeansRollback(Fault fault) {
        store.failNextForce(fault);

        assertThatThrownBy(() -> commit(orders, ledger))
                .isInstanceOf(RollbackException.class)
                .hasMessageContaining("could not be logged");
        assertThat(story()).endsWith("log force: fails", "orders rollback", "ledger rollback");
    }

    @Test
    void aRecordThatLandedDespiteTheErrorMeansCommit() throws Exception {
        store.failNextForce(Fault.UNKNOWN_BUT_WRITTEN);

        commit(orders, ledger);

        assertThat(story()).endsWith("log force: fails", "orders commit", "ledger commit", "log lazy: done");
        assertThat(operations.transactions()).isEmpty();
        assertThat(recordsInLog()).isZero();
    }

    @ParameterizedTest
    @EnumSource(names = {"UNKNOWN_BUT_WRITTEN", "UNKNOWN_AND_LOST"})
    void whileTheLogIsAwayTheBranchesStayPreparedAndThenFollowIt(Fault fault) throws Exception {
        NamedResource named = registered("named");
        store.failNextForce(fault);
        store.refusesToOpen = true;

        assertThatThrownBy(() -> commit(orders, named.branch())).isInstanceOf(OutcomeUnknownException.class);
        elapse(Duration.ofMinutes(5));
        assertThat(story()).endsWith("log force: fails");
        assertThat(operations.service().log().problem()).contains("the disk is away");
        assertThatThrownBy(() -> operations.forceRollback(onlyTransaction().id(), "ops", "impatient"))
                .hasMessageContaining("decided by the log");

        store.refusesToOpen = false;
        elapse(Duration.ofSeconds(1));

        Fate expected = fault == Fault.UNKNOWN_BUT_WRITTEN ? Fate.COMMITTED : Fate.ROLLED_BACK;
        assertThat(orders.fates()).containsExactly(expected);
        assertThat(named.server.fates()).containsExactly(expected);
        assertThat(operations.service().log().problem()).isNull();
        assertThat(recordsInLog()).isZero();
    }

    @Test
    void onePhaseCommitsGoOnWhileTheLogIsAwayAndTwoPhaseOnesResumeAfter() throws Exception {
        store.failNextForce(Fault.NOT_WRITTEN);
        store.refusesToOpen = true;
        assertThatThrownBy(() -> commit(orders, ledger)).isInstanceOf(RollbackException.class);

        commit(orders);
        assertThatThrownBy(() -> commit(orders, ledger)).isInstanceOf(RollbackException.class);
        store.refusesToOpen = false;
        elapse(Duration.ofSeconds(1));
        commit(orders, ledger);

        assertThat(orders.fates()).containsExactly(Fate.ROLLED_BACK, Fate.COMMITTED, Fate.ROLLED_BACK, Fate.COMMITTED);
    }

    @Test
    void aTransactionFromBeforeTheLogWasReopenedCannotBeDecidedAfter() throws Exception {
        begin(orders, ledger);
        store.current.close();
        elapse(Duration.ofSeconds(1));

        assertThatThrownBy(manager::commit)
                .isInstanceOf(RollbackException.class)
                .hasMessageContaining("opened again");
    }

    @Test
    void aLogThatWasDeletedWhileInUseIsNotReplacedByAnEmptyOne() throws Exception {
        NamedResource named = registered("named");
        store.failNextForce(Fault.UNKNOWN_BUT_WRITTEN);
        store.refusesToOpen = true;
        assertThatThrownBy(() -> commit(orders, named.branch())).isInstanceOf(OutcomeUnknownException.class);

        Files.move(directory.resolve("transactions.log"), directory.resolve("elsewhere"));
        store.refusesToOpen = false;
        elapse(Duration.ofMinutes(1));

        assertThat(named.server.fates()).containsExactly(Fate.PREPARED);
        assertThat(operations.service().log().problem()).contains("removed or replaced");
    }
}
