package dev.maynard.log.internal.batch;

import static dev.maynard.log.internal.store.LogStoreContract.add;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.maynard.log.internal.store.AppendException;
import dev.maynard.log.internal.store.Change;
import dev.maynard.log.internal.store.FateUnknownException;
import dev.maynard.log.internal.store.NotWrittenException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class GroupCommitTest {
    private final List<Integer> batchSizes = new CopyOnWriteArrayList<>();
    private final Semaphore syncs = new Semaphore(0);
    private volatile AppendException failure;
    private final GroupCommit groupCommit = new GroupCommit(
            batch -> {
                batchSizes.add(batch.size());
                syncs.acquireUninterruptibly();
                if (failure != null) throw failure;
            },
            1);

    @Test
    void thoseWhoArriveDuringASyncShareTheNextAndNoneReturnsBeforeIt() throws Exception {
        FutureTask<Long> leader = waiting(add("first"));
        List<FutureTask<Long>> followers = new ArrayList<>();
        for (int i = 0; i < 10; i++) followers.add(waiting(add("next")));

        syncs.release();
        assertThat(leader.get()).isEqualTo(1);
        await().until(() -> batchSizes.size() == 2);
        assertThat(followers).noneMatch(FutureTask::isDone);
        syncs.release();

        for (int i = 0; i < 10; i++) assertThat(followers.get(i).get()).isEqualTo(2 + i);
        assertThat(batchSizes).containsExactly(1, 10);
        assertThat(groupCommit.forcedAppends()).isEqualTo(11);
    }

    @Test
    void aFailedSyncIsUnknownToItsBatchSureToTheNextAndNeverRetried() {
        FutureTask<Long> inFlight = waiting(add("first"));
        FutureTask<Long> queued = waiting(add("second"));

        failure = new FateUnknownException("sync failed", null);
        syncs.release(10);

        assertThatThrownBy(inFlight::get).hasCauseInstanceOf(FateUnknownException.class);
        assertThatThrownBy(queued::get).hasCauseInstanceOf(NotWrittenException.class);
        failure = null;
        assertThatThrownBy(() -> groupCommit.force(add("third")))
                .isInstanceOf(NotWrittenException.class)
                .hasMessageContaining("sync failed");
        assertThat(batchSizes).containsExactly(1);
    }

    @Test
    void aBatchIsBoundedAndTheRestFollows() throws Exception {
        List<FutureTask<Long>> appends = new ArrayList<>();
        for (int i = 0; i < 6; i++) appends.add(waiting(Change.add(new byte[GroupCommit.FULL_BATCH_BYTES / 2])));

        syncs.release(10);

        for (FutureTask<Long> append : appends) append.get();
        assertThat(batchSizes).containsExactly(1, 2, 2, 1);
    }

    @Test
    void lazyAppendsCannotFillTheHeap() throws Exception {
        syncs.release(100);

        for (int i = 0; i < 100; i++) groupCommit.appendLazily(Change.add(new byte[100_000]));

        assertThat(batchSizes).hasSizeGreaterThan(5).allMatch(size -> size < 15);
    }

    @Test
    void noAppendIsLeftWaitingOrWrittenOutOfOrderUnderContention() throws Exception {
        AtomicLong written = new AtomicLong(1);
        GroupCommit busy = new GroupCommit(
                batch -> {
                    for (Append append : batch) {
                        assertThat(written.getAndSet(append.nextPosition())).isEqualTo(append.firstPosition());
                    }
                    LockSupport.parkNanos(1);
                },
                1);
        // Short rounds, because a lost wake-up shows only when no later append comes to mend it.
        for (int round = 0; round < 300; round++) {
            List<FutureTask<Object>> threads = new ArrayList<>();
            for (int i = 0; i < 8; i++) {
                threads.add(new FutureTask<>(() -> {
                    for (int n = 0; n < 10; n++) {
                        assertThat(busy.force(add("forced"))).isLessThan(written.get());
                        busy.appendLazily(add("lazy"));
                    }
                    return null;
                }));
                new Thread(threads.get(i)).start();
            }
            for (FutureTask<Object> thread : threads) thread.get(60, SECONDS);
        }
    }

    /** Forces a change on a thread of its own, and returns once that thread sleeps. */
    private FutureTask<Long> waiting(Change change) {
        FutureTask<Long> task = new FutureTask<>(() -> groupCommit.force(change));
        Thread thread = new Thread(task);
        thread.start();
        await().pollInterval(Duration.ofMillis(2)).until(() -> thread.getState() == Thread.State.WAITING);
        return task;
    }
}
