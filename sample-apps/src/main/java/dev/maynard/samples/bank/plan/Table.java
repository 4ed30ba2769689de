package dev.maynard.samples.bank.plan;

import dev.maynard.samples.bank.console.Console;
import java.util.ArrayList;
import java.util.List;

/** Columns of text for a terminal. */
final class Table {
    private final String alignments;
    private final List<List<String>> rows = new ArrayList<>();

    /** @param alignments a {@code <} or {@code >} for each column */
    Table(String alignments, String... headings) {
        this.alignments = alignments;
        if (headings.length > 0) row(headings);
    }

    void row(String... cells) {
        rows.add(List.of(cells));
    }

    void print(Console console) {
        int[] widths = new int[alignments.length()];
        for (List<String> row : rows) {
            for (int column = 0; column < widths.length; column++) {
                widths[column] = Math.max(widths[column], row.get(column).length());
            }
        }
        console.say("");
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int column = 0; column < widths.length; column++) {
                String cell = row.get(column);
                String padding = " ".repeat(widths[column] - cell.length());
                line.append("  ").append(alignments.charAt(column) == '<' ? cell + padding : padding + cell);
            }
            console.say(line.toString().stripTrailing());
        }
    }
}
