package dev.maynard.samples.bank.storage;

import dev.maynard.samples.bank.books.Region;
import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.storage.BankDirectory.Deed;
import java.nio.file.Files;
import java.nio.file.Path;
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
        REFUSE
    }

    private Premises(BankDirectory directory, DatabasePair databases) {
        this.directory = directory;
        this.location = databases.location(directory.path().resolve("log"));
        this.lastDirectory = databases.lastDirectory();
    }

    /** A bank in two H2 files, beside its transaction log. */
    public static Premises embedded(Path path, IfAbsent ifAbsent) {
        Database east = Database.embedded(path, Region.EAST);
        Database west = Database.embedded(path, Region.WEST);
        if (ifAbsent == IfAbsent.REFUSE && !BankDirectory.hasDeed(path) && !Files.exists(Path.of(east.toString()))) {
            throw noBank(path.toString());
        }
        return holding(path, directory -> {
            if (directory.deed().filter(deed -> !deed.embedded()).isPresent()) {
                throw new BadInputException(
                        path + " holds the transaction log of a bank on database servers. Name them with --db.");
            }
            try (DatabasePair databases = DatabasePair.connect(east, west)) {
                return enter(directory, databases, ifAbsent, true);
            }
        });
    }

    /** A bank on two servers, with its transaction log in the directory. */
    public static Premises onServers(Database first, Database second, Path path, IfAbsent ifAbsent) {
        try (DatabasePair databases = DatabasePair.connect(first, second)) {
            checkUsable(databases, ifAbsent, first + " and " + second);
            return holding(path, directory -> enter(directory, databases, ifAbsent, false));
        }
    }

    /**
     * A bank on two servers, with its transaction log in a directory under {@code home} that is named after the bank.
     * A temporary one would not do: after a crash the next command needs this log to finish what is in doubt.
     */
    public static Premises onServersWithLogUnder(Database first, Database second, Path home, IfAbsent ifAbsent) {
        try (DatabasePair databases = DatabasePair.connect(first, second)) {
            checkUsable(databases, ifAbsent, first + " and " + second);
            Path path = home.resolve(databases.load().toString());
            return holding(path, directory -> enter(directory, databases, ifAbsent, false));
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

    private static Premises enter(
            BankDirectory directory, DatabasePair databases, IfAbsent ifAbsent, boolean embedded) {
        Optional<UUID> owner = directory.deed().map(Deed::bank);
        if (owner.isPresent() && !owner.equals(databases.bank())) {
            throw new BadInputException(directory.path() + " holds the transaction log of a bank that is not in "
                    + (embedded ? "its H2 files. Restore them" : "these databases. Name that bank's databases")
                    + ", or give --data another directory.");
        }
        checkUsable(databases, ifAbsent, directory.path().toString());
        UUID bank = databases.load();
        if (owner.isEmpty()) directory.write(new Deed(bank, embedded));
        return new Premises(directory, databases);
    }

    private static void checkUsable(DatabasePair databases, IfAbsent ifAbsent, String where) {
        if (ifAbsent == IfAbsent.LOAD) databases.requireTwoPhaseCommit();
        if (ifAbsent == IfAbsent.LOAD || databases.isLoaded()) return;
        if (databases.bank().isEmpty()) throw noBank(where);
        throw new BadInputException(
                "The first load of the bank in " + where + " was cut off. `bank demo` or `bank post` will finish it.");
    }

    private static BadInputException noBank(String where) {
        return new BadInputException(
                "There is no bank in " + where + ". `bank demo` or `bank post`, given the same options, opens one.");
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
