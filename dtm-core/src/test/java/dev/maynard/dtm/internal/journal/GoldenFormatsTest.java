package dev.maynard.dtm.internal.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.dtm.internal.branch.BranchId;
import dev.maynard.dtm.internal.branch.BranchState;
import dev.maynard.dtm.internal.branch.Incarnation;
import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.journal.JournalRecord.Audit;
import dev.maynard.dtm.internal.journal.JournalRecord.Decided;
import dev.maynard.dtm.internal.journal.JournalRecord.History;
import dev.maynard.dtm.internal.journal.JournalRecord.LastResourceUse;
import dev.maynard.dtm.internal.journal.JournalRecord.Opening;
import dev.maynard.dtm.internal.journal.JournalRecord.Part;
import dev.maynard.dtm.internal.journal.JournalRecord.Uncertain;
import dev.maynard.dtm.operations.AuditRecord;
import dev.maynard.dtm.operations.AuditRecord.Action;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** The files under golden/ never change. A new format version gets new ones, and the old ones must still be read. */
class GoldenFormatsTest {
    private static final Path GOLDEN = Path.of("src/test/resources/golden");
    private static final TransactionId ID = new TransactionId(
            new Incarnation(UUID.fromString("fedcba98-7654-3210-0123-456789abcdef"), 26, 0xCAFE0001), 4097);
    private static final Site ORDERS = new Site("commandes-é", "server-1", false);

    private static List<JournalRecord> samples() {
        List<JournalRecord> records = new ArrayList<>();
        records.add(new Decided(
                ID,
                true,
                false,
                1_700_000_000_000L,
                List.of(
                        new Part(1, ORDERS, BranchState.PREPARED),
                        new Part(2, new Site("broker", "", true), BranchState.SUSPECT),
                        new Part(3, Site.UNNAMED, BranchState.FINISHED))));
        records.add(new Decided(
                ID,
                false,
                true,
                1,
                List.of(
                        new Part(1, Site.UNNAMED, BranchState.HEURISTIC_COMMIT),
                        new Part(2, Site.UNNAMED, BranchState.HEURISTIC_ROLLBACK),
                        new Part(3, Site.UNNAMED, BranchState.HEURISTIC_MIXED),
                        new Part(50_000, Site.UNNAMED, BranchState.HAZARD))));
        records.add(new History(List.of(new Opening(25, 7), new Opening(26, 0xCAFE0001))));
        records.add(new LastResourceUse(ORDERS, 3, 26));
        records.add(new Uncertain(1026));
        for (Action action : List.of(Action.FORCE_COMMIT, Action.FORCE_ROLLBACK, Action.FORGET, Action.SALVAGE)) {
            records.add(new Audit(new AuditRecord(Instant.ofEpochMilli(2), action, "1:ab", "ops", "why")));
        }
        return records;
    }

    @Test
    void recordsOfVersion1AreReadAndWritten() throws IOException {
        List<String> golden = Files.readAllLines(GOLDEN.resolve("records-1.hex"));
        List<JournalRecord> read = new ArrayList<>();
        for (String line : golden) read.add(RecordCodec.decode(HexFormat.of().parseHex(line)));

        assertThat(read).isEqualTo(samples());
        assertThat(samples())
                .map(RecordCodec::encode)
                .map(HexFormat.of()::formatHex)
                .isEqualTo(golden);
    }

    @Test
    void branchIdsAndMarkerKeysOfVersion1AreReadAndWritten() throws IOException {
        BranchId branch = new BranchId(ID, 2);

        assertThat(List.of(BranchId.textOf(branch), ID.toString()))
                .isEqualTo(Files.readAllLines(GOLDEN.resolve("ids-1.txt")));
        assertThat(BranchId.parse(branch)).isEqualTo(branch);
        assertThat(TransactionId.parse(ID.toString())).isEqualTo(ID);
    }

    @Test
    void aRecordFromALaterReleaseIsRefusedAndNeverSkipped() {
        assertThatThrownBy(() -> RecordCodec.decode(new byte[] {2, 1})).hasMessageContaining("format version 2");
        assertThatThrownBy(() -> RecordCodec.decode(new byte[] {1, 99})).hasMessageContaining("kind 99");
    }
}
