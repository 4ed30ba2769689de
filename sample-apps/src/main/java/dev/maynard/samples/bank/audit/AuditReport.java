package dev.maynard.samples.bank.audit;

import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.books.Money;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Text;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/**
 * What an {@link Audit} found.
 *
 * @param total the money in all accounts
 * @param leftPrepared transactions that still have a prepared branch
 * @param findings one sentence for each thing that is wrong
 */
public record AuditReport(BigDecimal total, Map<UUID, Entries> history, int leftPrepared, List<String> findings) {
    private static final int MAX_FINDINGS_SHOWN = 20;

    public boolean balanced() {
        return findings.isEmpty();
    }

    public Entries entriesOf(UUID transfer) {
        return history.getOrDefault(transfer, new Entries());
    }

    public long duplicated() {
        return history.values().stream().filter(Entries::isDuplicated).count();
    }

    public long halfTransfers() {
        return history.values().stream().filter(Entries::isHalf).count();
    }

    /** One line of the printed table, for callers that have figures to add. */
    public static void printFigure(Console console, String name, String value) {
        console.say("  %-28s %14s".formatted(name, value));
    }

    public void print(Console console) {
        printFigure(console, "Transfers in the history", Text.number(history.size()));
        printFigure(console, "Duplicated", Text.number(duplicated()));
        printFigure(console, "Half transfers", Text.number(halfTransfers()));
        printFigure(console, "Left prepared", Text.number(leftPrepared));
        printFigure(console, "Money at opening", Money.format(Chart.openingBalanceOf(Chart.ACCOUNTS)));
        printFigure(console, "Money now", Money.format(total));
        console.say("");
        if (balanced()) {
            console.say("The books balance: every account, teller and branch agrees with its history.");
            return;
        }
        console.say("The books do NOT balance:");
        firstFindings().forEach(finding -> console.say("  " + finding));
        if (findings.size() > MAX_FINDINGS_SHOWN) {
            console.say("  ...and " + Text.number(findings.size() - MAX_FINDINGS_SHOWN) + " more.");
        }
    }

    public Map<String, Object> toJson() {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("balanced", balanced());
        json.put("total", total);
        json.put("transfers", history.size());
        json.put("duplicated", duplicated());
        json.put("halfTransfers", halfTransfers());
        json.put("leftPrepared", leftPrepared);
        json.put("findingCount", findings.size());
        json.put("findings", firstFindings());
        return json;
    }

    private List<String> firstFindings() {
        return findings.subList(0, Math.min(findings.size(), MAX_FINDINGS_SHOWN));
    }
}
