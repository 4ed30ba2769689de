package dev.maynard.samples.bank.crash;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.samples.bank.Run;
import dev.maynard.samples.bank.books.Bookkeeper;
import dev.maynard.samples.bank.books.Transfer;
import dev.maynard.samples.bank.storage.Premises;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

class QueueDrillTest {
    @Test
    void eachQueuedTransferTakesEffectOnceThoughTheBankIsKilled() {
        Run run = Run.bank("drill", "queue", "--transfers", 300, "--kills", 1, "--json");

        assertThat(run.status()).as(run.err()).isZero();
        assertThat(List.of(run.number("committed"), run.number("transfers"))).containsOnly(300L);
        assertThat(List.of(run.number("lost"), run.number("duplicated"))).containsOnly(0L);
        assertThat(run.number("killsInFlight")).as(run.err()).isEqualTo(1);
        assertThat(run.number("recoveryMillis")).isPositive();
        assertThat(run.flag("balanced")).isTrue();
    }

    @Test
    void booksThatBalanceStillFailIfATransferIsMissingRepeatedOrUnasked(@TempDir Path data) throws Exception {
        List<QueuedOrder> orders = QueuedOrder.draw(3, new SplittableRandom(1));
        List<QueuedOrder> plan = orders.subList(0, 2);
        Set<QueuedOrder> all = Set.copyOf(plan);
        try (Premises premises = Premises.embedded(data, Premises.IfAbsent.LOAD);
                Connection east = premises.location().east().connect();
                Connection west = premises.location().west().connect()) {
            Bookkeeper books = new Bookkeeper(
                    premises.location().chart(),
                    List.of(new SingleConnectionDataSource(east, true), new SingleConnectionDataSource(west, true)));

            post(books, plan.get(0));
            assertThat(verdict(QueueReckoning.of(premises, plan, all, all)))
                    .isEqualTo("failed: 1 lost, 0 twice, 0 unasked");
            post(books, plan.get(1));
            assertThat(verdict(QueueReckoning.of(premises, plan, all, all)))
                    .isEqualTo("passed: 0 lost, 0 twice, 0 unasked");
            assertThat(QueueReckoning.of(premises, plan, all, Set.of(plan.get(0)))
                            .passed())
                    .isFalse();
            post(books, orders.get(2));
            assertThat(verdict(QueueReckoning.of(premises, plan, all, all)))
                    .isEqualTo("failed: 0 lost, 0 twice, 2 unasked");
            post(books, plan.get(1));
            assertThat(verdict(QueueReckoning.of(premises, orders, all, Set.copyOf(orders))))
                    .isEqualTo("failed: 0 lost, 1 twice, 0 unasked");
        }

        Run used = Run.bank("drill", "queue", "--data", data);
        assertThat(used.status()).isEqualTo(2);
        assertThat(used.err()).contains("needs a new bank");
    }

    @Test
    void tooFewTransfersForTheKillsAreRefused() {
        Run run = Run.bank("drill", "queue", "--transfers", 100, "--kills", 2);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("--transfers must be from 150");
    }

    private static void post(Bookkeeper books, QueuedOrder order) {
        books.transfer(Transfer.of(order.from(), order.to(), BigDecimal.valueOf(order.cents(), 2)));
    }

    private static String verdict(QueueReckoning reckoning) {
        assertThat(reckoning.audit().balanced()).isTrue();
        return "%s: %s lost, %s twice, %s unasked"
                .formatted(
                        reckoning.passed() ? "passed" : "failed",
                        reckoning.lost(),
                        reckoning.duplicated(),
                        reckoning.unasked());
    }
}
