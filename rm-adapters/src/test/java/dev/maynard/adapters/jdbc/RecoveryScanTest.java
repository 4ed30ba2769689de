package dev.maynard.adapters.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.dtm.TransactionService;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.transaction.xa.XAException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Recovery finishes what is its own and abandoned, and nothing else. */
class RecoveryScanTest extends DatabaseTest {
    @ParameterizedTest
    @CsvSource({"POSTGRES,1", "POSTGRES,63", "POSTGRES,253", "MARIADB,1", "MARIADB,63", "MARIADB,253"})
    void namesOfAnyLengthThatDifferOnlyAtTheEndCommitAndRecover(Kind kind, int length) throws Exception {
        createDatabases(kind);
        String stem = "é".repeat(length - 1);
        startNamed(stem);
        commit(1, orders, ledger);
        ordersTap.listener = RecoveryScanTest::failCommits;
        ledgerTap.listener = RecoveryScanTest::failCommits;
        commit(2, orders, ledger);
        service.close();
        assertThat(ordersDb.ids()).containsExactly(1);

        ordersTap.listener = event -> {};
        ledgerTap.listener = event -> {};
        startNamed(stem);
        eventually().until(() -> ordersDb.prepared() + ledgerDb.prepared() == 0);
        assertThat(ordersDb.ids()).containsExactly(1, 2).isEqualTo(ledgerDb.ids());
    }

    private static void failCommits(String event) throws XAException {
        if (event.equals("before commit")) throw new XAException(XAException.XAER_RMFAIL);
    }

    private void startNamed(String stem) {
        restartService(builder -> builder.nodeName(stem + "ñ").shutdownGrace(Duration.ofMillis(100)));
        orders = EnlistingDataSource.builder(service, stem + "à", ordersTap.on(ordersDb.xa()))
                .build();
        ledger = EnlistingDataSource.builder(service, stem + "á", ledgerTap.on(ledgerDb.xa()))
                .build();
    }

    @ParameterizedTest
    @EnumSource(names = {"POSTGRES", "MARIADB"})
    void anotherApplicationWithTheSameNodeNameLeavesOurBranchesAlone(Kind kind) throws Exception {
        open(kind);
        try (TransactionService other = TransactionService.builder()
                .nodeName("node")
                .logDirectory(directory.resolve("other-log"))
                .recoveryInterval(Duration.ofMillis(10))
                .start()) {
            Tap otherTap = new Tap();
            List<String> othersCalls = new CopyOnWriteArrayList<>();
            otherTap.listener = othersCalls::add;
            EnlistingDataSource.builder(other, "orders", otherTap.on(ordersDb.xa()))
                    .build();
            ordersTap.listener = event -> {
                if (event.equals("after prepare")) awaitScans(othersCalls);
            };
            commit(1, orders, ledger);

            assertThat(othersCalls).doesNotContain("before rollback", "before commit");
            assertThat(ordersDb.ids()).containsExactly(1).isEqualTo(ledgerDb.ids());
        }
    }

    @ParameterizedTest
    @CsvSource({"POSTGRES,false", "POSTGRES,true", "MARIADB,false", "H2,false"})
    void scansDoNotDisturbATransactionThatPausesAtEachStep(Kind kind, boolean last) throws Exception {
        restartService(builder -> builder.recoveryInterval(Duration.ofMillis(10)));
        createDatabases(kind);
        connect(last, builder -> builder.stayOnCallerThread(true));
        Thread owner = Thread.currentThread();
        List<String> recoverysCalls = new CopyOnWriteArrayList<>();
        ordersTap.listener = event -> {
            if (Thread.currentThread() != owner) recoverysCalls.add(event);
            else if (event.matches("after prepare|(before|after) commit")) awaitScans(recoverysCalls);
        };
        commit(1, ledger, orders);

        assertThat(recoverysCalls).doesNotContain("before rollback", "before commit");
        assertThat(ordersDb.ids()).containsExactly(1).isEqualTo(ledgerDb.ids());
        eventually().until(() -> service.operations().transactions().isEmpty());
    }

    private static void awaitScans(List<String> calls) {
        int before = Collections.frequency(calls, "after recover");
        eventually().until(() -> Collections.frequency(calls, "after recover") >= before + 5);
    }
}
