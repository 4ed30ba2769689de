package dev.maynard.cli.internal.terminal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Rows of text in aligned columns. Nothing is cut short, since an operator pastes these cells into commands. */
public final class Table {
    /** A longer cell pushes its own row out of line, and not all the others. */
    private static final int MAX_PADDED_WIDTH = 80;

    private final List<List<String>> rows = new ArrayList<>();

    /** Adds a row. A null cell shows as a dash. */
    public Table row(@Nullable Object... cells) {
        rows.add(Arrays.stream(cells)
                .map(cell -> Terminal.printable(Objects.toString(cell, "-")))
                .toList());
        return this;
    }

    public List<String> lines() {
        int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
        for (List<String> row : rows) {
            for (int column = 0; column < row.size(); column++) {
                int width = row.get(column).length();
                if (width <= MAX_PADDED_WIDTH) widths[column] = Math.max(widths[column], width);
            }
        }
        List<String> lines = new ArrayList<>();
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int column = 0; column < row.size(); column++) {
                String cell = row.get(column);
                line.append(cell).append(" ".repeat(2 + Math.max(0, widths[column] - cell.length())));
            }
            lines.add(line.toString().stripTrailing());
        }
        return lines;
    }
}
