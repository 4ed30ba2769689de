package dev.maynard.samples.bank.crash;

import dev.maynard.samples.bank.audit.Audit;
import dev.maynard.samples.bank.audit.AuditReport;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.crash.QueuedOrder.Posting;
import dev.maynard.samples.bank.storage.Database;
import dev.maynard.samples.bank.storage.Location;
import dev.maynard.samples.bank.storage.Premises;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * What the queue drill's clients were told, set against what the databases hold.
 *
 * @param accepted transfers that were answered with 202
 * @param committed transfers that clients were told were done
 * @param lost accepted transfers whose debit or credit is not in the history
 * @param duplicated transfers whose debit or credit is there more than once
 * @param unasked entries in the history that belong to no transfer of the drill
 */
record QueueReckoning(
        int planned, int accepted, int committed, long lost, long duplicated, long unasked, AuditReport audit) {

    static QueueReckoning of(
            Premises premises, List<QueuedOrder> plan, Set<QueuedOrder> accepted, Set<QueuedOrder> done)
            throws SQLException {
        Map<Posting, Integer> history = history(premises.location());
        long lost = 0;
        long duplicated = 0;
        for (QueuedOrder order : plan) {
            int debits = Objects.requireNonNullElse(history.remove(order.debit()), 0);
            int credits = Objects.requireNonNullElse(history.remove(order.credit()), 0);
            if (Math.min(debits, credits) == 0 && accepted.contains(order)) lost++;
            if (Math.max(debits, credits) > 1) duplicated++;
        }
        long unasked = history.values().stream().mapToLong(count -> count).sum();
        return new QueueReckoning(
                plan.size(), accepted.size(), done.size(), lost, duplicated, unasked, Audit.of(premises));
    }

    /** How often the history has each posting. */
    static Map<Posting, Integer> history(Location location) throws SQLException {
        Map<Posting, Integer> counts = new HashMap<>();
        for (Database database : location.databases()) {
            try (Connection connection = database.connect();
                    Statement query = connection.createStatement();
                    ResultSet row = query.executeQuery("select account_id, delta from history")) {
                while (row.next()) {
                    long cents = row.getBigDecimal(2).movePointRight(2).longValueExact();
                    counts.merge(new Posting(row.getInt(1), cents), 1, Integer::sum);
                }
            }
        }
        return counts;
    }

    boolean passed() {
        return audit.balanced() && committed == planned && lost + duplicated + unasked == 0;
    }

    void print(Console console) {
        console.heading("The audit, from the databases and what the clients were told");
        AuditReport.printFigure(console, "Told \"queued\"", Text.number(accepted));
        AuditReport.printFigure(console, "Told \"done\"", Text.number(committed));
        AuditReport.printFigure(console, "Lost", Text.number(lost));
        AuditReport.printFigure(console, "Run more than once", Text.number(duplicated));
        if (unasked > 0) AuditReport.printFigure(console, "Entries nobody asked for", Text.number(unasked));
        audit.print(console);
    }

    Map<String, Object> toJson() {
        Map<String, Object> json = new LinkedHashMap<>(audit.toJson());
        json.put("accepted", accepted);
        json.put("committed", committed);
        json.put("lost", lost);
        json.put("duplicated", duplicated);
        json.put("unasked", unasked);
        return json;
    }
}
