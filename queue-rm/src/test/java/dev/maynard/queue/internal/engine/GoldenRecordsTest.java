package dev.maynard.queue.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.maynard.log.internal.store.Change;
import dev.maynard.log.internal.store.Log;
import dev.maynard.queue.internal.format.BranchName;
import dev.maynard.queue.internal.format.QueueCodec;
import dev.maynard.queue.internal.format.QueueRecord.ItemHead;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueuedItem;
import dev.maynard.queue.item.QueuedItem.Failure;
import dev.maynard.queue.item.QueuedItem.State;
import dev.maynard.queue.operations.QueueReport;
import dev.maynard.queue.operations.QueueSet;
import dev.maynard.queue.operations.QueueSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** The files under golden/ never change. A new format version gets new files, and the old ones must still open. */
class GoldenRecordsTest extends EngineStage {
    private static final Path VERSION_1 = Path.of("src/test/resources/golden/queue-records-1.hex");
    private static final BranchName BRANCH = new BranchName(7, new byte[] {1, 2}, new byte[] {3});
    private static final QueueSet SET = new QueueSet(Map.of(QUEUE, 2, "spare", 1), 3, 4);
    private static final QueueSettings SETTINGS = new QueueSettings(
            100, 1000, 5, "failed", Duration.ofSeconds(1), Duration.ofSeconds(9), true, 50, Duration.ofMinutes(1));

    @Test
    void version1IsWhatIsWritten() throws IOException {
        limits = new MemoryLimits(100, 100);
        restart();
        operator.configure(QUEUE, old -> SETTINGS);
        operator.defineSet("all", SET);
        operator.redirect("spare", QUEUE);
        operator.stopRemoval("spare");
        for (String text : List.of("rejected", "in doubt", "rejected in doubt", "held")) {
            engine.putAlone(QUEUE, Item.of(text));
        }
        operator.hold(QUEUE, items(QUEUE).get(3).id());
        UnitOfWork rejecting = engine.begin();
        take(rejecting).orElseThrow().reject("schlecht übersetzt");
        rejecting.commit();
        UnitOfWork voting = engine.begin();
        take(voting);
        take(voting).orElseThrow().reject("no");
        voting.put(QUEUE, Item.of("early ".repeat(10)));
        voting.put(
                QUEUE,
                Item.of("Grüße")
                        .withKey("k")
                        .withHeader("h", "v")
                        .withPriority(9)
                        .withDelay(Duration.ofSeconds(2))
                        .withTimeToLive(Duration.ofDays(1)));
        voting.prepare(BRANCH);

        List<String> lines = new ArrayList<>();
        store.open(QueueEngine.LOG_NAME)
                .replay((position, record) ->
                        lines.add(position + " " + HexFormat.of().formatHex(record)));
        assertThat(lines).isEqualTo(Files.readAllLines(VERSION_1));
    }

    @Test
    void version1Opens() throws IOException {
        Log log = store.open(QueueEngine.LOG_NAME);
        for (String line : Files.readAllLines(VERSION_1)) {
            String[] parts = line.split(" ", 2);
            byte[] record = HexFormat.of().parseHex(parts[1]);
            for (long at = log.force(Change.add(record));
                    at < Long.parseLong(parts[0]);
                    at = log.force(Change.add(record))) {
                log.force(Change.release(at));
            }
        }
        restart();

        assertThat(operator.sets()).containsExactly(entry("all", SET));
        assertThat(report().settings()).isEqualTo(SETTINGS);
        assertThat(operator.find("spare").orElseThrow())
                .extracting(QueueReport::insertionStopped, QueueReport::removalStopped, QueueReport::redirect)
                .containsExactly(false, true, QUEUE);
        assertThat(items(QUEUE)).extracting(QueuedItem::state).containsExactly(State.TAKEN, State.TAKEN, State.HELD);
        assertThat(engine.finish(BRANCH, true)).isTrue();
        assertThat(items(QUEUE)).extracting(QueuedItem::text).containsExactly("held", "early ".repeat(10), "Grüße");
        Instant now = Instant.ofEpochMilli(epochMillis());
        assertThat(items(QUEUE).get(2))
                .extracting(
                        QueuedItem::key,
                        QueuedItem::headers,
                        QueuedItem::priority,
                        QueuedItem::availableAt,
                        QueuedItem::expiresAt)
                .containsExactly(
                        Optional.of("k"),
                        Map.of("h", "v"),
                        9,
                        now.plusSeconds(2),
                        Optional.of(now.plusSeconds(86_400)));
        assertThat(items("failed"))
                .extracting(item -> item.failure().orElseThrow())
                .containsExactly(new Failure(QUEUE, "schlecht übersetzt", 1, now), new Failure(QUEUE, "no", 1, now));
    }

    @Test
    void aLaterVersionIsRefusedByName() throws IOException {
        store.open(QueueEngine.LOG_NAME).force(Change.add(new byte[] {2, 1}));

        assertThatThrownBy(this::restart).isInstanceOf(IOException.class).hasMessageContaining("has format 2");
    }

    @Test
    void aMangledRecordIsReadOrRefusedAndNeverAnythingElse() throws IOException {
        int refused = 0;
        for (String line : Files.readAllLines(VERSION_1)) {
            byte[] sound = HexFormat.of().parseHex(line.split(" ", 2)[1]);
            for (int at = 0; at < sound.length; at++) {
                byte[] flipped = sound.clone();
                flipped[at] = (byte) (flipped[at] ^ 0x7F);
                for (byte[] mangled : List.of(flipped, Arrays.copyOf(sound, at))) {
                    try {
                        if (QueueCodec.decode(mangled) instanceof ItemHead) QueueCodec.decodeItem(mangled);
                    } catch (IOException e) {
                        refused++;
                    }
                }
            }
        }
        assertThat(refused).isGreaterThan(500);
    }
}
