package dev.maynard.samples.bank.storage;

import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.books.Region;
import java.util.UUID;

/**
 * The one row of the table {@code bank_label}, which says whose tables a database holds.
 *
 * @param loaded false until the accounts have been opened
 * @param lastDirectory the directory whose transaction log last worked on this database
 */
record Label(UUID bank, Chart chart, Region region, boolean loaded, String lastDirectory) {}
