package dev.maynard.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.maynard.queue.item.Delivery;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueueException.Reason;
import dev.maynard.queue.item.QueuedItem;
import dev.maynard.queue.item.QueuedItem.Failure;
import dev.maynard.queue.operations.QueueReport;
import dev.maynard.queue.operations.QueueSet;
import dev.maynard.testkit.scripted.ScriptedResource;
import dev.maynard.testkit.scripted.ScriptedResource.Call;
import dev.maynard.testkit.scripted.Story;
import jakarta.transaction.RollbackException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.transaction.xa.XAException;
import org.junit.jupiter.api.Test;

class FailuresTest extends QueueStage {
    @Test
    void atItsLimitAnItemMovesToTheErrorQueueWithTheReason() throws Exception {
        operator.configure("orders", settings -> settings.withMaxDeliveries(3));
        put("bad");
        long id = only("orders").id();
        rolledBack(this::take);
        assertThat(only("orders").failure().orElseThrow().reason()).contains("rolled back");
        restart();
        rolledBack(() -> assertThat(take().deliveryCount()).isEqualTo(2));
        rolledBack(() -> take().fail("No such account"));
        assertThat(report("orders").totals()).isEqualTo(new QueueReport.Totals(0, 0, 2, 1, 0));
        restart();

        assertThat(texts("orders")).isEmpty();
        QueuedItem failed = only("errors");
        assertThat(failed.id()).isEqualTo(id);
        assertThat(failed.deliveryCount()).isZero();
        assertThat(failed.failure().orElseThrow())
                .extracting(Failure::queue, Failure::reason, Failure::deliveries)
                .containsExactly("orders", "No such account", 3);
    }

    @Test
    void aRejectedItemMovesWhetherItsTransactionCommitsOrNot() throws Exception {
        put("a", "b", "c");
        committed(() -> {
            take().reject("x".repeat(999) + "🚚");
            assertThat(texts("errors")).isEmpty();
        });
        rolledBack(() -> take().reject("malformed"));
        Delivery gone = take();
        assertRefused(Reason.ROLLED_BACK, "has ended", () -> gone.reject("too late"));
        restart();

        assertThat(queues.queue("errors")
                        .browse()
                        .map(item -> item.failure().orElseThrow().reason()))
                .containsExactly("x".repeat(999), "malformed");
    }

    @Test
    void theErrorQueueKeepsItsItemsAndWhyTheyCame() throws Exception {
        put("a");
        committed(() -> take().reject("malformed"));
        for (int i = 0; i < 12; i++) rolledBack(() -> queues.queue("errors").take(NO_WAIT));

        assertThat(only("errors").deliveryCount()).isEqualTo(12);
        assertThat(only("errors").failure().orElseThrow().reason()).isEqualTo("malformed");
    }

    @Test
    void itemsMoveBackToWhereTheyFailedAndTakeTheirOldPlace() throws Exception {
        put("a", "b", "c");
        queues.queue("other").put(Item.of("x"));
        queues.queue("errors").put(Item.of("native"));
        committed(() -> {
            take().reject("no");
            take().reject("no");
            queues.queue("other").take(NO_WAIT).orElseThrow().reject("no");
        });
        operator.delete("other");
        rolledBack(() -> queues.queue("errors").take(NO_WAIT).orElseThrow().fail("The repair failed too"));
        restart();
        assertThat(operator.find("other")).isEmpty();
        List<Long> ids = queues.queue("errors").browse().map(QueuedItem::id).toList();
        operator.hold("errors", ids.get(1));

        assertThat(operator.moveBack("errors")).isEqualTo(2);
        assertThat(texts("orders")).containsExactly("a", "c");
        assertThat(only("other").deliveryCount()).isZero();
        assertRefused(Reason.CONFLICT, "is held", () -> operator.moveBack("errors", ids.get(1)));
        assertRefused(Reason.CONFLICT, "did not come", () -> operator.moveBack("errors", ids.get(3)));
        operator.release("errors", ids.get(1));
        operator.moveBack("errors", ids.get(1));
        restart();
        assertThat(texts("orders")).containsExactly("a", "b", "c");
    }

    @Test
    void anExcusedDeliveryDoesNotCountUnlessTheItemIsRejected() throws Exception {
        operator.configure("orders", settings -> settings.withMaxDeliveries(1).withBackOff(Duration.ofHours(1)));
        put("a", "b");
        rolledBack(() -> take().excuse());
        ScriptedResource database =
                new ScriptedResource("database", new Story()).failing(Call.PREPARE, XAException.XA_RBDEADLOCK);
        assertThatThrownBy(() -> committed(() -> {
                    take().excuse();
                    transactions.getTransaction().enlistResource(database);
                }))
                .isInstanceOf(RollbackException.class);
        restart();
        assertThat(orders.browse())
                .extracting(QueuedItem::text, QueuedItem::deliveryCount, QueuedItem::failure)
                .containsExactly(tuple("a", 0, Optional.empty()), tuple("b", 0, Optional.empty()));

        rolledBack(() -> {
            Delivery rejected = take();
            rejected.excuse();
            rejected.reject("malformed");
            take().excuse();
        });
        rolledBack(this::take);
        assertThat(texts("errors")).containsExactly("a", "b");
    }

    @Test
    void anItemWhoseQueueHasBecomeASetStaysAndHoldsUpNoOther() throws Exception {
        queues.queue("other").put(Item.of("x"));
        put("a");
        committed(() -> {
            queues.queue("other").take(NO_WAIT).orElseThrow().reject("no");
            take().reject("no");
        });
        operator.delete("other");
        operator.defineSet("other", QueueSet.of(Map.of("member", 1)));

        assertThat(operator.moveBack("errors")).isEqualTo(1);
        assertThat(texts("orders")).containsExactly("a");
        assertRefused(
                Reason.CONFLICT,
                "'other' is a set",
                () -> operator.moveBack("errors", only("errors").id()));
    }

    @Test
    void anItemThatFailsInItsErrorQueueTooStillFindsItsWayHome() throws Exception {
        operator.configure("orders", settings -> settings.withErrorQueue("repairs"));
        put("a");
        committed(() -> take().reject("no"));
        committed(() -> queues.queue("repairs").take(NO_WAIT).orElseThrow().reject("beyond repair"));

        assertThat(operator.moveBack("errors")).isEqualTo(1);
        assertThat(texts("orders")).containsExactly("a");
    }
}
