package dev.maynard.dtm;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.dtm.RecordingStore.Fault;
import dev.maynard.dtm.internal.operator.StoppedLog;
import dev.maynard.dtm.operations.AuditRecord;
import dev.maynard.log.internal.directory.DirectoryStore;
import dev.maynard.testkit.scripted.ScriptedResource.Fate;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.NoSuchElementException;
import javax.transaction.xa.Xid;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class OperatorTest extends Stage {
    private NamedResource orders;
    private NamedResource ledger;

    @BeforeEach
    void register() {
        orders = registered("orders");
        ledger = registered("ledger");
    }

    @Test
    void anActiveTransactionCanBeRolledBackButNotCommitted() throws Exception {
        begin(orders.branch());
        String id = onlyTransaction().id();
        assertThat(id).isEqualTo(manager.getTransaction().toString());

        assertThatThrownBy(() -> operations.forceCommit(id, "ops", "hurry")).hasMessageContaining("is active");
        operations.forceRollback(id, "ops", "holds a lock");
        runBackground();

        assertThat(story()).containsExactly("log force: audit", "orders rollback");
        assertThatThrownBy(manager::commit).hasMessageContaining("An operator rolled");
    }

    @Test
    void aKnownDecisionCannotBeOverruled() throws Exception {
        strand(orders, ledger);

        assertThatThrownBy(() -> operations.forceRollback(onlyTransaction().id(), "ops", "stuck"))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("decided to commit");
        assertThat(operations.auditTrail()).isEmpty();
    }

    @Test
    void aResourceThatWasGivenUpStillGetsItsCommitIfItReturns() throws Exception {
        strand(orders, ledger);
        operations.forget(onlyTransaction().id(), "ops", "the server is scrapped");
        restartWith(orders);
        assertThat(operations.transactions()).isEmpty();

        ledger.server.setDown(false);
        restartWith(orders, ledger);

        assertThat(ledger.server.fates()).containsExactly(Fate.COMMITTED);
    }

    @Test
    void anotherManagersBranchIsFinishedOnlyOnOrderAndOnlyOnce() {
        ledger.server.set(OTHER_MANAGERS, Fate.PREPARED);
        elapse(Duration.ofSeconds(5));
        assertThat(onlyTransaction().id()).isEqualTo("131077:0102");

        operations.forceCommit("131077:0102", "ops", "its log says commit");
        runBackground();
        assertThat(story()).containsExactly("log force: audit", "ledger commit");

        ledger.server.set(OTHER_MANAGERS, Fate.PREPARED);
        elapse(Duration.ofMinutes(1));
        assertThat(ledger.server.fates()).containsExactly(Fate.PREPARED);
    }

    @Test
    void withoutAnAuditRecordNothingIsDone() {
        ledger.server.set(OTHER_MANAGERS, Fate.PREPARED);
        elapse(Duration.ofSeconds(5));
        store.failNextForce(Fault.NOT_WRITTEN);

        assertThatThrownBy(() -> operations.forceRollback("131077:0102", "ops", "old"))
                .hasMessageContaining("audit");
        elapse(Duration.ofMinutes(1));

        assertThat(ledger.server.fates()).containsExactly(Fate.PREPARED);
    }

    @Test
    void afterSalvageABranchWhoseRecordMayBeLostWaitsForAnOperator() throws Exception {
        strand(orders, ledger);
        String id = onlyTransaction().id();
        ledger.server.setDown(false);
        crash();
        Path segment = directory.resolve("transactions.log/0000000001.segment");
        Files.writeString(segment, Files.readString(segment, ISO_8859_1).replace("ledger", "l?dger"), ISO_8859_1);
        try (DirectoryStore stopped = DirectoryStore.open(directory, "operator", Duration.ZERO)) {
            assertThat(StoppedLog.read(stopped).files().damage()).hasSize(1);
            StoppedLog.salvage(stopped, clock, "ops", "bad sector");
        }

        restartWith(orders, ledger);
        elapse(Duration.ofHours(1));
        assertThat(story()).isEmpty();
        assertThat(onlyTransaction().detail()).contains("An operator must decide");

        operations.forceCommit(id, "ops", "orders has it");
        restartWith(orders, ledger);
        assertThat(ledger.server.fates()).containsExactly(Fate.COMMITTED);
        assertThat(operations.auditTrail())
                .extracting(AuditRecord::action)
                .containsExactly(AuditRecord.Action.SALVAGE, AuditRecord.Action.FORCE_COMMIT);
    }

    @Test
    void badOrdersAreRefusedWithTheCause() {
        assertThatThrownBy(() -> operations.forget("no\nsuch", "ops", "why"))
                .isInstanceOf(NoSuchElementException.class)
                .hasMessageContaining("'no such'");
        assertThatThrownBy(() -> operations.forceCommit("x", " ", "why")).hasMessageContaining("operator's name");
        assertThatThrownBy(() -> operations.forceCommit("x", "ops", "y".repeat(1001)))
                .hasMessageContaining("1000");
    }

    private static final Xid OTHER_MANAGERS = new Xid() {
        @Override
        public int getFormatId() {
            return 131077;
        }

        @Override
        public byte[] getGlobalTransactionId() {
            return new byte[] {1, 2};
        }

        @Override
        public byte[] getBranchQualifier() {
            return new byte[] {3};
        }
    };
}
