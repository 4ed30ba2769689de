package dev.maynard.samples.bank.crash;

import dev.maynard.samples.bank.app.Answer;
import dev.maynard.samples.bank.audit.AuditReport;
import dev.maynard.samples.bank.audit.Entries;
import dev.maynard.samples.bank.books.Transfer;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Text;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What clients were told, set against what the databases hold.
 *
 * @param committed transfers that clients were told had committed
 * @param lost those of them whose debit or credit is not in the history
 * @param overdrafts transfers that clients were told had been refused
 * @param refusedButPosted those of them that left an entry all the same
 * @param unanswered transfers that never got a final answer
 * @param heuristic transactions in which a database went against the decision, or may have
 */
record Reckoning(
        long committed,
        long lost,
        long overdrafts,
        long refusedButPosted,
        long unanswered,
        long heuristic,
        AuditReport audit) {

    static Reckoning of(Map<Transfer, Answer> told, long unanswered, long heuristic, AuditReport audit) {
        long lost = 0;
        long overdrafts = 0;
        long refusedButPosted = 0;
        for (Map.Entry<Transfer, Answer> answer : told.entrySet()) {
            Entries entries = audit.entriesOf(answer.getKey().id());
            if (answer.getValue() == Answer.OVERDRAFT) {
                overdrafts++;
                if (!entries.isEmpty()) refusedButPosted++;
            } else if (!entries.show(answer.getKey())) {
                lost++;
            }
        }
        return new Reckoning(
                told.size() - overdrafts, lost, overdrafts, refusedButPosted, unanswered, heuristic, audit);
    }

    boolean passed() {
        return audit.balanced() && lost + refusedButPosted + unanswered + heuristic == 0;
    }

    void print(Console console) {
        console.heading("The audit, from both databases and what the clients were told");
        AuditReport.printFigure(console, "Told \"committed\"", Text.number(committed));
        AuditReport.printFigure(console, "Told \"overdraft\"", Text.number(overdrafts));
        if (refusedButPosted > 0)
            AuditReport.printFigure(console, "Refused, yet posted", Text.number(refusedButPosted));
        if (unanswered > 0) AuditReport.printFigure(console, "Never answered", Text.number(unanswered));
        if (heuristic > 0) AuditReport.printFigure(console, "Heuristic outcomes", Text.number(heuristic));
        AuditReport.printFigure(console, "Lost", Text.number(lost));
        audit.print(console);
    }

    Map<String, Object> toJson() {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("committed", committed);
        json.put("lost", lost);
        json.putAll(audit.toJson());
        json.put("overdrafts", overdrafts);
        json.put("refusedButPosted", refusedButPosted);
        json.put("unanswered", unanswered);
        json.put("heuristic", heuristic);
        return json;
    }
}
