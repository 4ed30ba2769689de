package dev.maynard.dtm;

import static dev.maynard.testkit.scripted.ScriptedResource.Call.COMMIT;
import static dev.maynard.testkit.scripted.ScriptedResource.Call.END;
import static dev.maynard.testkit.scripted.ScriptedResource.Call.PREPARE;
import static dev.maynard.testkit.scripted.ScriptedResource.Call.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.dtm.outcome.OutcomeUnknownException;
import dev.maynard.testkit.scripted.ScriptedResource;
import dev.maynard.testkit.scripted.ScriptedResource.Fate;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Status;
import jakarta.transaction.SystemException;
import java.sql.SQLException;
import java.time.Duration;
import javax.transaction.xa.XAException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommitTest extends Stage {
    @Test
    void twoWritersCostOneForcedWriteAndOneLazyOne() throws Exception {
        commit(resource("orders"), resource("ledger"));

        assertThat(story())
                .containsExactly(
                        "orders prepare: yes",
                        "ledger prepare: yes",
                        "log force: commit",
                        "orders commit",
                        "ledger commit",
                        "log lazy: done");
        assertThat(recordsInLog()).isZero();
        assertThat(operations.transactions()).isEmpty();
    }

    @Test
    void aReadOnlyVoterHearsNothingMore() throws Exception {
        commit(resource("orders"), resource("rates").votingReadOnly(), resource("ledger"));

        assertThat(story())
                .containsExactly(
                        "orders prepare: yes",
                        "rates prepare: read-only",
                        "ledger prepare: yes",
                        "log force: commit",
                        "orders commit",
                        "ledger commit",
                        "log lazy: done");
    }

    @Test
    void oneBranchCommitsInOnePhaseWithNoLogWrite() throws Exception {
        commit(resource("orders"));

        assertThat(story()).containsExactly("orders commit in one phase");
    }

    @Test
    void aWriterAfterOnlyReadersCommitsInOnePhase() throws Exception {
        commit(resource("rates").votingReadOnly(), resource("orders"));

        assertThat(story()).containsExactly("rates prepare: read-only", "orders commit in one phase");
    }

    @Test
    void aRollbackWritesNothing() throws Exception {
        begin(resource("orders"), resource("ledger"));
        manager.rollback();

        assertThat(story()).containsExactly("orders rollback", "ledger rollback");
    }

    @Test
    void aNoVoteRollsBackEveryBranchAndCarriesTheDriversError() throws Exception {
        SQLException broken = new SQLException("violates foreign key", "23503");
        NamedResource ledger = registered("ledger");
        ledger.server.once(PREPARE, xid -> {
            throw failure(XAException.XA_RBINTEGRITY, broken);
        });

        assertThatThrownBy(() -> commit(resource("orders"), ledger.branch(), resource("audit")))
                .isInstanceOf(RollbackException.class)
                .hasMessageStartingWith("Resource 'ledger' could not prepare: XA_RBINTEGRITY: violates foreign key.")
                .hasRootCause(broken);
        assertThat(story())
                .containsExactly(
                        "orders prepare: yes",
                        "ledger prepare: fails",
                        "orders rollback",
                        "ledger rollback",
                        "audit rollback");
        assertThat(ledger.releases).containsExactly(true);
        assertThat(manager.getStatus()).isEqualTo(Status.STATUS_NO_TRANSACTION);
    }

    @Test
    void anErrorFromADriverIsANoVote() {
        ScriptedResource orders = resource("orders");
        ScriptedResource ledger = resource("ledger").once(PREPARE, xid -> {
            throw new NoClassDefFoundError("half a driver");
        });

        assertThatThrownBy(() -> commit(orders, ledger))
                .isInstanceOf(RollbackException.class)
                .hasCauseInstanceOf(NoClassDefFoundError.class);
        assertThat(orders.fates()).containsExactly(Fate.ROLLED_BACK);
    }

    @Test
    void aBranchThatCannotEndStopsTheCommitBeforeAnyVote() {
        assertThatThrownBy(() -> commit(resource("orders"), resource("ledger").failing(END, XAException.XAER_RMFAIL)))
                .isInstanceOf(RollbackException.class);
        assertThat(story()).containsExactly("orders rollback", "ledger rollback");
    }

    @Test
    void aPrepareWhoseAnswerIsLostIsRolledBackWhenTheResourceReturns() {
        NamedResource ledger = registered("ledger");
        ledger.server.once(PREPARE, xid -> {
            ledger.server.set(xid, Fate.PREPARED);
            ledger.server.setDown(true);
            throw new XAException(XAException.XAER_RMFAIL);
        });

        assertThatThrownBy(() -> commit(resource("orders"), ledger.branch())).isInstanceOf(RollbackException.class);
        assertThat(ledger.releases).containsExactly(false);
        ledger.server.setDown(false);
        elapse(Duration.ofMillis(50));

        assertThat(ledger.server.fates()).containsExactly(Fate.ROLLED_BACK);
        assertThat(operations.transactions()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "100, , rolled back", // XA_RBROLLBACK
        "-3, , rolled back", // XAER_RMERR
        "-4, , rolled back", // XAER_NOTA
        "-7, 40001, rolled back", // XAER_RMFAIL, from a serialization failure
        "0, 23505, rolled back",
        "-7, , unknown",
        "0, , unknown",
        "-7, 40003, unknown",
        "-3, 57P01, unknown",
        "-3, 08006, unknown"
    })
    void aFailedOnePhaseCommitIsCalledARollbackOnlyWithProof(int code, String sqlState, String outcome) {
        ScriptedResource orders = resource("orders").once(COMMIT, xid -> {
            throw failure(code, sqlState == null ? null : new SQLException("from the server", sqlState));
        });

        assertThatThrownBy(() -> commit(orders))
                .isInstanceOf(outcome.equals("unknown") ? OutcomeUnknownException.class : RollbackException.class)
                .hasCauseInstanceOf(XAException.class);
    }

    @Test
    void aPlainResourceThatCannotStartDoomsTheTransactionAndAPoolMayTryAgain() throws Exception {
        NamedResource pooled = registered("pooled");
        pooled.server.failing(START, XAException.XAER_RMFAIL);

        assertThatThrownBy(() -> begin(pooled.branch())).isInstanceOf(SystemException.class);
        assertThat(manager.getStatus()).isEqualTo(Status.STATUS_ACTIVE);
        assertThatThrownBy(() -> manager.getTransaction()
                        .enlistResource(resource("plain").failing(START, XAException.XAER_RMFAIL)))
                .isInstanceOf(SystemException.class);
        assertThat(manager.getStatus()).isEqualTo(Status.STATUS_MARKED_ROLLBACK);
    }

    @Test
    void messagesCommitAfterDatabasesWhateverTheOrderOfEnlistment() throws Exception {
        NamedResource broker = registered("broker");
        broker.messages = true;

        commit(broker.branch(), resource("orders"));

        assertThat(story()).containsSubsequence("log force: commit", "orders commit", "broker commit");
    }

    @Test
    void anInterruptIsHiddenFromTheResourcesAndKeptForTheCaller() throws Exception {
        ScriptedResource orders = resource("orders").once(PREPARE, xid -> Thread.sleep(1));
        begin(orders, resource("ledger"));

        Thread.currentThread().interrupt();
        manager.commit();

        assertThat(Thread.interrupted()).isTrue();
        assertThat(orders.fates()).containsExactly(Fate.COMMITTED);
    }

    @Test
    void tooManyBranchesAreRefusedByNumber() throws Exception {
        begin();
        for (int i = 0; i < 10_000; i++) manager.getTransaction().enlistResource(resource("r"));

        assertThatThrownBy(() -> manager.getTransaction().enlistResource(resource("r")))
                .isInstanceOf(SystemException.class)
                .hasMessageContaining("at most 10000 branches");
    }

    static XAException failure(int code, Throwable cause) {
        XAException failure = new XAException(code);
        failure.initCause(cause);
        return failure;
    }
}
