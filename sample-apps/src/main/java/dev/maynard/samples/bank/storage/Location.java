package dev.maynard.samples.bank.storage;

import dev.maynard.samples.bank.books.Region;
import java.nio.file.Path;

/** All that a bank process needs to be told: where its transaction log and its two databases are. */
public record Location(Path logDirectory, Database east, Database west) {
    public Database database(Region region) {
        return region == Region.EAST ? east : west;
    }
}
