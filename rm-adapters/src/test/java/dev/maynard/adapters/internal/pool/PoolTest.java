package dev.maynard.adapters.internal.pool;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class PoolTest {
    private static final Duration LONG = Duration.ofMinutes(1);
    private static final Borrower ANYONE = () -> null;

    private final AtomicInteger opened = new AtomicInteger();
    private final AtomicInteger mostAtOnce = new AtomicInteger();
    private final Set<Integer> living = ConcurrentHashMap.newKeySet();
    private final Set<Integer> dead = ConcurrentHashMap.newKeySet();
    private final List<Integer> tested = new CopyOnWriteArrayList<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private volatile Callable<?> beforeOpening = () -> null;
    private Pool<Integer> pool;

    private void create(int maxSize, int minIdle, Duration maxWait, Duration maxLifetime, Duration idleTimeout) {
        pool = new Pool<>(
                new PoolSettings("p", maxSize, minIdle, maxWait, maxLifetime, idleTimeout), new Lifecycle<>() {
                    @Override
                    public Integer open() throws Exception {
                        beforeOpening.call();
                        int thing = opened.incrementAndGet();
                        living.add(thing);
                        mostAtOnce.accumulateAndGet(living.size(), Math::max);
                        return thing;
                    }

                    @Override
                    public boolean isAlive(Integer thing) {
                        tested.add(thing);
                        return !dead.contains(thing);
                    }

                    @Override
                    public void destroy(Integer thing) {
                        living.remove(thing);
                    }
                });
    }

    @AfterEach
    void close() {
        threads.shutdownNow();
        if (pool != null) pool.close();
    }

    @Test
    void itNeverLendsOneThingTwiceOrExceedsItsBound() throws Exception {
        long seed = 7;
        System.out.println("seed " + seed);
        create(4, 2, LONG, Duration.ofMillis(20), Duration.ofMillis(5));
        var unused = pool.start();
        Set<Integer> lent = ConcurrentHashMap.newKeySet();
        List<Callable<Integer>> users = new ArrayList<>();
        for (int user = 0; user < 12; user++) {
            Random random = new Random(seed + user);
            users.add(() -> {
                for (int i = 0; i < 2_000; i++) {
                    Lease<Integer> lease = pool.borrow(ANYONE);
                    if (random.nextInt(100) == 0) lease = lease.replace();
                    assertThat(lent.add(lease.get())).isTrue();
                    assertThat(living.contains(lease.get())).isTrue();
                    lent.remove(lease.get());
                    if (random.nextInt(50) == 0) lease.discard();
                    lease.giveBack();
                }
                return 0;
            });
        }
        for (Future<Integer> user : threads.invokeAll(users)) user.get();
        pool.close();

        assertThat(mostAtOnce).hasValueBetween(2, 4);
        await().atMost(LONG).until(living::isEmpty);
    }

    @Test
    void waitersAreServedInOrderAndNobodyJumpsTheQueue() throws Exception {
        create(1, 0, LONG, LONG, LONG);
        Lease<Integer> held = pool.borrow(ANYONE);
        List<Integer> served = new CopyOnWriteArrayList<>();
        for (int i = 1; i <= 5; i++) {
            int place = i;
            var unused = threads.submit(() -> {
                Lease<Integer> lease = pool.borrow(ANYONE);
                served.add(place);
                lease.giveBack();
                return null;
            });
            await().atMost(LONG).until(() -> pool.waiting() == place);
        }
        held.giveBack();
        pool.borrow(ANYONE);

        assertThat(served).containsExactly(1, 2, 3, 4, 5);
    }

    @Test
    void aThingIsTestedOnlyAfterIdlenessOrAfterASiblingBroke() throws Exception {
        create(2, 0, LONG, LONG, LONG);
        for (int i = 0; i < 1_000; i++) pool.borrow(ANYONE).giveBack();
        assertThat(tested).as("a pause of the JVM may cause a few").hasSizeLessThan(10);

        Lease<Integer> first = pool.borrow(ANYONE);
        pool.borrow(ANYONE).giveBack();
        dead.add(2);
        first.reportBroken();
        first.discard();
        Lease<Integer> replacement = pool.borrow(ANYONE);
        assertThat(replacement.get()).isEqualTo(3);

        replacement.giveBack();
        dead.add(3);
        Thread.sleep(600);
        assertThat(pool.borrow(ANYONE).get()).isEqualTo(4);
        assertThat(living).containsExactly(4);
    }

    @Test
    void idleThingsShrinkToTheMinimumAndNoFurther() throws Exception {
        create(5, 2, LONG, Duration.ZERO, Duration.ofMillis(50));
        List<Lease<Integer>> burst = new ArrayList<>();
        for (int i = 0; i < 5; i++) burst.add(pool.borrow(ANYONE));
        burst.forEach(Lease::giveBack);
        var unused = pool.start();

        await().atMost(LONG).during(Duration.ofMillis(700)).until(() -> living.equals(Set.of(4, 5)));
    }

    @Test
    void anOldThingIsReplacedButNeverWhileItIsLent() throws Exception {
        create(2, 1, LONG, Duration.ofMillis(50), Duration.ZERO);
        Lease<Integer> held = pool.borrow(ANYONE);
        var unused = pool.start();
        await().atMost(LONG).until(() -> opened.get() >= 3);

        assertThat(living).contains(1).doesNotContain(2);
        held.giveBack();
        assertThat(living).doesNotContain(1);
    }

    @Test
    void failuresToOpenCostNoPlaces() throws Exception {
        create(1, 0, Duration.ZERO, LONG, LONG);
        beforeOpening = () -> {
            throw new IOException("refused");
        };
        for (int i = 0; i < 3; i++)
            assertThatThrownBy(() -> pool.borrow(ANYONE)).hasMessage("Pool 'p' cannot connect: refused");
        beforeOpening = () -> null;

        pool.borrow(ANYONE);
        assertThatThrownBy(() -> pool.borrow(ANYONE)).hasMessageContainingAll("1 of 1 in use", "has not closed");
    }

    @Test
    void aThingThatOpensAfterItsBorrowerLeftGoesToTheNext() throws Exception {
        create(1, 0, LONG, LONG, LONG);
        CompletableFuture<Boolean> answer = new CompletableFuture<>();
        beforeOpening = answer::get;
        Thread.currentThread().interrupt();
        assertThatThrownBy(() -> pool.borrow(ANYONE)).hasMessageContaining("Interrupted");
        assertThat(Thread.interrupted()).isTrue();
        answer.complete(true);

        assertThat(pool.borrow(ANYONE).get()).isEqualTo(1);
    }

    @Test
    void closingRefusesEveryWaiterAndDestroysWhatComesBack() throws Exception {
        create(1, 0, Duration.ofHours(1), LONG, LONG);
        Lease<Integer> held = pool.borrow(ANYONE);
        List<Future<?>> waiters = new ArrayList<>();
        for (int i = 0; i < 3; i++) waiters.add(threads.submit(() -> pool.borrow(ANYONE)));
        await().atMost(LONG).until(() -> pool.waiting() == 3);
        pool.close();

        for (Future<?> waiter : waiters) assertThatThrownBy(waiter::get).hasMessageContaining("'p' is closed");
        held.giveBack();
        assertThat(living).isEmpty();
    }

    @Test
    void aSettingOutOfRangeIsNamed() {
        assertThatThrownBy(() -> create(0, 0, LONG, LONG, LONG)).hasMessageContaining("maxPoolSize = 0");
        assertThatThrownBy(() -> create(2, 3, LONG, LONG, LONG)).hasMessageContaining("minIdle = 3");
        assertThatThrownBy(() -> create(2, 0, LONG.negated(), LONG, LONG)).hasMessageContaining("maxWait");
    }
}
