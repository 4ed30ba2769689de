package dev.maynard.samples.bank.csv;

import dev.maynard.samples.bank.console.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Text split into rows and cells, by the separator that it turns out to use. Blank rows are left out. */
record Sheet(char separator, List<Row> rows) {
    /** The header, or else the first transfer, must be among this many rows. */
    static final int MAX_ROWS_ABOVE = 50;

    private static final int MAX_COLUMNS = 1000;
    private static final int SAMPLE_CHARS = 256 * 1024;
    private static final String SEPARATORS = "\t;,|";
    private static final List<String> FENCES = List.of("```", "```csv");
    private static final Pattern EXCEL_HINT = Pattern.compile("(?i)\"?sep=([^\\n\"])\"?[ \\t;,]*(?=\\n|\\z)");

    /** Reads at most {@code maxRows} rows. */
    static Sheet of(String text, int maxRows) {
        Matcher hint = EXCEL_HINT.matcher(text);
        boolean hinted = hint.lookingAt();
        String table = hinted ? text.substring(hint.end()) : text;
        char separator = hinted
                ? hint.group(1).charAt(0)
                : separatorOf(table.substring(0, Math.min(table.length(), SAMPLE_CHARS)));
        List<Row> rows = new ArrayList<>();
        Optional<Problem> broken = split(table, separator, maxRows, rows);
        if (broken.isPresent()) throw new BadFileException(List.of(broken.get()));
        return new Sheet(separator, rows);
    }

    /** The separator under which a header appears, or else a transfer soonest, or else the most cells. */
    private static char separatorOf(String text) {
        char best = ',';
        long bestScore = 0;
        for (int i = 0; i < SEPARATORS.length(); i++) {
            List<Row> top = new ArrayList<>();
            split(text, SEPARATORS.charAt(i), MAX_ROWS_ABOVE, top);
            long score = score(top);
            if (score > bestScore) {
                best = SEPARATORS.charAt(i);
                bestScore = score;
            }
        }
        return best;
    }

    private static long score(List<Row> top) {
        if (top.stream().anyMatch(Layout::isHeader)) return Long.MAX_VALUE;
        for (Row row : top) {
            if (Layout.looksLikeTransfer(row)) return Integer.MAX_VALUE - row.number();
        }
        return top.stream().mapToLong(row -> row.filledCells() - 1).sum();
    }

    /** Adds rows until it meets one that it cannot split. */
    private static Optional<Problem> split(String text, char separator, int maxRows, List<Row> rows) {
        CSVFormat format = CSVFormat.RFC4180
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(true)
                .get();
        long number = 0;
        try (CSVParser parser = CSVParser.parse(text, format)) {
            for (CSVRecord record : parser) {
                number++;
                if (record.size() > MAX_COLUMNS) {
                    return Optional.of(new Problem(
                            number,
                            0,
                            "over the limit of " + Text.number(MAX_COLUMNS) + " columns. Keep to one transfer a row."));
                }
                String[] cells = record.values();
                boolean blank = true;
                for (int i = 0; i < cells.length; i++) {
                    cells[i] = trim(cells[i]);
                    blank &= cells[i].isEmpty();
                }
                // A table copied from a README or a chat can come with its code fence.
                boolean fence = cells.length == 1 && FENCES.contains(cells[0]);
                if (!blank && !fence) rows.add(new Row(number, List.of(cells)));
                if (rows.size() == maxRows) break;
            }
            return Optional.empty();
        } catch (IOException | UncheckedIOException e) {
            return Optional.of(new Problem(
                    number + 1,
                    0,
                    "a quote is not closed, or has text after it. Write a quote inside a quoted cell twice."));
        }
    }

    /** Unlike String.strip, this also takes the no-break spaces that come with text from a web page. */
    private static String trim(String cell) {
        int start = 0;
        int end = cell.length();
        while (start < end && isSpace(cell.charAt(start))) start++;
        while (start < end && isSpace(cell.charAt(end - 1))) end--;
        return cell.substring(start, end);
    }

    private static boolean isSpace(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c);
    }
}
