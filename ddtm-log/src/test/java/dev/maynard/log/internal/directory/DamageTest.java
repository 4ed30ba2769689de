package dev.maynard.log.internal.directory;

import static dev.maynard.log.internal.store.LogStoreContract.add;
import static dev.maynard.log.internal.store.LogStoreContract.bytes;
import static dev.maynard.log.internal.store.LogStoreContract.contents;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.log.CorruptLogException;
import dev.maynard.log.internal.disk.LocalDisk;
import dev.maynard.log.internal.store.Change;
import dev.maynard.log.internal.store.Log;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A log of three batches, as a crash left it. */
class DamageTest {
    @TempDir
    Path directory;

    private DirectoryStore store;
    private Log log;
    private UUID id;
    private Path segment;
    private Path manifest;
    private byte[] soundSegment;
    private byte[] soundManifest;
    private int lastBatchStart;
    private int end;

    @BeforeEach
    void write() throws IOException {
        store = DirectoryStore.open(new LocalDisk(), directory, "test", Duration.ZERO, new Random(1), 1024);
        log = store.open("a");
        id = log.id();
        log.force(add("first"));
        log.force(add("second"));
        log.force(Change.of(List.of(bytes("third"), bytes("fourth"))));
        segment = directory.resolve("a.log/0000000001.segment");
        manifest = directory.resolve("a.log/manifest");
        soundSegment = Files.readAllBytes(segment);
        soundManifest = Files.readAllBytes(manifest);
        lastBatchStart = offsetOf("third") - SegmentFormat.ENTRY_HEAD_BYTES;
        end = offsetOf("fourth") + "fourth".length() + SegmentFormat.ENTRY_HEAD_BYTES;
    }

    @AfterEach
    void close() throws IOException {
        store.close();
    }

    @Test
    void anyDamageInTheLastBatchCutsThatWholeBatch() throws IOException {
        for (int offset = lastBatchStart; offset < end; offset++) {
            restoreWith(offset % 2 == 0 ? flipped(offset) : Arrays.copyOf(soundSegment, offset));

            assertThat(store.inspect("a").damage()).isEmpty();
            assertThat(contents(store.open("a")).values())
                    .as("offset %d", offset)
                    .containsExactly("first", "second");
        }
    }

    @Test
    void anyDamageBeforeTheLastBatchIsRefusedByFileAndOffsetAndNothingChanges() throws IOException {
        for (int offset = 0; offset < lastBatchStart; offset++) {
            restoreWith(flipped(offset));
            int at = offset;

            assertThatThrownBy(() -> store.open("a")).isInstanceOfSatisfying(CorruptLogException.class, e -> {
                assertThat(e).hasMessageContaining(segment + " at offset " + e.offset());
                assertThat(e.offset()).isBetween(at - 48L, (long) at);
            });
            assertThat(segment).hasBinaryContent(flipped(offset));
            assertThat(manifest).hasBinaryContent(soundManifest);
        }
    }

    @Test
    void afterACleanCloseTheLastRecordsCannotPassForATornTail() throws IOException {
        log.close();
        soundSegment = Files.readAllBytes(segment);
        restoreWith(flipped(offsetOf("fourth")));

        assertThatThrownBy(() -> store.open("a")).isInstanceOf(CorruptLogException.class);
    }

    @Test
    void aSealedSegmentHasNoTornTail() throws IOException {
        store.open("a");
        Files.write(segment, Arrays.copyOf(soundSegment, lastBatchStart));

        assertThatThrownBy(() -> store.open("a")).isInstanceOf(CorruptLogException.class);
    }

    @Test
    void aMissingOrDamagedFileIsNeverAnEmptyLog() throws IOException {
        Files.delete(segment);
        assertThatThrownBy(() -> store.open("a"))
                .isInstanceOf(CorruptLogException.class)
                .hasMessageContaining("missing");

        restoreWith(soundSegment);
        Files.delete(manifest);
        assertThatThrownBy(() -> store.open("a"))
                .isInstanceOf(CorruptLogException.class)
                .hasMessageContaining("missing");

        Files.write(manifest, Arrays.copyOf(soundManifest, soundManifest.length - 1));
        assertThatThrownBy(() -> store.open("a")).isInstanceOf(CorruptLogException.class);
    }

    @Test
    void anOldManifestIsRefusedAndSalvageKeepsTheSegmentsThatItDoesNotList() throws IOException {
        Log later = store.open("a");
        later.force(add("fifth"));
        later.close();
        restoreWith(soundSegment);

        assertThatThrownBy(() -> store.open("a")).hasMessageContaining("older than 0000000002.segment");
        store.salvage("a", epoch -> List.of());
        assertThat(contents(store.open("a")).values()).contains("first", "fifth");
    }

    @Test
    void aRecordThatRotsWhileTheLogIsOpenIsNotReturned() throws IOException {
        Files.write(segment, flipped(offsetOf("first")));

        assertThatThrownBy(() -> log.read(1)).isInstanceOf(CorruptLogException.class);
    }

    @Test
    void salvageKeepsTheIdEveryReadableRecordAndACopyOfTheDamage() throws IOException {
        restoreWith(flipped(offsetOf("second")));
        assertThat(store.inspect("a").damage()).singleElement().satisfies(damage -> {
            assertThat(damage.offset()).isEqualTo(offsetOf("second") - SegmentFormat.ENTRY_HEAD_BYTES);
            assertThat(damage.length()).isEqualTo(SegmentFormat.ENTRY_HEAD_BYTES + "second".length());
        });

        Path copy = store.salvage("a", epoch -> List.of(bytes("uncertain before " + epoch)));

        Log salvaged = store.open("a");
        assertThat(salvaged.id()).isEqualTo(id);
        assertThat(salvaged.epoch()).isEqualTo(1002);
        assertThat(contents(salvaged).values()).containsExactly("first", "third", "fourth", "uncertain before 1001");
        assertThat(copy.resolve(segment.getFileName())).hasBinaryContent(flipped(offsetOf("second")));
    }

    @Test
    void salvageNeedsNoManifest() throws IOException {
        Files.delete(manifest);

        store.salvage("a", epoch -> List.of());

        Log salvaged = store.open("a");
        assertThat(salvaged.id()).isEqualTo(id);
        assertThat(contents(salvaged).values()).containsExactly("first", "second", "third", "fourth");
    }

    private void restoreWith(byte[] segmentBytes) throws IOException {
        Files.write(segment, segmentBytes);
        Files.write(manifest, soundManifest);
    }

    private byte[] flipped(int offset) {
        byte[] bytes = soundSegment.clone();
        bytes[offset] ^= 0x10;
        return bytes;
    }

    private int offsetOf(String text) {
        return new String(soundSegment, ISO_8859_1).indexOf(text);
    }
}
