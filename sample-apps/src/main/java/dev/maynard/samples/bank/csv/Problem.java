package dev.maynard.samples.bank.csv;

import java.io.Serializable;

/**
 * One thing that is wrong in a file.
 *
 * @param column from 1; or 0 if the whole row is at fault
 */
public record Problem(long row, int column, String message) implements Serializable {
    @Override
    public String toString() {
        return "row " + row + (column == 0 ? "" : ", column " + column) + ": " + message;
    }
}
