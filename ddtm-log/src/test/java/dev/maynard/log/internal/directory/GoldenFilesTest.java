package dev.maynard.log.internal.directory;

import static dev.maynard.log.internal.store.LogStoreContract.add;
import static dev.maynard.log.internal.store.LogStoreContract.bytes;
import static dev.maynard.log.internal.store.LogStoreContract.contents;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.log.CorruptLogException;
import dev.maynard.log.internal.disk.LocalDisk;
import dev.maynard.log.internal.store.Change;
import dev.maynard.log.internal.store.Log;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The files under golden/ never change. A new format version gets a new folder, and the old ones must still open. */
class GoldenFilesTest {
    private static final Path VERSION_1 = Path.of("src/test/resources/golden/store-1");
    private static final List<String> FILES =
            List.of("a.log/manifest", "a.log/0000000001.segment", "a.log/0000000002.segment", "members.register");

    @TempDir
    Path directory;

    @Test
    void version1Opens() throws IOException {
        copyVersion1();

        try (DirectoryStore store = open()) {
            Log log = store.open("a");
            assertThat(log.id()).isEqualTo(UUID.fromString("bb1ad573-19b8-9cd8-68fb-0e6f684df992"));
            assertThat(log.epoch()).isEqualTo(2);
            assertThat(contents(log)).isEqualTo(Map.of(1L, "k".repeat(200), 3L, "première", 4L, ""));
            assertThat(log.force(add("next"))).isEqualTo(5);
            assertThat(store.read("members").orElseThrow().value()).isEqualTo(bytes("one"));
        }
    }

    @Test
    void version1IsWhatIsWritten() throws IOException {
        try (DirectoryStore store = open()) {
            Log log = store.open("a");
            long released = log.force(Change.of(List.of(bytes("k".repeat(200)), bytes("released")))) + 1;
            log.force(Change.of(List.of(bytes("première"), bytes("")), released));
            store.compareAndSet("members", 0, bytes("one"));
        }

        for (String file : FILES) assertThat(directory.resolve(file)).hasSameBinaryContentAs(VERSION_1.resolve(file));
    }

    @Test
    void stepsAreWrittenAndReadAsTheyAlwaysWere() throws IOException {
        Path golden = VERSION_1.resolveSibling("steps-1.segment");
        try (DirectoryStore store = open()) {
            Log log = store.open("a");
            long released = log.appendPromptly(add("released"));
            log.force(add("forced"));
            log.appendPromptly(Change.of(List.of(bytes("step")), released));
            assertThat(log.statistics().syncs()).isOne();

            assertThat(directory.resolve("a.log/0000000001.segment")).hasSameBinaryContentAs(golden);
            assertThat(contents(store.open("a"))).isEqualTo(Map.of(2L, "forced", 3L, "step"));
        }
    }

    @Test
    void aLaterVersionIsRefusedByNameAndNotCalledCorrupt() throws IOException {
        copyVersion1();
        Path manifest = directory.resolve("a.log/manifest");
        byte[] bytes = Files.readAllBytes(manifest);
        ByteBuffer.wrap(bytes).putInt(4, 3).putInt(bytes.length - 4, WholeFile.checksum(bytes, 0, bytes.length - 4));
        Files.write(manifest, bytes);

        try (DirectoryStore store = open()) {
            assertThatThrownBy(() -> store.open("a"))
                    .isNotInstanceOf(CorruptLogException.class)
                    .hasMessageContaining("format version 3");
        }
    }

    private DirectoryStore open() throws IOException {
        return DirectoryStore.open(new LocalDisk(), directory, "test", Duration.ZERO, new Random(1), 256);
    }

    private void copyVersion1() throws IOException {
        Files.createDirectories(directory.resolve("a.log"));
        for (String file : FILES) Files.copy(VERSION_1.resolve(file), directory.resolve(file));
    }
}
