package dev.maynard.dtm;

import static dev.maynard.testkit.scripted.ScriptedResource.Call.COMMIT;
import static dev.maynard.testkit.scripted.ScriptedResource.Call.PREPARE;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.maynard.testkit.scripted.ScriptedResource;
import dev.maynard.testkit.scripted.ScriptedResource.Fate;
import jakarta.transaction.RollbackException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicInteger;
import javax.transaction.xa.XAException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ParallelCommitTest extends Stage {
    private final Set<Thread> ordersThreads = ConcurrentHashMap.newKeySet();
    private final AtomicInteger handOffs = new AtomicInteger();
    private NamedResource orders;
    private NamedResource ledger;

    @BeforeEach
    void register() {
        orders = registered("orders");
        ledger = registered("ledger");
        helpers = task -> {
            handOffs.incrementAndGet();
            new Thread(task).start();
        };
    }

    @Test
    void quickResourcesAreNeverHandedOff() throws Exception {
        for (int i = 0; i < 20; i++) commit(orders.branch(), ledger.branch());

        assertThat(handOffs).hasValue(0);
    }

    @Test
    void slowResourcesPrepareAndCommitAtTheSameTime() throws Exception {
        learnThatTheyAreSlow();
        CyclicBarrier together = new CyclicBarrier(2);
        for (NamedResource resource : List.of(orders, ledger)) {
            resource.server.once(PREPARE, xid -> together.await(30, SECONDS));
            resource.server.once(COMMIT, xid -> together.await(30, SECONDS));
        }

        commit(orders.branch(), ledger.branch());

        assertThat(story()).noneMatch(line -> line.endsWith("fails"));
    }

    @Test
    void resourcesThatHaveBecomeQuickGoBackToTheCallersThread() throws Exception {
        learnThatTheyAreSlow();
        for (NamedResource resource : List.of(orders, ledger)) {
            resource.server.always(PREPARE, xid -> {}).always(COMMIT, xid -> {});
        }
        for (int i = 0; i < 5; i++) commit(orders.branch(), ledger.branch());
        handOffs.set(0);

        commit(orders.branch(), ledger.branch());

        assertThat(handOffs).hasValue(0);
    }

    @Test
    void aPinnedResourceStaysOnTheCallersThread() throws Exception {
        orders.pinned = true;

        learnThatTheyAreSlow();
        commit(ledger.branch(), orders.branch());

        assertThat(handOffs).hasPositiveValue();
        assertThat(ordersThreads).containsExactly(Thread.currentThread());
    }

    @Test
    void theCallerDoesWhatNoHelperTakes() throws Exception {
        helpers = task -> handOffs.incrementAndGet();

        learnThatTheyAreSlow();

        assertThat(handOffs).hasPositiveValue();
        assertThat(ledger.server.fates()).containsOnly(Fate.COMMITTED);
    }

    @Test
    void aCrowdWhoseHelpersNeverStartInTimeStopsAskingForThemAndALoneCallerDoesNot() throws Exception {
        helpers = task -> handOffs.incrementAndGet();
        learnThatTheyAreSlow();
        for (int i = 0; i < 10; i++) commit(orders.branch(), ledger.branch());
        handOffs.set(0);
        commit(orders.branch(), ledger.branch());
        assertThat(handOffs.getAndSet(0)).isEqualTo(2);

        for (int i = 0; i < 8; i++) {
            begin();
            manager.suspend();
        }
        for (int i = 0; i < 64; i++) commit(orders.branch(), ledger.branch());

        assertThat(handOffs).hasValue(2);
    }

    @Test
    void aNoVoteWaitsForThePreparesStillUnderWay() throws Exception {
        learnThatTheyAreSlow();
        CountDownLatch ledgerAsked = new CountDownLatch(1);
        Thread caller = Thread.currentThread();
        orders.server.once(PREPARE, xid -> {
            ledgerAsked.await();
            throw new XAException(XAException.XAER_RMERR);
        });
        ledger.server.once(PREPARE, xid -> {
            ledgerAsked.countDown();
            await().until(() -> story().contains("orders prepare: fails") && caller.getState() == Thread.State.WAITING);
        });

        assertThatThrownBy(() -> commit(orders.branch(), ledger.branch())).isInstanceOf(RollbackException.class);
        assertThat(story()).containsSubsequence("orders prepare: fails", "ledger prepare: yes", "ledger rollback");
    }

    private void learnThatTheyAreSlow() throws Exception {
        ScriptedResource.Script slow = xid -> nanos.addAndGet(2_000_000);
        ScriptedResource.Script watched = xid -> {
            ordersThreads.add(Thread.currentThread());
            slow.run(xid);
        };
        orders.server.always(PREPARE, watched).always(COMMIT, watched);
        ledger.server.always(PREPARE, slow).always(COMMIT, slow);
        for (int i = 0; i < 4; i++) commit(ledger.branch(), orders.branch());
        story.clear();
    }
}
