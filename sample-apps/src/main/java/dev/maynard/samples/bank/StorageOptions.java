package dev.maynard.samples.bank;

import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.storage.Database;
import dev.maynard.samples.bank.storage.Premises;
import dev.maynard.samples.bank.storage.Premises.IfAbsent;
import dev.maynard.samples.bank.storage.Scratch;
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
            description = "A PostgreSQL or MariaDB database, as a JDBC URL. Give it twice."
                    + " Without --data, the log goes under ~/.local/state/maynard-bank.")
    List<String> urls = new ArrayList<>();

    /** A command's work, which gives its exit status. */
    interface Visit {
        int to(Premises premises) throws InterruptedException, IOException, SQLException;
    }

    boolean isTemporary() {
        return data == null && urls.isEmpty();
    }

    int visit(IfAbsent ifAbsent, Visit visit) throws InterruptedException, IOException, SQLException {
        if (isTemporary()) {
            try (Scratch scratch = new Scratch();
                    Premises premises = Premises.embedded(scratch.path(), ifAbsent)) {
                return visit.to(premises);
            }
        }
        try (Premises premises = open(ifAbsent)) {
            return visit.to(premises);
        }
    }

    private Premises open(IfAbsent ifAbsent) {
        // An unset shell variable must not put a bank in the working directory.
        if (data != null && data.toString().isEmpty())
            throw new BadInputException("--data is empty. Name a directory.");
        Path directory = data == null ? null : data.toAbsolutePath().normalize();
        if (directory != null && urls.isEmpty()) return Premises.embedded(directory, ifAbsent);
        if (urls.size() != 2) {
            throw new BadInputException("The bank has two databases, so give --db twice, or not at all for H2 files.");
        }
        Database first = Database.server(urls.get(0));
        Database second = Database.server(urls.get(1));
        if (first.equals(second)) {
            throw new BadInputException(
                    "Both --db options name " + first + ". The bank needs two databases, which may share a server.");
        }
        return directory == null
                ? Premises.onServersWithLogUnder(first, second, stateHome().resolve("maynard-bank"), ifAbsent)
                : Premises.onServers(first, second, directory, ifAbsent);
    }

    private static Path stateHome() {
        Path chosen = Path.of(System.getenv().getOrDefault("XDG_STATE_HOME", ""));
        return chosen.isAbsolute() ? chosen : Path.of(System.getProperty("user.home"), ".local", "state");
    }
}
