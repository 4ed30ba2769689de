package dev.maynard.dtm.internal.operator;

import dev.maynard.dtm.internal.environment.Clock;
import dev.maynard.dtm.internal.journal.Journal;
import dev.maynard.dtm.internal.journal.JournalRecord;
import dev.maynard.dtm.internal.journal.RecordCodec;
import dev.maynard.dtm.internal.recovery.Backlog;
import dev.maynard.dtm.internal.recovery.Unfinished;
import dev.maynard.dtm.operations.AuditRecord;
import dev.maynard.dtm.operations.TransactionReport;
import dev.maynard.log.internal.directory.DirectoryStore;
import dev.maynard.log.internal.directory.Inspection;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A stopped node's transaction log, read without changing it, whether it is sound or not.
 *
 * @param files what the store found, with any damage
 * @param records the live records, by position
 */
public record StoppedLog(Inspection files, SortedMap<Long, JournalRecord> records) {
    public static StoppedLog read(DirectoryStore store) throws IOException {
        Inspection files = store.inspect(Journal.LOG_NAME);
        SortedMap<Long, JournalRecord> records = new TreeMap<>();
        for (Map.Entry<Long, byte[]> record : files.records().entrySet()) {
            records.put(record.getKey(), RecordCodec.decode(record.getValue()));
        }
        return new StoppedLog(files, records);
    }

    /** The in-doubt and heuristic transactions that it has records of, oldest first. */
    public List<TransactionReport> transactions() {
        Backlog backlog = new Backlog();
        for (Map.Entry<Long, JournalRecord> record : records.entrySet()) {
            if (record.getValue() instanceof JournalRecord.Decided decided) backlog.adopt(decided, record.getKey());
        }
        return backlog.all().stream()
                .filter(Unfinished::isListed)
                .map(Unfinished::report)
                .sorted(Comparator.comparing(TransactionReport::since))
                .toList();
    }

    public List<AuditRecord> auditTrail() {
        return records.values().stream()
                .filter(JournalRecord.Audit.class::isInstance)
                .map(record -> ((JournalRecord.Audit) record).action())
                .toList();
    }

    /**
     * Replaces a corrupt log with one that opens. Commit records may be lost, so from then on a branch from before the
     * salvage that has no record is left prepared, and listed for an operator to decide.
     *
     * @return the folder that keeps a copy of the damaged files
     */
    public static Path salvage(DirectoryStore store, Clock clock, String operator, String reason) throws IOException {
        AuditRecord action = OperatorDesk.action(clock, AuditRecord.Action.SALVAGE, "", operator, reason);
        return store.salvage(
                Journal.LOG_NAME,
                epoch -> List.of(
                        RecordCodec.encode(new JournalRecord.Uncertain(epoch)),
                        RecordCodec.encode(new JournalRecord.Audit(action))));
    }
}
