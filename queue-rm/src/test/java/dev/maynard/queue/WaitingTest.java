package dev.maynard.queue;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.queue.item.Delivery;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueueException.Reason;
import jakarta.transaction.Transaction;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

class WaitingTest extends QueueStage {
    @Test
    void waitersAreServedInTurnAndByKey() throws Exception {
        Future<Optional<Delivery>> keyed = waiting("orders", () -> orders.takeByKey("k", LONG));
        Future<Optional<Delivery>> first = waiting("orders", () -> orders.take(LONG));
        Future<Optional<Delivery>> second = waiting("orders", () -> orders.take(LONG));
        committed(() -> {
            put("plain");
            orders.put(Item.of("urgent").withPriority(9));
        });
        assertThat(first.get().orElseThrow().text()).isEqualTo("urgent");
        assertThat(second.get().orElseThrow().text()).isEqualTo("plain");
        assertThat(keyed).isNotDone();

        orders.put(Item.of("reply").withKey("k"));
        assertThat(keyed.get().orElseThrow().text()).isEqualTo("reply");
    }

    @Test
    void aWaiterSleepsOnceHoweverLongItWaits() {
        long thread = Thread.currentThread().getId();
        orders.take(Duration.ofMillis(1));
        long before = ManagementFactory.getThreadMXBean().getThreadInfo(thread).getWaitedCount();
        long start = System.nanoTime();

        assertThat(orders.take(Duration.ofMillis(400))).isEmpty();
        assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(400_000_000);
        // A stale permit, or upkeep that holds the lock, can each add a sleep.
        assertThat(ManagementFactory.getThreadMXBean().getThreadInfo(thread).getWaitedCount() - before)
                .isBetween(1L, 4L);
        assertThat(report("orders").consumers()).isZero();
    }

    @Test
    void aWaiterIsWokenByTheEndOfADelayARollbackAReleaseAndAStart() throws Exception {
        orders.put(Item.of("delayed").withDelay(Duration.ofMillis(100)));
        Delivery delayed = orders.take(LONG).orElseThrow();
        assertThat(delayed.putAt().plusMillis(100)).isBeforeOrEqualTo(Instant.now());

        put("rolled back");
        Transaction other = leftOpen(this::take);
        assertWokenBy(other::rollback, "rolled back");

        put("held");
        long id = only("orders").id();
        operator.hold("orders", id);
        assertWokenBy(() -> operator.release("orders", id), "held");

        operator.stopRemoval("orders");
        put("stopped");
        assertWokenBy(() -> operator.startRemoval("orders"), "stopped");
    }

    private void assertWokenBy(Step event, String text) throws Exception {
        Future<Optional<Delivery>> waiter = waiting("orders", () -> orders.take(Duration.ofDays(1)));
        event.run();
        assertThat(waiter.get().orElseThrow().text()).isEqualTo(text);
    }

    @Test
    void anInterruptEndsAWaitAndHarmsNothingElse() {
        Thread.currentThread().interrupt();
        put("a");
        assertThat(orders.take(LONG)).isPresent();
        assertRefused(Reason.INTERRUPTED, "'orders'", () -> orders.take(LONG));
        assertThat(Thread.interrupted()).isTrue();
        assertThat(report("orders").consumers()).isZero();
    }

    @Test
    void awaitingAnItemLeavesItForATake() throws Exception {
        assertThat(orders.awaitItem(Duration.ofMillis(1))).isFalse();
        Future<Boolean> watcher = waiting("orders", () -> orders.awaitItem(LONG));
        Future<Optional<Delivery>> taker = waiting("orders", () -> orders.take(LONG));
        put("a", "b");
        assertThat(watcher.get()).isTrue();
        assertThat(taker.get().orElseThrow().text()).isEqualTo("a");

        committed(() -> assertThat(orders.awaitItem(NO_WAIT)).isTrue());
        operator.stopRemoval("orders");
        assertThat(orders.awaitItem(NO_WAIT)).isFalse();
        operator.startRemoval("orders");
        assertThat(take().deliveryCount()).isEqualTo(1);
    }
}
