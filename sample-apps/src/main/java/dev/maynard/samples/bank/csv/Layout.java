package dev.maynard.samples.bank.csv;

import dev.maynard.samples.bank.console.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where a sheet's transfers are: which rows are titles, which is the header, and which column is which. */
final class Layout {

    private static final Pattern LETTER = Pattern.compile("\\p{L}");
    private static final Pattern START_OF_A_NUMBER = Pattern.compile("\\p{Sc}?\\d+(\\.\\d{3})?");
    private static final Pattern REST_OF_A_NUMBER = Pattern.compile("(\\d{1,2}|\\d{3}(\\.\\d+)?) ?\\p{Sc}?");
    private static final Pattern TRANSFER_IN_TEXT =
            Pattern.compile("\\d\"? *+([,;\\t|]) *+\"?\\d{1,9}\"? *+\\1 *+\"?\\p{Sc}?\\d");

    private final char separator;
    private final @Nullable Row header;
    private final List<Row> titles;
    private final List<Row> body;
    private final List<Integer> columns = new ArrayList<>();
    private final boolean ragged;

    /** Finds the layout, or throws {@link BadFileException}. */
    Layout(Sheet sheet) {
        List<Row> rows = sheet.rows();
        int top = Math.min(rows.size(), Sheet.MAX_ROWS_ABOVE);
        int at = 0;
        while (at < top && !isHeader(rows.get(at)) && !looksLikeTransfer(rows.get(at))) at++;
        separator = sheet.separator();
        if (at < top && isHeader(rows.get(at))) {
            header = rows.get(at);
            titles = rows.subList(0, at);
            body = rows.subList(at + 1, rows.size());
            for (Field field : Field.values()) columns.add(columnNamed(field, header));
        } else {
            header = null;
            int first = 0;
            while (first < top && isTitleWithoutHeader(rows.get(first))) first++;
            titles = rows.subList(0, first);
            body = rows.subList(first, rows.size());
            columns.addAll(List.of(0, 1, 2));
            if (!body.isEmpty() && body.get(0).numericCells() == 0) throw unknownHeader(body.get(0));
        }
        for (Row title : titles) requireNoTransferIn(title);
        int width = header == null ? 0 : header.cells().size();
        ragged = body.stream().anyMatch(row -> row.cells().size() < width);
    }

    /** Two of the three names are enough, so that the third can be reported as missing. */
    static boolean isHeader(Row row) {
        return row.cells().stream()
                        .flatMap(cell -> Field.named(cell).stream())
                        .distinct()
                        .count()
                >= 2;
    }

    static boolean looksLikeTransfer(Row row) {
        return row.filledCells() >= 3 && row.numericCells() >= 2;
    }

    /** Three cells or more could be column names in some other order, and a number could be a mistyped transfer. */
    private static boolean isTitleWithoutHeader(Row row) {
        return row.filledCells() < 3
                && row.numericCells() == 0
                && LETTER.matcher(String.join("", row.cells())).find();
    }

    private static int columnNamed(Field field, Row header) {
        int[] found = IntStream.range(0, header.cells().size())
                .filter(i -> Field.named(header.cell(i)).equals(Optional.of(field)))
                .toArray();
        if (found.length == 1) return found[0];
        throw new BadFileException(List.of(
                found.length == 0
                        ? new Problem(header.number(), 0, "no column is named '" + field + "'. Add or rename it.")
                        : new Problem(
                                header.number(), found[1] + 1, "a second column is named '" + field + "'. Keep one.")));
    }

    private static BadFileException unknownHeader(Row row) {
        return new BadFileException(List.of(new Problem(
                row.number(),
                0,
                Text.quote(String.join(",", row.cells()))
                        + " is neither a transfer nor a header. Name the columns from, to and amount.")));
    }

    private void requireNoTransferIn(Row title) {
        String text = String.join(String.valueOf(separator), title.cells());
        if (TRANSFER_IN_TEXT.matcher(text).find()
                || (title.numericCells() > 1 && !LETTER.matcher(text).find())) {
            throw new BadFileException(List.of(new Problem(
                    title.number(),
                    0,
                    Text.quote(text)
                            + " is above the table, but may be a transfer. Write it like the others, or remove it.")));
        }
    }

    List<Row> titles() {
        return titles;
    }

    List<Row> body() {
        return body;
    }

    /** From 0. */
    int columnOf(Field field) {
        return switch (field) {
            case FROM -> columns.get(0);
            case TO -> columns.get(1);
            case AMOUNT -> columns.get(2);
        };
    }

    /** Why a row's cells may not be what their positions say, if there is a reason. */
    Optional<Problem> doubtAbout(Row row) {
        if (row.cell(columnOf(Field.FROM)).chars().noneMatch(Character::isDigit)
                && isHeader(
                        new Row(row.number(), columns.stream().map(row::cell).toList()))) {
            return Optional.of(
                    new Problem(row.number(), 0, "a header below the first transfer. Keep one, at the top."));
        }
        if (row.filledCells() == 1) {
            String only = String.join("", row.cells());
            return Optional.of(new Problem(
                    row.number(),
                    row.cells().indexOf(only) + 1,
                    Text.quote(only) + " is alone in its row. A transfer is from, to and amount, with "
                            + separatorName() + " between them."));
        }
        for (int i = 0; i < row.cells().size(); i++) {
            String doubt = doubtAbout(row, i);
            if (doubt != null) return Optional.of(new Problem(row.number(), i + 1, doubt));
        }
        return Optional.empty();
    }

    private @Nullable String doubtAbout(Row row, int column) {
        String cell = row.cell(column);
        if (cell.isEmpty() || columns.contains(column)) return null;
        if (cell.contains("\n") && TRANSFER_IN_TEXT.matcher(cell).find()) {
            return "this quoted cell runs over several lines, and seems to swallow a transfer. Check its quotes.";
        }
        if (mayContinueAmount(row, column)) {
            return Text.quote(row.cell(column - 1) + "," + cell)
                    + " may be one amount or two cells. Put such an amount in quotes, or write it with a decimal point.";
        }
        if (header == null) {
            return cell.chars().anyMatch(Character::isDigit)
                    ? "with a fourth column, " + Text.quote(cell)
                            + ", it is not clear which three make the transfer. Add a header that names from, to and amount."
                    : null;
        }
        return column >= header.cells().size()
                ? Text.quote(cell) + " is past the header's last column. Name its column, or put a cell that holds "
                        + separatorName() + " in quotes."
                : null;
    }

    private String separatorName() {
        return separator == '\t' ? "a tab" : Text.quote(String.valueOf(separator));
    }

    /** In {@code 1,2,3,50} the amount is 3 only if the header and the row's length both vouch for a fourth column. */
    private boolean mayContinueAmount(Row row, int column) {
        if (separator != ',' || column != columnOf(Field.AMOUNT) + 1) return false;
        boolean vouchedFor = header != null
                && !ragged
                && !header.cell(column).isEmpty()
                && row.cells().size() == header.cells().size();
        return !vouchedFor
                && START_OF_A_NUMBER.matcher(row.cell(column - 1)).matches()
                && REST_OF_A_NUMBER.matcher(row.cell(column)).matches();
    }
}
