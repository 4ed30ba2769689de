package dev.maynard.samples.bank.csv;

import dev.maynard.samples.bank.books.Transfer;
import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Text;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * A file of transfers, every row of which has been checked.
 *
 * @param notes one sentence for each row that was passed over as a title
 */
public record TransferFile(List<Line> lines, List<String> notes) {
    public static final int MAX_MEGABYTES = 16;
    public static final int MAX_TRANSFERS = 100_000;

    private static final int MAX_BYTES = MAX_MEGABYTES << 20;

    /** Blank ones too: a spreadsheet can save a million of those. */
    private static final int MAX_LINES = 1_100_000;

    /** A transfer, and the row that it came from. */
    public record Line(long row, Transfer transfer) {}

    /**
     * Reads and checks the whole file.
     *
     * @param marks the ways in which numbers may be written; a number that two of them read differently is an error
     * @throws BadInputException unless every row is sound
     */
    public static TransferFile read(InputStream in, Set<DecimalMark> marks) throws IOException {
        byte[] bytes = in.readNBytes(MAX_BYTES + 1);
        if (bytes.length > MAX_BYTES) throw tooMuch(MAX_MEGABYTES + " MB");
        String text = Decoding.text(bytes);
        if (text.lines().skip(MAX_LINES).findAny().isPresent()) throw tooMuch(Text.count(MAX_LINES, "line"));
        Layout layout = new Layout(Sheet.of(text, Sheet.MAX_ROWS_ABOVE + MAX_TRANSFERS + 1));
        if (layout.body().size() > MAX_TRANSFERS) throw tooMuch(Text.count(MAX_TRANSFERS, "transfer"));
        if (layout.body().isEmpty()) {
            throw new BadInputException(
                    "The file has no transfers. It needs rows of from,to,amount, like 1,1001,12.50.");
        }

        RowReader reader = new RowReader(layout, marks);
        List<Line> lines = new ArrayList<>();
        for (Row row : layout.body()) {
            reader.read(row).ifPresent(transfer -> lines.add(new Line(row.number(), transfer)));
        }
        if (!reader.problems().isEmpty()) throw new BadFileException(reader.problems());
        return new TransferFile(
                lines, layout.titles().stream().map(TransferFile::noteOn).toList());
    }

    private static String noteOn(Row title) {
        return "Row " + title.number() + ", "
                + Text.quote(String.join(" ", title.cells()).strip()) + ", was taken as a title.";
    }

    private static BadInputException tooMuch(String limit) {
        return new BadInputException("Nothing was posted: the file is over the limit of " + limit + ". Split it.");
    }
}
