package dev.maynard.samples.bank.crash;

import dev.maynard.samples.bank.storage.Location;
import java.io.IOException;
import java.sql.SQLException;

/** What happens between a kill and the restart. Tests do damage here, to show that the checks would notice it. */
interface Interlude {
    void play(Location location) throws IOException, SQLException;
}
