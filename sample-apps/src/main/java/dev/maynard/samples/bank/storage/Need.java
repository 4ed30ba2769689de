package dev.maynard.samples.bank.storage;

import dev.maynard.samples.bank.books.Chart;
import java.nio.file.Path;

/** The bank that a command needs, and how to make it where it is not there yet. */
interface Need {
    /** Whether anything may be made. */
    boolean mayLoad();

    /** How many H2 files a new bank has. */
    int embeddedFiles();

    /** Refuses databases that will not do, before anything is written. Returns the chart for any that are free. */
    Chart check(DatabaseSet databases);

    /** Does whatever loading is left, in databases that have been claimed. */
    void load(DatabaseSet databases, Path logDirectory);
}
