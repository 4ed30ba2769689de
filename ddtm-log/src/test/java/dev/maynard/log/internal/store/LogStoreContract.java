package dev.maynard.log.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What every store must do. */
public abstract class LogStoreContract {
    protected LogStore store;

    /** Opens the store under test. Each call within one test opens the same one. */
    protected abstract LogStore openStore() throws IOException;

    @BeforeEach
    void open() throws IOException {
        store = openStore();
    }

    @AfterEach
    void close() throws IOException {
        store.close();
    }

    @Test
    void recordsKeepTheirPositionsAcrossRestarts() throws IOException {
        Log log = store.open("a");
        long first = log.force(add("one"));
        long second = log.appendLazily(add("two"));
        long third = log.force(Change.of(List.of(bytes("three"), bytes(""))));

        Log reopened = restart("a");

        assertThat(contents(reopened)).isEqualTo(Map.of(first, "one", second, "two", third, "three", third + 1, ""));
        assertThat(reopened.read(second)).isEqualTo(bytes("two"));
        assertThat(List.of(0L, first, second, third, reopened.force(add("later"))))
                .isSorted()
                .doesNotHaveDuplicates();
    }

    @Test
    void aPositionIsNotUsedAgainEvenWhenTheLogIsEmpty() throws IOException {
        Log log = store.open("a");
        long position = log.force(add("one"));
        log.force(Change.release(position));

        restart("a").flush();

        assertThat(restart("a").force(add("two"))).isGreaterThan(position);
    }

    @Test
    void aChangeAddsAndReleasesInOneStep() throws IOException {
        Log log = store.open("a");
        long old = log.force(add("old"));
        long replacement = log.force(Change.of(List.of(bytes("new")), old));
        log.force(Change.release(old));

        assertThatThrownBy(() -> log.read(old)).isInstanceOf(NoSuchElementException.class);
        assertThat(contents(restart("a"))).isEqualTo(Map.of(replacement, "new"));
    }

    @Test
    void aLazyAppendCostsNoSyncAndCanBeReadAtOnce() throws IOException {
        Log log = store.open("a");
        long syncs = log.statistics().syncs();

        long position = log.appendLazily(add("lazy"));

        assertThat(log.statistics().syncs()).isEqualTo(syncs);
        assertThat(log.read(position)).isEqualTo(bytes("lazy"));
    }

    @Test
    void aPromptAppendOutlastsAnOwnerThatNeverFlushes() throws IOException {
        Log abandoned = store.open("a");
        long released = abandoned.force(add("released"));
        long lazy = abandoned.appendLazily(add("lazy"));
        long prompt = abandoned.appendPromptly(Change.of(List.of(bytes("prompt")), released));

        assertThat(contents(store.open("a"))).isEqualTo(Map.of(lazy, "lazy", prompt, "prompt"));
    }

    @Test
    void openingALogFencesItsOwner() throws IOException {
        Log old = store.open("a");
        long position = old.force(add("kept"));

        Log current = store.open("a");

        assertThat(current.id()).isEqualTo(old.id());
        assertThat(current.epoch()).isGreaterThan(old.epoch());
        assertThatThrownBy(() -> old.force(add("late"))).isInstanceOf(NotWrittenException.class);
        assertThatThrownBy(old::confirmOwnership).isInstanceOf(NotWrittenException.class);
        current.confirmOwnership();
        assertThat(contents(restart("a"))).isEqualTo(Map.of(position, "kept"));
    }

    @Test
    void aNewOwnerSeesExactlyWhatAFencedOneWasPromised() throws Exception {
        Log old = store.open("a");
        SortedMap<Long, String> promised = new ConcurrentSkipListMap<>();
        CountDownLatch underWay = new CountDownLatch(200);
        Log[] current = new Log[1];

        inParallel(9, thread -> () -> {
            if (thread == 0) {
                underWay.await();
                current[0] = store.open("a");
                return null;
            }
            try {
                for (int i = 0; i < 20_000; i++) {
                    promised.put(old.force(add(thread + "/" + i)), thread + "/" + i);
                    underWay.countDown();
                }
                throw new AssertionError("The old owner was never fenced.");
            } catch (NotWrittenException e) {
                return null;
            }
        });

        assertThat(contents(current[0])).isEqualTo(promised);
    }

    @Test
    void interruptsDisturbNobodyAndAreKept() throws Exception {
        Log log = store.open("a");

        inParallel(16, thread -> () -> {
            for (int i = 0; i < 100; i++) {
                Thread.currentThread().interrupt();
                long position = log.force(add(thread + "/" + i));
                assertThat(log.read(position)).isEqualTo(bytes(thread + "/" + i));
                assertThat(Thread.interrupted()).isTrue();
            }
            return null;
        });

        Thread.currentThread().interrupt();
        assertThat(contents(restart("a"))).hasSize(1600);
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void randomChangesMatchAMap() throws IOException {
        long seed = Long.getLong("seed", 20_260_101);
        System.out.println("Seed " + seed);
        Random random = new Random(seed);
        TreeMap<Long, String> model = new TreeMap<>();
        Log log = store.open("a");
        for (int step = 0; step < 3000; step++) {
            String text = step + "x".repeat(random.nextInt(random.nextInt(20) == 0 ? 9000 : 200));
            Long victim = model.isEmpty() ? null : model.ceilingKey(random.nextLong(model.lastKey() + 1));
            long[] releases = victim == null || random.nextInt(20) == 0 ? new long[0] : new long[] {victim};
            Change change = Change.of(List.of(bytes(text)), releases);
            model.put(random.nextInt(3) == 0 ? log.force(change) : log.appendLazily(change), text);
            for (long released : releases) model.remove(released);
            if (random.nextInt(300) == 0) {
                log = restart("a");
                assertThat(contents(log)).as("seed %d, step %d", seed, step).isEqualTo(model);
            }
        }
        assertThat(contents(restart("a"))).as("seed %d", seed).isEqualTo(model);
    }

    @Test
    void theLargestRecordIsKeptAndALargerOneIsRefusedBySize() throws IOException {
        byte[] largest = new byte[Change.MAX_RECORD_BYTES];
        new Random(1).nextBytes(largest);
        long position = store.open("a").force(Change.add(largest));

        assertThat(Arrays.equals(restart("a").read(position), largest)).isTrue();
        assertThatThrownBy(() -> Change.add(new byte[Change.MAX_RECORD_BYTES + 1]))
                .hasMessageContaining("8388608");
        assertThatThrownBy(() -> Change.of(List.of(largest, largest))).hasMessageContaining("16777216");
    }

    @Test
    void logsAreListedAndKeptApart() throws IOException {
        Log queues = store.open("queues");
        Log other = store.open("other");
        queues.force(add("item"));

        assertThat(store.list()).containsExactly("other", "queues");
        assertThat(other.id()).isNotEqualTo(queues.id());
        assertThat(contents(other)).isEmpty();
        assertThatThrownBy(() -> store.open("../escape")).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void ofManyWritersToOneRegisterVersionExactlyOneWins() throws Exception {
        assertThat(store.read("members")).isEmpty();

        List<Object> won = inParallel(8, thread -> () -> store.compareAndSet("members", 0, bytes("by " + thread)));

        assertThat(won).containsOnlyOnce(true);
        store.close();
        store = openStore();
        assertThat(store.read("members").orElseThrow().value()).isEqualTo(bytes("by " + won.indexOf(true)));
        assertThat(store.compareAndSet("members", 1, bytes("next"))).isTrue();
        assertThat(store.read("members").orElseThrow().version()).isEqualTo(2);
    }

    protected Log restart(String name) throws IOException {
        store.close();
        store = openStore();
        return store.open(name);
    }

    public static Change add(String text) {
        return Change.add(bytes(text));
    }

    public static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }

    public static SortedMap<Long, String> contents(Log log) throws IOException {
        SortedMap<Long, String> records = new TreeMap<>();
        log.replay((position, record) -> {
            assertThat(records.tailMap(position)).isEmpty();
            records.put(position, new String(record, UTF_8));
        });
        return records;
    }

    private static List<Object> inParallel(int threads, IntFunction<Callable<Object>> work) throws Exception {
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            List<Object> results = new ArrayList<>();
            for (Future<Object> result :
                    pool.invokeAll(IntStream.range(0, threads).mapToObj(work).toList())) {
                results.add(result.get());
            }
            return results;
        } finally {
            pool.shutdown();
        }
    }
}
