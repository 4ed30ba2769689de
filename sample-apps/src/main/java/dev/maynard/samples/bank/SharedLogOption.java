package dev.maynard.samples.bank;

import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.storage.Premises;
import dev.maynard.samples.bank.storage.Premises.IfAbsent;
import dev.maynard.samples.bank.storage.Scratch;
import dev.maynard.samples.bank.storage.Site;
import java.io.IOException;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that makes a served bank one node of several. */
final class SharedLogOption {
    @Option(
            names = "--shared-log",
            paramLabel = "URL",
            description =
                    "Keep the transaction log in this PostgreSQL or MariaDB database. Any number of nodes with the"
                            + " same --shared-log and --db then serve one bank, and finish each other's transactions.")
    @Nullable
    String url;

    /** A node on a shared log keeps nothing on its disk, so it gets a directory that nobody else wants. */
    int visit(StorageOptions storage, Console console, StorageOptions.Visit visit)
            throws InterruptedException, IOException, SQLException {
        if (url == null) return storage.visit(IfAbsent.LOAD, console, visit);
        if (!url.startsWith("jdbc:postgresql:") && !url.startsWith("jdbc:mariadb:")) {
            throw new BadInputException("--shared-log takes a URL that starts with jdbc:postgresql: or jdbc:mariadb:,"
                    + " such as 'jdbc:postgresql://localhost/east?user=bank'.");
        }
        if (storage.data != null) {
            throw new BadInputException("A node with --shared-log keeps nothing on its disk. Leave out --data.");
        }
        if (storage.urls.isEmpty() || !storage.urls.stream().allMatch(database -> database.startsWith("jdbc:"))) {
            throw new BadInputException(
                    "--shared-log needs databases that every node can reach. Give their URLs with --db.");
        }
        try (Scratch scratch = new Scratch();
                Site site = Site.of(scratch.path(), storage.urls, console);
                Premises premises = site.open(IfAbsent.LOAD)) {
            return visit.to(premises);
        }
    }
}
