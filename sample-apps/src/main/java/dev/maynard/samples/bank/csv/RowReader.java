package dev.maynard.samples.bank.csv;

import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.books.Money;
import dev.maynard.samples.bank.books.Transfer;
import dev.maynard.samples.bank.console.Text;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Turns the rows of one file into transfers, and collects what is wrong with them. */
final class RowReader {
    private static final Pattern TOTAL = Pattern.compile("(?i)((grand |sub)?totals?|sum):?");

    private final Layout layout;
    private final Set<DecimalMark> marks;
    private final List<Problem> problems = new ArrayList<>();
    private String currency = "";
    private BigDecimal total = BigDecimal.ZERO;

    RowReader(Layout layout, Set<DecimalMark> marks) {
        this.layout = layout;
        this.marks = marks;
    }

    List<Problem> problems() {
        return problems;
    }

    /** The row's transfer; or nothing, and then there is at least one more problem. */
    Optional<Transfer> read(Row row) {
        Optional<Problem> doubt = layout.doubtAbout(row);
        if (doubt.isPresent()) {
            problems.add(doubt.get());
            return Optional.empty();
        }
        Optional<Integer> from = account(row, Field.FROM);
        Optional<Integer> to = account(row, Field.TO);
        if (from.isPresent() && from.equals(to)) to = refuse(row, Field.TO, "is the paying account too. Name another.");
        Optional<BigDecimal> amount = amount(row);
        if (from.isEmpty() || to.isEmpty() || amount.isEmpty()) return Optional.empty();
        // A spreadsheet's total row can sum the account columns too, and so pass for a transfer.
        if (amount.get().compareTo(total) == 0 && row.cells().stream().anyMatch(TOTAL.asMatchPredicate())) {
            return refuse(row, Field.AMOUNT, "is the total of the rows above. Remove this row.");
        }
        total = total.add(amount.get());
        return Optional.of(Transfer.of(from.get(), to.get(), amount.get()));
    }

    private Optional<Integer> account(Row row, Field field) {
        Numeral numeral = Numeral.of(row.cell(layout.columnOf(field)), marks);
        List<BigDecimal> whole =
                numeral.values().stream().filter(value -> value.scale() <= 0).toList();
        if (whole.size() > 1) return refuse(row, field, ambiguity(whole));
        if (whole.isEmpty()
                || !numeral.currency().isEmpty()
                || whole.get(0).signum() <= 0
                || whole.get(0).compareTo(BigDecimal.valueOf(Chart.DEMO.accounts())) > 0) {
            return refuse(row, field, "is not an account. Accounts are numbered 1 to " + Chart.DEMO.accounts() + ".");
        }
        return Optional.of(whole.get(0).intValueExact());
    }

    private Optional<BigDecimal> amount(Row row) {
        Numeral numeral = Numeral.of(row.cell(layout.columnOf(Field.AMOUNT)), marks);
        if (numeral.values().isEmpty()) {
            String example = marks.contains(DecimalMark.POINT) ? "1234.50" : "1234,50";
            return refuse(row, Field.AMOUNT, "is not a number. Write it like " + example + ".");
        }
        BigDecimal amount = numeral.values().get(0);
        if (amount.signum() <= 0) {
            return refuse(row, Field.AMOUNT, "is not above zero. To move money the other way, swap the accounts.");
        }
        if (numeral.values().size() > 1) return refuse(row, Field.AMOUNT, ambiguity(numeral.values()));
        if (amount.scale() > 2) return refuse(row, Field.AMOUNT, "has more than two decimals. Round it.");
        if (amount.compareTo(Transfer.MAX_AMOUNT) > 0) {
            return refuse(row, Field.AMOUNT, "is above the limit of " + Money.format(Transfer.MAX_AMOUNT) + ".");
        }
        if (currency.isEmpty()) currency = numeral.currency();
        if (!numeral.currency().isEmpty() && !numeral.currency().equals(currency)) {
            return refuse(row, Field.AMOUNT, "is in another currency than the rows above. The bank has only one.");
        }
        return Optional.of(amount.setScale(2));
    }

    private static String ambiguity(List<BigDecimal> values) {
        return "is ambiguous: it could be " + values.get(0).toPlainString() + " or "
                + values.get(1).toPlainString()
                + ". Leave out thousands separators, or say which mark is the decimal one with --decimal-mark.";
    }

    private <T> Optional<T> refuse(Row row, Field field, String why) {
        int column = layout.columnOf(field);
        String cell = row.cell(column);
        String message = cell.isEmpty() ? "'" + field + "' is empty." : field + " " + Text.quote(cell) + " " + why;
        problems.add(new Problem(row.number(), column + 1, message));
        return Optional.empty();
    }
}
