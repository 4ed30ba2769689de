package dev.maynard.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueueException.Reason;
import dev.maynard.queue.item.QueuedItem;
import dev.maynard.queue.operations.QueueSettings;
import jakarta.transaction.Transaction;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class ManagementTest extends QueueStage {
    @Test
    void aReportCountsEachStateAndRaisesAlerts() throws Exception {
        assertThat(operator.create("orders")).isTrue();
        assertThat(operator.create("orders")).isFalse();
        operator.configure("orders", settings -> settings.withAlertDepth(4));
        put("taken", "held", "ready");
        assertThat(report("orders").alerts()).isEmpty();
        orders.put(Item.of("delayed").withDelay(Duration.ofHours(1)));
        leftOpen(this::take);
        operator.hold("orders", orders.browse().toList().get(1).id());

        assertThat(operator.list())
                .extracting("name", "depth", "ready", "delayed", "held", "taken")
                .containsExactly(tuple("orders", 4L, 1L, 1L, 1L, 1L));
        assertThat(report("orders").alerts())
                .containsExactly("Queue 'orders' holds 4 items, and its alert is set at 4.");
    }

    @Test
    void anOperatorsChangesOutlastARestart() {
        put("a");
        operator.create("spare");
        operator.hold("orders", only("orders").id());
        QueueSettings settings = operator.configure("orders", old -> old.withBackOff(Duration.ofSeconds(2)));
        operator.stopInsertion("orders");
        operator.stopRemoval("orders");
        operator.redirect("orders", "spare");
        restart();

        assertThat(report("orders"))
                .extracting("held", "settings", "insertionStopped", "removalStopped", "redirect")
                .containsExactly(1L, settings, true, true, "spare");
        assertRefused(Reason.STOPPED, "'orders'", () -> put("b"));
        operator.startInsertion("orders");
        put("c");
        operator.endRedirect("orders");
        put("d");
        assertThat(texts("spare")).containsExactly("c");
        assertThat(texts("orders")).containsExactly("a", "d");
    }

    @Test
    void aQueueFollowsTheDefaultsUntilItIsConfigured() {
        operator.create("orders");
        operator.configure("own", settings -> settings.withMaxDepth(5));
        queues.close();
        operator = QueueManager.builder(service)
                .defaults(QueueSettings.DEFAULTS.withMaxDepth(7))
                .start()
                .operations();

        assertThat(operator.list())
                .extracting(queue -> queue.settings().maxDepth())
                .containsExactly(7L, 5L);
    }

    @Test
    void aPurgeSparesTakenItemsAndOnlyAnIdleQueueIsDeleted() throws Exception {
        put("taken", "held", "ready");
        Transaction taker = leftOpen(this::take);
        List<Long> ids = orders.browse().map(QueuedItem::id).toList();
        operator.hold("orders", ids.get(1));
        assertRefused(Reason.CONFLICT, "has taken", () -> operator.hold("orders", ids.get(0)));

        assertThat(operator.purge("orders")).isEqualTo(2);
        assertRefused(Reason.NOT_FOUND, "no item", () -> operator.release("orders", ids.get(1)));
        assertRefused(Reason.CONFLICT, "not empty", () -> operator.delete("orders"));
        taker.commit();
        Transaction putter = leftOpen(() -> put("coming"));
        assertRefused(Reason.CONFLICT, "has not ended", () -> operator.delete("orders"));
        putter.rollback();
        operator.delete("orders");
        restart();
        assertThat(operator.list()).isEmpty();
        assertRefused(Reason.NOT_FOUND, "no queue named 'orders'", () -> operator.purge("orders"));
    }

    @Test
    void redirectsFormAChainAndNeverACycle() {
        List.of("orders", "b", "c").forEach(operator::create);
        operator.redirect("orders", "b");
        operator.redirect("b", "c");
        put("far");

        assertThat(texts("c")).containsExactly("far");
        assertRefused(Reason.CONFLICT, "cycle", () -> operator.redirect("c", "orders"));
        assertRefused(Reason.CONFLICT, "cycle", () -> operator.redirect("c", "c"));
        assertRefused(Reason.NOT_FOUND, "'typo'", () -> operator.redirect("c", "typo"));
        assertRefused(Reason.CONFLICT, "'orders' is redirected to it", () -> operator.delete("b"));
    }

    @Test
    void thereIsALimitToTheNumberOfQueuesWhichFailedItemsPass() throws Exception {
        put("a");
        for (int i = 1; i < 10_000; i++) queues.queue("q" + i).take(NO_WAIT);

        assertRefused(Reason.FULL, "at most 10000 queues", () -> operator.create("one more"));
        committed(() -> take().reject("no"));
        assertThat(texts("errors")).containsExactly("a");
    }
}
