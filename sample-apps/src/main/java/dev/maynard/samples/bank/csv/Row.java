package dev.maynard.samples.bank.csv;

import java.util.List;

/**
 * A row with something in it.
 *
 * @param number as a spreadsheet would count it, from 1
 * @param cells without the spaces around them
 */
record Row(long number, List<String> cells) {
    /** The cell, or the empty string past the end of the row. */
    String cell(int index) {
        return index < cells.size() ? cells.get(index) : "";
    }

    long filledCells() {
        return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }

    long numericCells() {
        return cells.stream().filter(Numeral::isNumber).count();
    }
}
