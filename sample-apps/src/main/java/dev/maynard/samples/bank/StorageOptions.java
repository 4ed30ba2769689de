package dev.maynard.samples.bank;

import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.storage.Premises;
import dev.maynard.samples.bank.storage.Premises.IfAbsent;
import dev.maynard.samples.bank.storage.Site;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where the bank is. */
final class StorageOptions {
    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Keep the transaction log here, and the H2 files if there is no --db."
                    + " With neither option, the bank lasts for one command.")
    @Nullable
    Path data;

    @Option(
            names = "--db",
            paramLabel = "URL",
            description = "A PostgreSQL or MariaDB database, as a JDBC URL, or 'postgres' for a private server."
                    + " Give it twice to split the bank; demo and post need that."
                    + " Without --data, the log and a private server go under ~/.local/state/maynard-bank.")
    List<String> urls = new ArrayList<>();

    /** A command's work, which gives its exit status. */
    interface Visit {
        int to(Premises premises) throws InterruptedException, IOException, SQLException;
    }

    boolean isTemporary() {
        return data == null && urls.isEmpty();
    }

    Site site(Console console) {
        return Site.of(data, urls, console);
    }

    int visit(IfAbsent ifAbsent, Console console, Visit visit) throws InterruptedException, IOException, SQLException {
        try (Site site = site(console);
                Premises premises = site.open(ifAbsent)) {
            return visit.to(premises);
        }
    }

    /** Visits the small bank in two databases, and loads it if need be. */
    int visitDemo(Console console, Visit visit) throws InterruptedException, IOException, SQLException {
        if (urls.size() == 1) {
            throw new BadInputException(
                    "This command needs two databases, so give --db twice, or not at all for H2 files.");
        }
        return visit(IfAbsent.LOAD, console, premises -> {
            if (!premises.location().chart().equals(Chart.DEMO)) {
                throw new BadInputException("This command needs the small bank, and the one in "
                        + premises.location().east() + " is TPC-A's. Give it other databases, or another directory.");
            }
            return visit.to(premises);
        });
    }
}
