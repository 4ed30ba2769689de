package dev.maynard.log.internal.directory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.maynard.log.internal.disk.LocalDisk;
import dev.maynard.log.internal.store.Change;
import dev.maynard.log.internal.store.Log;
import dev.maynard.log.internal.store.LogStore;
import dev.maynard.log.internal.store.LogStoreContract;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DirectoryStoreTest extends LogStoreContract {
    private static final int SEGMENT_BYTES = 32 * 1024;

    @TempDir
    Path directory;

    private final Random random = new Random(1);

    @Override
    protected LogStore openStore() throws IOException {
        return DirectoryStore.open(new LocalDisk(), directory, "test", Duration.ZERO, random, SEGMENT_BYTES);
    }

    @Test
    void oneOldRecordPinsNothing() throws IOException {
        Log log = store.open("a");
        long stuck = log.force(add("stuck"));

        for (int i = 1; i <= 20_000; i++) {
            log.appendLazily(Change.release(log.appendLazily(add("x".repeat(100)))));
            if (i % 50 == 0) {
                log.flush();
                assertThat(bytesOnDisk()).isLessThan(3 * SEGMENT_BYTES);
            }
        }

        assertThat(contents(restart("a"))).isEqualTo(Map.of(stuck, "stuck"));
    }

    @Test
    void spaceComesBackWhenABacklogDrains() throws IOException {
        Log log = store.open("a");
        Queue<Long> backlog = new ArrayDeque<>();
        for (int i = 0; i < 500; i++) backlog.add(log.force(add("x".repeat(1000))));
        assertThat(bytesOnDisk()).isGreaterThan(500_000);

        long held = backlog.remove();
        for (long position : backlog) log.appendLazily(Change.release(position));
        log.flush();
        log.flush();

        assertThat(bytesOnDisk()).isLessThan(3 * SEGMENT_BYTES);
        assertThat(log.statistics().storedBytes()).isCloseTo(bytesOnDisk(), within(200L));
        assertThat(log.read(held)).hasSize(1000);
    }

    @Test
    void restartsLeaveNoFilesBehind() throws IOException {
        store.open("a").force(add("kept"));

        for (int i = 0; i < 20; i++) restart("a").force(Change.NOTHING);

        assertThat(directory.resolve("a.log").toFile().list()).hasSizeLessThanOrEqualTo(3);
    }

    @Test
    void anApplicationsOwnFilesInTheDirectoryAreLeftAlone() throws IOException {
        Files.writeString(directory.resolve("server.log"), "started");

        store.open("a");

        assertThat(store.list()).containsExactly("a");
        assertThat(directory.resolve("server.log")).hasContent("started");
    }

    private long bytesOnDisk() throws IOException {
        try (Stream<Path> files = Files.list(directory.resolve("a.log"))) {
            return files.mapToLong(file -> file.toFile().length()).sum();
        }
    }
}
