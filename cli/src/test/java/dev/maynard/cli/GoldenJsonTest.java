package dev.maynard.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.dtm.internal.branch.BranchState;
import dev.maynard.dtm.internal.branch.Incarnation;
import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.journal.Journal;
import dev.maynard.dtm.internal.journal.JournalRecord;
import dev.maynard.dtm.internal.journal.RecordCodec;
import dev.maynard.dtm.operations.AuditRecord;
import dev.maynard.log.internal.directory.DirectoryStore;
import dev.maynard.log.internal.disk.LocalDisk;
import dev.maynard.log.internal.store.Change;
import dev.maynard.log.internal.store.Log;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Scripts read this output, so within a version its fields may only be added to. */
class GoldenJsonTest {
    private static final Instant THEN = Instant.parse("2026-01-01T00:00:00Z");

    @TempDir
    Path directory;

    @Test
    void theJsonOutputKeepsItsFormat() throws Exception {
        String id = writeOneRecordOfEachKind();
        Operator operator =
                new Operator("--log", directory.toString(), "--json").at(InstantSource.fixed(THEN.plusSeconds(90)));
        JsonMapper json = new JsonMapper();
        ObjectNode output = json.createObjectNode();

        for (String words : List.of("status", "list", "show " + id, "audit", "log check", "log dump", "show")) {
            output.set(words, operator.run(words.split(" ")).json());
        }
        JsonNode order = operator.run("forget", id, "-y", "--reason", "Gone").json();
        order.withObject("/recorded").put("at", "NOW").put("operator", "USER");
        output.set("forget", order);
        Files.delete(directory.resolve("transactions.log/manifest"));
        String salvage =
                operator.run("log", "salvage", "-y", "--reason", "Lost").out();
        output.set("log salvage", json.readTree(salvage.replace(directory.toString(), "DIR")));

        JsonNode golden = json.readTree(getClass().getResourceAsStream("/golden/output-v1.json"));
        assertThat(withoutCoreWording(output)).isEqualTo(withoutCoreWording(golden));
    }

    /** Other modules write these sentences, and may reword them. */
    private static String withoutCoreWording(JsonNode output) {
        return output.toPrettyString().replaceAll("(\"(problem|detail)\" : )\".*\"", "$1TEXT");
    }

    private String writeOneRecordOfEachKind() throws Exception {
        try (DirectoryStore store =
                DirectoryStore.open(new LocalDisk(), directory, "golden", Duration.ZERO, new Random(1), 4096)) {
            Log log = store.open(Journal.LOG_NAME);
            TransactionId id = new TransactionId(new Incarnation(log.id(), 1, 0xabc), 42);
            Site ledger = new Site("ledger", "server-1", false);
            for (JournalRecord record : List.of(
                    new JournalRecord.History(List.of(new JournalRecord.Opening(1, 0xabc))),
                    new JournalRecord.LastResourceUse(new Site("legacy", "", false), 1, 1),
                    new JournalRecord.Uncertain(1),
                    new JournalRecord.Audit(new AuditRecord(THEN, AuditRecord.Action.SALVAGE, "", "ops", "Bad disk")),
                    new JournalRecord.Decided(
                            id,
                            true,
                            false,
                            THEN.toEpochMilli(),
                            List.of(new JournalRecord.Part(1, ledger, BranchState.PREPARED))))) {
                log.force(Change.add(RecordCodec.encode(record)));
            }
            return id.toString();
        }
    }
}
