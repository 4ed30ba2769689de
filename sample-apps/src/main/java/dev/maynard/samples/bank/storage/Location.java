package dev.maynard.samples.bank.storage;

import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.books.Region;
import java.nio.file.Path;
import java.util.List;

/**
 * All that a bank process needs to be told: its chart, and where its transaction log and its databases are.
 *
 * @param databases one for each of the chart's regions, east first
 */
public record Location(Path logDirectory, Chart chart, List<Database> databases) {
    /** The demo's bank. */
    public Location(Path logDirectory, Database east, Database west) {
        this(logDirectory, Chart.DEMO, List.of(east, west));
    }

    public Database database(Region region) {
        return databases.get(region.place());
    }

    public Database east() {
        return database(Region.EAST);
    }

    public Database west() {
        return database(Region.WEST);
    }
}
