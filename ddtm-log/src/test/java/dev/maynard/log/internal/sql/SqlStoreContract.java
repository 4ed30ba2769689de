package dev.maynard.log.internal.sql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.log.internal.store.Change;
import dev.maynard.log.internal.store.Log;
import dev.maynard.log.internal.store.LogStoreContract;
import dev.maynard.log.internal.store.NotWrittenException;
import dev.maynard.log.internal.store.Roster;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/** What the SQL store must do on each database, beyond what every store does. */
abstract class SqlStoreContract extends LogStoreContract {
    private String url;

    /** Makes an empty database. */
    abstract String newDatabase();

    String url() {
        if (url == null) url = newDatabase();
        return url;
    }

    @Override
    protected SqlStore openStore() throws IOException {
        return join(url());
    }

    static SqlStore join(String url) throws IOException {
        return SqlStore.open(new StoreUrl(url, null, null), "node \uD83C\uDFE6", Duration.ofSeconds(10));
    }

    SqlStore shared() {
        return (SqlStore) store;
    }

    <T> T sql(Database.Work<T> work) throws IOException {
        try (Database database = new Database(new StoreUrl(url(), null, null))) {
            return database.run(work);
        }
    }

    long rows() throws IOException {
        return sql(session -> session.query("select count(*) from maynard_store_record", row -> row.getLong(1)))
                .get(0);
    }

    private static <T> List<T> together(int count, Callable<T> work) throws Exception {
        CyclicBarrier start = new CyclicBarrier(count);
        ExecutorService threads = Executors.newFixedThreadPool(count);
        try {
            Callable<T> each = () -> {
                start.await();
                return work.call();
            };
            List<T> results = new ArrayList<>();
            for (Future<T> result : threads.invokeAll(Collections.nCopies(count, each))) results.add(result.get());
            return results;
        } finally {
            threads.shutdown();
        }
    }

    @Test
    void sixteenNodesStartAtOnceOnAnEmptySchema() throws Exception {
        String empty = newDatabase();

        List<SqlStore> nodes = together(16, () -> join(empty));

        assertThat(nodes.get(0).beat().members()).hasSize(16).allMatch(Roster.Member::connected);
        for (SqlStore node : nodes) node.close();
    }

    @Test
    void ofManyWhoClaimALogOneGetsIt() throws Exception {
        Log log = shared().create("transactions", UUID.randomUUID(), bytes("mine"));
        long position = log.force(add("kept"));
        Roster.Entry seen = shared().find(log.id()).orElseThrow();
        try (SqlStore other = openStore()) {
            List<Log> won = together(8, () -> other.claim(seen, bytes("theirs"))).stream()
                    .flatMap(Optional::stream)
                    .toList();

            assertThat(won).hasSize(1);
            assertThat(contents(won.get(0))).isEqualTo(Map.of(position, "kept"));
            assertThatThrownBy(() -> log.force(add("late"))).isInstanceOf(NotWrittenException.class);
            shared().annotate(log, bytes("stale"));
            shared().release(log, bytes("stale"), true);
            Roster.Entry now = shared().find(log.id()).orElseThrow();
            assertThat(now.holder()).isEqualTo(other.member());
            assertThat(now.note()).isEqualTo(bytes("theirs"));
        }
    }

    @Test
    void oneStuckRecordPinsNoOtherRow() throws IOException {
        Log log = store.open("a");
        long stuck = log.force(add("stuck"));
        for (int i = 0; i < 2500; i++) log.appendLazily(Change.release(log.appendLazily(add("done"))));

        log.flush();

        assertThat(rows()).isEqualTo(1);
        assertThat(log.statistics().liveRecords()).isEqualTo(1);
        assertThat(contents(restart("a"))).isEqualTo(Map.of(stuck, "stuck"));
    }

    @Test
    void onlyOldTombstonesExpire() throws IOException {
        Log drained = shared().create("transactions", UUID.randomUUID(), bytes(""));
        Log vacant = shared().create("transactions", UUID.randomUUID(), bytes(""));
        drained.force(add("history"));
        vacant.force(add("work"));
        shared().release(drained, bytes(""), true);
        shared().release(vacant, bytes(""), false);

        shared().expire(Duration.ofMinutes(1));
        assertThat(shared().find(drained.id()).orElseThrow().drained()).isTrue();
        assertThat(shared().beat().logs()).extracting(Roster.Entry::id).containsExactly(vacant.id());

        shared().expire(Duration.ZERO);
        assertThat(store.list()).containsExactly("transactions-" + vacant.id());
        assertThat(rows()).isEqualTo(1);
    }

    @Test
    void aChangedRowIsRefusedByItsKey() throws IOException {
        store.open("a").force(add("one"));
        sql(session -> session.update("update maynard_store_record set body = ?", bytes("four and more")));

        assertThatThrownBy(() -> contents(store.open("a"))).hasMessageContainingAll("corrupt", "pos 1");
    }

    @Test
    void format1OpensWhole() throws IOException {
        String old = newDatabase();
        try (Database database = new Database(new StoreUrl(old, null, null));
                InputStream golden =
                        getClass().getResourceAsStream("/golden/store-1-" + database.dialect.name() + ".sql")) {
            for (String statement :
                    new String(golden.readAllBytes(), UTF_8).strip().split(";\n", -1)) {
                database.run(session -> session.execute(statement));
            }
        }

        try (SqlStore opened = join(old)) {
            Log log = opened.open("a");
            assertThat(log.id()).hasToString("00000000-0000-0001-0000-000000000002");
            assertThat(log.epoch()).isEqualTo(4);
            assertThat(contents(log)).isEqualTo(Map.of(5L, "kept"));
            assertThat(log.force(add("next"))).isEqualTo(9);
            assertThat(opened.read("members").orElseThrow().value()).isEqualTo(bytes("value"));
            assertThat(opened.beat().members())
                    .extracting(Roster.Member::description)
                    .contains("node-1");
        }
    }

    @Test
    void aLaterFormatIsRefused() throws IOException {
        sql(session -> session.update("update maynard_store_format set version = 2"));

        assertThatThrownBy(this::openStore).hasMessageContaining("has format 2");
    }
}
