package dev.maynard.samples.bank;

import dev.maynard.samples.bank.books.Region;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;

/** A bank as one of the formats stores it, with one transfer of 12.50 from account 1 to account 1001. */
public final class GoldenBank {
    private GoldenBank() {}

    public static Path restoreTo(Path directory) throws IOException, SQLException {
        return restoreTo(directory, 1);
    }

    static Path restoreTo(Path directory, int format) throws IOException, SQLException {
        try (InputStream deed = GoldenBank.class.getResourceAsStream("/golden/bank-v1.id")) {
            Files.copy(deed, Files.createDirectories(directory).resolve("bank.id"));
        }
        for (Region region : Region.values()) {
            Sql.execute(
                    Sql.h2(directory, region),
                    "set @region = '" + region.name() + "'",
                    "set @before = " + (region == Region.EAST ? 0 : 1000),
                    "set @delta = " + (region == Region.EAST ? "-12.50" : "12.50"),
                    "runscript from 'classpath:golden/bank-v" + format + ".sql'");
        }
        return directory;
    }
}
