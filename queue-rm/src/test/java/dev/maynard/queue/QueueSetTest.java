package dev.maynard.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.maynard.queue.item.Delivery;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueueException.Reason;
import dev.maynard.queue.item.QueuedItem;
import dev.maynard.queue.operations.QueueReport;
import dev.maynard.queue.operations.QueueSet;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

class QueueSetTest extends QueueStage {
    private static final QueueSet SET = QueueSet.of(Map.of("fast", 5, "slow", 1));

    @Test
    void aPutReachesEveryMemberOrNone() {
        operator.defineSet("orders", SET);
        operator.configure("slow", settings -> settings.withMaxDepth(1));
        operator.configure("fast", settings -> settings.withMaxDepth(2));
        put("a");
        assertRefused(Reason.FULL, "'slow'", () -> put("b"));
        queues.queue("fast").put(Item.of("c"));
        restart();

        assertThat(texts("fast")).containsExactly("a", "c");
        assertThat(orders.browse().map(QueuedItem::queue)).containsExactly("fast", "slow", "fast");
    }

    @Test
    void takesFollowTheWeightsAsAnOperatorChangesThem() {
        assertThat(orderUnder(SET)).containsExactly("slow 9", "fast 3", "slow 6", "fast 2");
        assertThat(orderUnder(SET.withWeights(10, 1))).containsExactly("fast 3", "fast 2", "slow 9", "slow 6");
        assertThat(orderUnder(SET.withWeights(0, 1))).containsExactly("slow 9", "slow 6", "fast 3", "fast 2");
        assertThat(orderUnder(SET.withWeights(1, 0))).containsExactly("fast 2", "fast 3", "slow 6", "slow 9");
    }

    private List<String> orderUnder(QueueSet set) {
        for (String text : List.of("slow 6", "fast 2", "fast 3", "slow 9")) {
            queues.queue(text.substring(0, 4)).put(Item.of(text).withPriority(text.charAt(5) - '0'));
        }
        operator.defineSet("orders", set);
        restart();
        assertThat(operator.sets()).containsExactly(entry("orders", set));
        return drain(() -> orders.take(NO_WAIT));
    }

    @Test
    void aWaiterOnASetHearsOfAnyMemberEvenANewOne() throws Exception {
        operator.defineSet("orders", SET);
        Future<Optional<Delivery>> waiter = waiting("slow", () -> orders.take(Duration.ofDays(1)));
        queues.queue("slow").put(Item.of("a"));
        assertThat(waiter.get().orElseThrow().queue()).isEqualTo("slow");
        assertThat(report("fast").consumers()).isZero();

        queues.queue("new").put(Item.of("b"));
        waiter = waiting("slow", () -> orders.take(Duration.ofDays(1)));
        operator.defineSet("orders", SET.withMember("new", 0));
        assertThat(waiter.get().orElseThrow().text()).isEqualTo("b");
    }

    @Test
    void aNameIsAQueueOrASetAndNeverBoth() {
        operator.defineSet("orders", SET);
        assertRefused(Reason.CONFLICT, "'fast' is a queue", () -> operator.defineSet("fast", SET));
        assertRefused(Reason.CONFLICT, "error queue", () -> operator.defineSet("errors", SET));
        assertRefused(Reason.CONFLICT, "must be queues", () -> operator.defineSet("all", SET.withMember("orders", 1)));
        assertRefused(Reason.CONFLICT, "is a set", () -> operator.purge("orders"));
        assertRefused(Reason.CONFLICT, "is a set", () -> operator.configure("x", old -> old.withErrorQueue("orders")));
        assertRefused(Reason.CONFLICT, "in set 'orders'", () -> operator.delete("fast"));

        operator.delete("orders");
        restart();
        assertThat(operator.sets()).isEmpty();
        assertThat(operator.list()).extracting(QueueReport::name).containsExactly("fast", "slow");
    }
}
