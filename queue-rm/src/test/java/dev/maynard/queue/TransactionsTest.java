package dev.maynard.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.queue.item.Delivery;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueueException.Reason;
import dev.maynard.queue.item.QueuedItem.State;
import dev.maynard.testkit.scripted.ScriptedResource;
import dev.maynard.testkit.scripted.ScriptedResource.Call;
import dev.maynard.testkit.scripted.Story;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Transaction;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import javax.transaction.xa.XAException;
import org.junit.jupiter.api.Test;

class TransactionsTest extends QueueStage {
    @Test
    void workShowsAtCommitAndNotAfterRollback() throws Exception {
        put("in");
        Step forward = () -> {
            queues.queue("out").put(Item.of(take().text()));
            assertThat(queues.queue("out").take(NO_WAIT)).isEmpty();
        };
        rolledBack(forward);
        assertThat(texts("orders")).containsExactly("in");
        assertThat(texts("out")).isEmpty();

        committed(forward);
        restart();
        assertThat(texts("orders")).isEmpty();
        assertThat(texts("out")).containsExactly("in");
    }

    @Test
    void aConsumerPassesOverAnothersItemWhichKeepsItsPlace() throws Exception {
        put("a", "b", "c");
        Transaction slow = leftOpen(this::take);
        assertThat(take().text()).isEqualTo("b");
        slow.rollback();

        Delivery again = take();
        assertThat(again.text()).isEqualTo("a");
        assertThat(again.deliveryCount()).isEqualTo(2);
    }

    @Test
    void aDatabaseCommitsBeforeTheItemShows() throws Exception {
        ScriptedResource database = new ScriptedResource("database", new Story());
        List<List<String>> seenAtCommit = new ArrayList<>();
        database.once(Call.COMMIT, xid -> seenAtCommit.add(texts("orders")));
        committed(() -> {
            put("placed");
            transactions.getTransaction().enlistResource(database);
        });
        assertThat(seenAtCommit).containsExactly(List.of());
        assertThat(texts("orders")).containsExactly("placed");
    }

    @Test
    void aDatabaseThatVotesNoUndoesThePreparedWork() throws Exception {
        put("old");
        ScriptedResource database =
                new ScriptedResource("database", new Story()).failing(Call.PREPARE, XAException.XA_RBINTEGRITY);
        assertThatThrownBy(() -> committed(() -> {
                    take().fail("duplicate key");
                    put("new");
                    transactions.getTransaction().enlistResource(database);
                }))
                .isInstanceOf(RollbackException.class);
        restart();
        assertThat(only("orders").text()).isEqualTo("old");
        assertThat(only("orders").failure().orElseThrow().reason()).isEqualTo("duplicate key");
    }

    @Test
    void aTimeoutGivesBackTheItemEndsTheWaitAndRefusesMoreWork() throws Exception {
        put("a");
        transactions.setTransactionTimeout(1);
        transactions.begin();
        take();
        assertRefused(
                Reason.ROLLED_BACK, "timed out", () -> queues.queue("empty").take(Duration.ofDays(1)));
        assertRefused(Reason.ROLLED_BACK, "timed out", () -> put("late"));
        transactions.rollback();
        assertThat(only("orders").state()).isEqualTo(State.READY);
    }

    @Test
    void aDoomedTransactionIsNotJoinedAndNothingCommitsAlone() throws Exception {
        rolledBack(() -> {
            transactions.setRollbackOnly();
            assertRefused(Reason.ROLLED_BACK, "marked for rollback", () -> put("a"));
        });
        assertThat(texts("orders")).isEmpty();
    }

    @Test
    void aTransactionMayBeLargerThanAnyLogRecord() throws Exception {
        Step fill = () -> {
            for (int i = 0; i < 40; i++) orders.put(Item.of(new byte[500_000]).withKey("k" + i));
        };
        rolledBack(fill);
        committed(fill);
        restart();
        assertThat(orders.browse().map(item -> item.key().orElseThrow()))
                .isEqualTo(IntStream.range(0, 40).mapToObj(i -> "k" + i).toList());
    }

    @Test
    void aTransactionAtItsLimitRefusesMoreAndStillCommits() throws Exception {
        Item item = Item.of("");
        committed(() -> {
            for (int i = 0; i < 100_000; i++) orders.put(item);
            assertRefused(Reason.TOO_LARGE, "at most 100000 items", () -> orders.put(item));
        });
        restart();
        assertThat(operator.purge("orders")).isEqualTo(100_000);
    }

    @Test
    void closingRollsBackEndsWaitsAndFreesTheServiceForAnotherManager() throws Exception {
        put("a");
        leftOpen(this::take);
        Future<?> waiter = waiting("empty", () -> queues.queue("empty").take(LONG));
        assertThatThrownBy(() -> QueueManager.builder(service).start()).hasMessageContaining("registered already");
        put("b");

        queues.close();
        assertThatThrownBy(waiter::get).hasMessageContaining("The queue manager is closed");
        assertRefused(Reason.CLOSED, "closed", () -> put("c"));
        queues = QueueManager.builder(service).start();
        assertThat(drain(() -> queues.queue("orders").take(NO_WAIT))).containsExactly("a", "b");
    }

    @Test
    void aBrowseNeverMissesAnItemThatIsBeingTakenAndGivenBack() throws Exception {
        operator.configure("orders", settings -> settings.withMaxDeliveries(Integer.MAX_VALUE));
        put("restless");
        Future<?> taker = threads.submit(() -> {
            for (int i = 0; i < 3000; i++) rolledBack(this::take);
            return true;
        });
        while (!taker.isDone()) assertThat(texts("orders")).containsExactly("restless");
        taker.get();
    }

    @Test
    void manyThreadsThatOftenRollBackTakeEachItemOnce() throws Exception {
        long seed = System.nanoTime();
        System.out.println("Seed " + seed);
        operator.configure("orders", settings -> settings.withMaxDeliveries(1000));
        int each = 300;
        Collection<String> received = new ConcurrentLinkedQueue<>();
        List<Callable<Object>> workers = new ArrayList<>();
        for (int worker = 0; worker < 6; worker++) {
            int own = worker;
            Random random = new Random(seed + worker);
            workers.add(() -> {
                for (int i = 0; i < each; i++) {
                    orders.put(Item.of(own + "/" + i)
                            .withPriority(random.nextInt(10))
                            .withKey("k" + i % 7));
                }
                return own;
            });
            workers.add(() -> {
                for (int taken = 0; taken < each; ) {
                    transactions.begin();
                    String text = orders.take(LONG).orElseThrow().text();
                    if (random.nextInt(4) == 0) {
                        transactions.rollback();
                    } else {
                        transactions.commit();
                        received.add(text);
                        taken++;
                    }
                }
                return own;
            });
        }
        workers.add(() -> {
            while (received.size() < 6 * each / 2) assertThat(texts("orders")).doesNotHaveDuplicates();
            return 0;
        });
        for (Future<Object> result : threads.invokeAll(workers)) result.get();

        assertThat(new HashSet<>(received)).hasSize(6 * each);
        restart();
        assertThat(texts("orders")).isEmpty();
    }
}
