package dev.maynard.cli;

import dev.maynard.dtm.operations.AuditRecord;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What goes with each order to the monitor: a yes, and a reason if the operator has one. */
final class MonitorOrder {
    @Option(
            names = "--reason",
            paramLabel = "TEXT",
            description = "Why, for the audit trail: up to " + AuditRecord.MAX_REASON_LENGTH + " characters.")
    @Nullable
    String reason;

    @Option(
            names = {"-y", "--yes"},
            description = "Do not ask for confirmation.")
    boolean yes;

    /** The request's fields so far, to which more may be added. */
    Map<String, String> fields(String action) {
        Map<String, String> fields = new LinkedHashMap<>();
        fields.put("action", action);
        if (reason != null) {
            Consent consent = new Consent();
            consent.reason = reason;
            fields.put("reason", consent.checkedReason());
        }
        return fields;
    }

    /** Returns only if the operator agrees. With --yes nobody is reading, so the present state is not shown. */
    void confirm(Visit visit, List<String> state, String warning, String question) {
        if (yes) return;
        List<String> stakes = new ArrayList<>(state);
        if (!stakes.isEmpty()) stakes.add("");
        stakes.add(warning);
        new Consent().obtain(visit.terminal(), stakes, question);
    }
}
