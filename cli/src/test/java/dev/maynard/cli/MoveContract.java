package dev.maynard.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.dtm.internal.hosting.Note;
import dev.maynard.dtm.internal.journal.JournalRecord;
import dev.maynard.dtm.internal.journal.RecordCodec;
import dev.maynard.dtm.internal.operator.DirectoryMove;
import dev.maynard.log.internal.directory.DirectoryStore;
import dev.maynard.log.internal.directory.Forwarding;
import dev.maynard.log.internal.directory.Inspection;
import dev.maynard.log.internal.directory.StoppedDirectory;
import dev.maynard.log.internal.disk.Disk;
import dev.maynard.log.internal.disk.LocalDisk;
import dev.maynard.log.internal.sql.SqlStore;
import dev.maynard.log.internal.sql.StoreDesk;
import dev.maynard.log.internal.sql.StoreUrl;
import dev.maynard.log.internal.store.Change;
import dev.maynard.log.internal.store.Log;
import dev.maynard.log.internal.store.Roster.Entry;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a move promises, on any database. */
abstract class MoveContract {
    private static final Set<String> WRITES = Set.of("create", "rename", "syncDirectory");

    @TempDir
    Path root;

    abstract String newDatabase();

    @Test
    void afterABreakAtAnyStepALogIsInOnePlaceAtMostAndTheNextRunFinishes() throws IOException {
        StoreUrl url = new StoreUrl(newDatabase(), null, null);
        try (SqlStore node = SqlStore.open(url, "node", Duration.ofMinutes(1));
                StoreDesk desk = new StoreDesk(url)) {
            Map<String, Integer> seen = new TreeMap<>();
            for (int step = 1; !seen.containsKey("no break"); step++) {
                Path directory = root.resolve("step" + step);
                Map<String, Inspection> logs = fill(directory, step, 3);
                boolean broke = breaks(directory, desk, step);

                boolean inStore = node.find(logs.get("transactions").id()).isPresent();
                assertThat(node.find(logs.get("queues").id()).isPresent()).isEqualTo(inStore);
                for (String kind : logs.keySet()) {
                    assertThat(inStore && opens(directory, kind))
                            .as("%s in both, after step %d", kind, step)
                            .isFalse();
                }
                String where = inStore ? "store" : opens(directory, "transactions") ? "directory" : "neither";
                seen.merge(broke ? where : "no break", 1, Integer::sum);

                assertThat(move(new LocalDisk(), directory, desk, "shop")).isEqualTo(!inStore);
                for (String kind : logs.keySet()) assertArrived(node, kind, logs.get(kind));
            }
            assertThat(seen).containsKeys("directory", "neither", "store");
        }
    }

    @Test
    void aLogComesToOneStoreOnceAndWhole() throws IOException {
        StoreUrl url = new StoreUrl(newDatabase(), null, null);
        Map<String, Inspection> logs = fill(root, 1, 2500);
        try (StoreDesk desk = new StoreDesk(url);
                StoreDesk other = new StoreDesk(new StoreUrl(newDatabase(), null, null))) {
            // The thirteenth write is the first after the commit.
            assertThat(breaks(root, desk, 13)).isTrue();
            assertThatThrownBy(() -> move(new LocalDisk(), root, other, "shop"))
                    .hasMessageContaining("is not that store");
            assertThat(other.exists()).isFalse();

            try (SqlStore node = SqlStore.open(url, "node", Duration.ofMinutes(1))) {
                node.release(assertArrived(node, "queues", logs.get("queues")), new byte[0], true);
                node.expire(Duration.ZERO);

                assertThat(move(new LocalDisk(), root, desk, "renamed")).isFalse();
                assertThat(node.find(logs.get("queues").id())).isEmpty();
                Entry untaken = node.find(logs.get("transactions").id()).orElseThrow();
                assertThat(Note.decode(untaken.note()).application()).isEqualTo("renamed");
            }
        }
    }

    @Test
    void aForwardingKeepsItsFormat() throws IOException {
        Forwarding forwarding = new Forwarding("jdbc:h2:./a", new UUID(1, 2), new UUID(3, 4), true);
        fill(root, 1, 1);
        try (StoppedDirectory directory = new StoppedDirectory(new LocalDisk(), root, "test", Duration.ZERO)) {
            directory.forward("queues", forwarding);

            assertThat(directory.forwarding("queues")).isEqualTo(forwarding);
            assertThat(Files.readAllBytes(root.resolve("queues.log/manifest")))
                    .asHexString()
                    .isEqualTo("4D594C4D" + "00000002" + "01" + "0000000000000001" + "0000000000000002"
                            + "0000000000000003" + "0000000000000004" + "6A6462633A68323A2E2F61" + "66492F4D");
        }
    }

    private static Log assertArrived(SqlStore node, String kind, Inspection before) throws IOException {
        Entry entry = node.find(before.id()).orElseThrow();
        assertThat(entry.isOfKind(kind)).isTrue();
        assertThat(entry.holder()).isNull();
        assertThat(entry.drained()).isFalse();
        assertThat(entry.epoch()).isGreaterThan(before.epoch());
        assertThat(Note.decode(entry.note()).application()).isEqualTo("shop");
        Log log = node.claim(entry, entry.note()).orElseThrow();
        Map<Long, String> records = new TreeMap<>();
        log.replay((position, record) -> records.put(position, HexFormat.of().formatHex(record)));
        Map<Long, String> expected = new TreeMap<>();
        before.records()
                .forEach((position, bytes) ->
                        expected.put(position, HexFormat.of().formatHex(bytes)));
        assertThat(records).isNotEmpty().isEqualTo(expected);
        assertThat(log.force(Change.add(new byte[1]))).isGreaterThanOrEqualTo(before.nextPosition());
        return log;
    }

    /** Both logs span segments, and the last record of each is released. */
    private static Map<String, Inspection> fill(Path directory, long seed, int count) throws IOException {
        Map<String, Inspection> logs = new LinkedHashMap<>();
        try (DirectoryStore store =
                DirectoryStore.open(new LocalDisk(), directory, "test", Duration.ZERO, new Random(seed), 4096)) {
            for (String kind : List.of("transactions", "queues")) {
                Log log = store.open(kind);
                List<byte[]> records = IntStream.range(0, count)
                        .mapToObj(number -> RecordCodec.encode(new JournalRecord.Uncertain(number + 1)))
                        .toList();
                long first = log.force(Change.of(records));
                log = store.open(kind);
                log.force(Change.release(first, log.force(Change.of(records)) + count - 1));
                log.close();
                logs.put(kind, store.inspect(kind));
            }
        }
        return logs;
    }

    private static boolean opens(Path directory, String kind) throws IOException {
        try (DirectoryStore store = DirectoryStore.open(directory, "test", Duration.ZERO)) {
            return store.inspect(kind).damage().isEmpty();
        } catch (IOException e) {
            assertThat(e).hasMessageMatching("This log.* store at jdbc:.*");
            return false;
        }
    }

    private static boolean breaks(Path directory, StoreDesk desk, int step) {
        AtomicInteger writes = new AtomicInteger();
        Disk sound = new LocalDisk();
        Class<?>[] face = {Disk.class};
        Disk failing = (Disk) Proxy.newProxyInstance(Disk.class.getClassLoader(), face, (self, method, arguments) -> {
            if (WRITES.contains(method.getName()) && writes.incrementAndGet() >= step) throw new IOException("Broke");
            try {
                return method.invoke(sound, arguments);
            } catch (InvocationTargetException e) {
                throw e.getCause();
            }
        });
        try {
            move(failing, directory, desk, "shop");
            return false;
        } catch (IOException e) {
            assertThat(e).hasMessage("Broke");
            return true;
        }
    }

    private static boolean move(Disk disk, Path path, StoreDesk desk, String application) throws IOException {
        try (StoppedDirectory directory = new StoppedDirectory(disk, path, "test", Duration.ZERO)) {
            return new DirectoryMove(directory, desk, application).run();
        }
    }
}
