package dev.maynard.samples.bank.audit;

import dev.maynard.samples.bank.books.Money;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Text;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;

/**
 * What an {@link Audit} found.
 *
 * @param watched the entries of the transfers that it was asked about
 */
public record AuditReport(Totals money, Counts counts, Map<UUID, Entries> watched, Findings findings) {
    /**
     * The money in all accounts.
     *
     * @param paidIn the sum of all debit/credits
     */
    public record Totals(BigDecimal opening, BigDecimal paidIn, BigDecimal now) {}

    /**
     * What the databases hold.
     *
     * @param leftPrepared transactions that still have a prepared branch
     */
    public record Counts(long debitCredits, long transfers, long duplicated, long halfTransfers, int leftPrepared) {}

    public boolean balanced() {
        return findings.count() == 0;
    }

    public Entries entriesOf(UUID transfer) {
        return watched.getOrDefault(transfer, new Entries());
    }

    /** One line of the printed table, for callers that have figures to add. */
    public static void printFigure(Console console, String name, String value) {
        console.say("  %-28s %14s".formatted(name, value));
    }

    public void print(Console console) {
        boolean cash = counts.debitCredits() > 0;
        if (cash) printFigure(console, "Debit/credits in the history", Text.number(counts.debitCredits()));
        printFigure(console, "Transfers in the history", Text.number(counts.transfers()));
        printFigure(console, "Duplicated", Text.number(counts.duplicated()));
        printFigure(console, "Half transfers", Text.number(counts.halfTransfers()));
        printFigure(console, "Left prepared", Text.number(counts.leftPrepared()));
        printFigure(console, "Money at opening", Money.format(money.opening()));
        if (cash) printFigure(console, "Paid in, less paid out", Money.format(money.paidIn()));
        printFigure(console, "Money now", Money.format(money.now()));
        console.say("");
        if (balanced()) {
            console.say("The books balance: every account, teller and branch agrees with its history.");
            return;
        }
        console.say("The books do NOT balance:");
        findings.first().forEach(finding -> console.say("  " + finding));
        long more = findings.count() - findings.first().size();
        if (more > 0) console.say("  ...and " + Text.number(more) + " more.");
    }

    public Map<String, Object> toJson() {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("balanced", balanced());
        json.put("total", money.now());
        json.put("transfers", counts.transfers());
        json.put("debitCredits", counts.debitCredits());
        json.put("duplicated", counts.duplicated());
        json.put("halfTransfers", counts.halfTransfers());
        json.put("leftPrepared", counts.leftPrepared());
        json.put("findingCount", findings.count());
        json.put("findings", findings.first());
        return json;
    }
}
