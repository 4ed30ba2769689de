package dev.maynard.samples.bank.storage;

import dev.maynard.samples.bank.books.Region;
import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.storage.BankDirectory.Deed;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;

/** A loaded bank, held for one command. No database stays open, so another process can run the bank meanwhile. */
public final class Premises implements AutoCloseable {
    private final BankDirectory directory;
    private final Location location;
    private final String lastDirectory;

    /** What to do where there is no bank yet. */
    public enum IfAbsent {
        LOAD,
        REFUSE;

        Need need() {
            return new AnyBank(this == LOAD);
        }
    }

    private Premises(BankDirectory directory, DatabaseSet databases) {
        this.directory = directory;
        this.location = databases.location(logIn(directory));
        this.lastDirectory = databases.lastDirectory();
    }

    /** A bank in H2 files, beside its transaction log. */
    public static Premises embedded(Path path, IfAbsent ifAbsent) {
        return embedded(path, ifAbsent.need());
    }

    static Premises embedded(Path path, Need need) {
        Database east = Database.embedded(path, Region.EAST);
        Database west = Database.embedded(path, Region.WEST);
        if (!need.mayLoad() && !BankDirectory.hasDeed(path) && !Files.exists(Path.of(east.toString()))) {
            throw AnyBank.noBank(path.toString());
        }
        return holding(path, directory -> {
            if (directory.deed().filter(deed -> !deed.embedded()).isPresent()) {
                throw new BadInputException(path + " holds the transaction log of a bank on database servers. Name them"
                        + " with --db" + (PrivatePostgres.isIn(path) ? " postgres." : "."));
            }
            // It stays open meanwhile, because H2 would close the file with its last connection.
            try (Schema first = new Schema(east)) {
                int unlabelled = Files.exists(Path.of(west.toString())) ? 2 : need.embeddedFiles();
                int files =
                        first.label().map(label -> label.chart().databases()).orElse(unlabelled);
                try (DatabaseSet databases =
                        DatabaseSet.connect(List.of(east, west).subList(0, files))) {
                    return enter(directory, databases, need, true);
                }
            }
        });
    }

    /** A bank on two servers, with its transaction log in the directory. */
    public static Premises onServers(Database first, Database second, Path path, IfAbsent ifAbsent) {
        return onServers(List.of(first, second), path, ifAbsent.need());
    }

    static Premises onServers(List<Database> servers, Path path, Need need) {
        try (DatabaseSet databases = DatabaseSet.connect(servers)) {
            need.check(databases);
            return holding(path, directory -> enter(directory, databases, need, false));
        }
    }

    /**
     * A bank on two servers, with its transaction log in a directory under {@code home} that is named after the bank.
     * A temporary one would not do: after a crash the next command needs this log to finish what is in doubt.
     */
    public static Premises onServersWithLogUnder(Database first, Database second, Path home, IfAbsent ifAbsent) {
        return onServersWithLogUnder(List.of(first, second), home, ifAbsent.need());
    }

    static Premises onServersWithLogUnder(List<Database> servers, Path home, Need need) {
        try (DatabaseSet databases = DatabaseSet.connect(servers)) {
            Path path = home.resolve(databases.claim(need.check(databases)).toString());
            return holding(path, directory -> enter(directory, databases, need, false));
        }
    }

    private static Premises holding(Path path, Function<BankDirectory, Premises> entry) {
        BankDirectory directory = BankDirectory.hold(path);
        try {
            return entry.apply(directory);
        } catch (RuntimeException e) {
            directory.close();
            throw e;
        }
    }

    private static Premises enter(BankDirectory directory, DatabaseSet databases, Need need, boolean embedded) {
        Optional<UUID> owner = directory.deed().map(Deed::bank);
        if (owner.isPresent() && !owner.equals(databases.bank())) {
            throw new BadInputException(directory.path() + " holds the transaction log of a bank that is not in "
                    + (embedded ? "its H2 files. Restore them" : "these databases. Name that bank's databases")
                    + ", or give --data another directory.");
        }
        UUID bank = databases.claim(need.check(databases));
        need.load(databases, logIn(directory));
        databases.admitCustomers();
        if (owner.isEmpty()) directory.write(new Deed(bank, embedded));
        return new Premises(directory, databases);
    }

    private static Path logIn(BankDirectory directory) {
        return directory.path().resolve("log");
    }

    public Path directory() {
        return directory.path();
    }

    public Location location() {
        return location;
    }

    /**
     * Call after recovery and before any transfer. What is still prepared then belongs to another transaction log, and
     * holds locks for which transfers would wait in vain.
     */
    public void takeOver() {
        PreparedBranches left = PreparedBranches.lingering(location);
        if (!left.isEmpty()) throw new BadInputException(explain(left));
        if (location.east().isEmbedded()) return;
        try (Schema east = new Schema(location.east())) {
            east.noteDirectory(directory.path());
        }
    }

    /** Why recovery has left these branches, and what to do about it. */
    public String explain(PreparedBranches left) {
        boolean elsewhere =
                !lastDirectory.isEmpty() && !lastDirectory.equals(directory().toString());
        return "The databases hold " + Text.count(left.transactions(), "prepared transaction")
                + " that the log in " + directory() + " cannot settle. "
                + (elsewhere
                        ? "Run `bank verify` with --data " + lastDirectory + ", where the bank last kept its log."
                        : "Put back the log that the bank last ran with, or settle them by hand.");
    }

    @Override
    public void close() {
        directory.close();
    }
}
