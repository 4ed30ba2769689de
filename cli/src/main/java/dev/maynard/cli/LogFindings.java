package dev.maynard.cli;

import dev.maynard.cli.internal.terminal.Words;
import dev.maynard.dtm.internal.branch.Incarnation;
import dev.maynard.dtm.internal.operator.StoppedLog;
import dev.maynard.log.internal.directory.Inspection;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What a reading of a log's files found.
 *
 * @param records how many live records can be read
 * @param transactions how many unfinished transactions those describe
 */
record LogFindings(
        boolean sound,
        @Nullable String logId,
        long epoch,
        int records,
        int transactions,
        boolean tornTail,
        List<Inspection.Damage> damage) {

    static LogFindings of(StoppedLog log) {
        Inspection files = log.files();
        UUID id = files.id();
        return new LogFindings(
                files.damage().isEmpty(),
                id == null ? null : Incarnation.textOf(id),
                files.epoch(),
                log.records().size(),
                log.transactions().size(),
                files.tornTail(),
                files.damage());
    }

    List<String> lines() {
        List<String> lines = new ArrayList<>();
        lines.add("Log " + Objects.toString(logId, "of unknown id") + ", epoch " + epoch + ", is "
                + (sound ? "sound" : "damaged") + ": " + contents() + ".");
        for (Inspection.Damage each : damage) lines.add("  " + describe(each));
        if (tornTail) {
            lines.add(
                    "Its last write is torn, as a crash can leave it. That is not damage: the next start cuts it off.");
        }
        return lines;
    }

    String contents() {
        return Words.count(records, "readable record") + ", with "
                + Words.count(transactions, "unfinished transaction");
    }

    static String describe(Inspection.Damage damage) {
        String extent = damage.length() == 0
                ? "extent unknown"
                : "bytes " + damage.offset() + " to " + (damage.offset() + damage.length() - 1);
        return damage.file() + " at offset " + damage.offset() + " (" + extent + "): " + damage.problem();
    }
}
