package dev.maynard.samples.bank;

import dev.maynard.samples.bank.app.Answer;
import dev.maynard.samples.bank.audit.Balances;
import dev.maynard.samples.bank.books.Money;
import dev.maynard.samples.bank.books.Transfers;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Progress;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.csv.TransferFile.Line;
import dev.maynard.samples.bank.storage.Location;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** Posts a file's rows in order. However it ends, it says which rows are in the books, so that none is posted twice. */
final class Posting {
    private final List<Line> lines;
    private final Console console;
    private final List<Overdraft> overdrafts = new ArrayList<>();
    private int posted;
    private @Nullable Stop stop;

    record Overdraft(long row, String message) {}

    record Change(int account, BigDecimal before, BigDecimal balance) {}

    private record Stop(long row, String message) {}

    Posting(List<Line> lines, Console console) {
        this.lines = lines;
        this.console = console;
    }

    /** Returns whether every row was posted. */
    boolean run(Transfers transfers, Location location) throws SQLException {
        SortedMap<Integer, BigDecimal> before = Balances.ofAccounts(location);
        try (Progress progress = console.progress("Posting", 0, lines.size())) {
            for (int i = 0; i < lines.size() && stop == null; i++) {
                post(transfers, lines.get(i));
                progress.stepTo(i + 1L);
            }
        }
        report(changesSince(before, location));
        return posted == lines.size();
    }

    private void post(Transfers transfers, Line line) {
        if (console.isCancelled()) {
            stopAt(line, "Interrupted before row " + line.row() + ", which was not posted.");
            return;
        }
        try {
            transfers.make(line.transfer());
            posted++;
        } catch (RuntimeException e) {
            String failure = "Row " + line.row() + " failed: " + Text.reason(e) + ". ";
            switch (Answer.to(e)) {
                case OVERDRAFT -> overdrafts.add(new Overdraft(line.row(), Text.reason(e)));
                case ROLLED_BACK -> stopAt(line, failure + "It was rolled back.");
                default ->
                    stopAt(
                            line,
                            failure + "It may have committed: run `bank verify`, then look in the history for transfer "
                                    + line.transfer().id() + ".");
            }
        }
    }

    private void stopAt(Line line, String why) {
        stop = new Stop(line.row(), why + " The rows above it are done, and those below it were not tried.");
    }

    private List<Change> changesSince(SortedMap<Integer, BigDecimal> before, Location location) {
        List<Change> changes = new ArrayList<>();
        try {
            Balances.ofAccounts(location).forEach((account, balance) -> {
                BigDecimal earlier = before.getOrDefault(account, balance);
                if (earlier.compareTo(balance) != 0) changes.add(new Change(account, earlier, balance));
            });
        } catch (SQLException e) {
            console.note("The new balances cannot be read: " + Text.reason(e) + ".");
        }
        return changes;
    }

    private void report(List<Change> changes) {
        for (Overdraft overdraft : overdrafts) {
            console.say(
                    "Row " + overdraft.row() + " is an overdraft, and was rolled back: " + overdraft.message() + ".");
        }
        console.say("Posted " + Text.number(posted) + " of " + Text.count(lines.size(), "transfer") + ".");
        if (!changes.isEmpty()) {
            console.say("");
            printColumns("Account", "Before", "Change", "Balance");
        }
        for (Change change : changes) {
            printColumns(
                    String.valueOf(change.account()),
                    Money.format(change.before()),
                    Money.formatChange(change.balance().subtract(change.before())),
                    Money.format(change.balance()));
        }

        Map<String, Object> json = new LinkedHashMap<>();
        json.put("rows", lines.size());
        json.put("posted", posted);
        json.put("overdrafts", overdrafts);
        json.put("balances", changes);
        if (stop != null) {
            console.note(stop.message());
            json.put("stoppedAtRow", stop.row());
            json.put("error", stop.message());
        }
        console.result(json);
    }

    private void printColumns(String account, String before, String change, String balance) {
        console.say("%7s %14s %14s %14s".formatted(account, before, change, balance));
    }
}
