package dev.maynard.samples.bank.storage;

import dev.maynard.samples.bank.books.Region;
import dev.maynard.samples.bank.console.BadInputException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;

/** Two databases, checked to be the two halves of one bank or free to become them. Their labels say which is which. */
final class DatabasePair implements AutoCloseable {
    private final Schema east;
    private final Schema west;

    private DatabasePair(Schema east, Schema west) {
        this.east = east;
        this.west = west;
    }

    static DatabasePair connect(Database first, Database second) {
        Schema one = new Schema(first);
        try {
            Schema other = new Schema(second);
            try {
                return match(one, other);
            } catch (RuntimeException e) {
                other.close();
                throw e;
            }
        } catch (RuntimeException e) {
            one.close();
            throw e;
        }
    }

    private static DatabasePair match(Schema one, Schema other) {
        Label first = one.label().orElse(null);
        Label second = other.label().orElse(null);
        if (first != null && second != null) {
            if (!first.bank().equals(second.bank())) {
                throw new BadInputException(one.database() + " and " + other.database()
                        + " belong to different banks. Name the two databases that were loaded together.");
            }
            if (first.region() == second.region()) throw sameDatabase(one, other);
        }
        if (first != null && first.loaded() && second == null) throw halfMissing(one, other);
        if (second != null && second.loaded() && first == null) throw halfMissing(other, one);
        boolean swapped =
                first != null ? first.region() == Region.WEST : second != null && second.region() == Region.EAST;
        return swapped ? new DatabasePair(other, one) : new DatabasePair(one, other);
    }

    private static BadInputException sameDatabase(Schema one, Schema other) {
        return new BadInputException(one.database() + " and " + other.database()
                + " are the same database, or copies of one. The bank needs two, which may share a server.");
    }

    private static BadInputException halfMissing(Schema present, Schema empty) {
        return new BadInputException(present.database() + " holds half of a bank, but " + empty.database()
                + " is empty. Name or restore the database that holds the other half.");
    }

    /** The bank that has claimed the databases, if one has. */
    Optional<UUID> bank() {
        return east.label().or(west::label).map(Label::bank);
    }

    boolean isLoaded() {
        return isLoaded(east) && isLoaded(west);
    }

    private static boolean isLoaded(Schema schema) {
        return schema.label().map(Label::loaded).orElse(false);
    }

    void requireTwoPhaseCommit() {
        east.requireTwoPhaseCommit();
        west.requireTwoPhaseCommit();
    }

    /** Does whatever is still to do of the first load, and returns the bank's id. */
    UUID load() {
        UUID bank = bank().orElseGet(UUID::randomUUID);
        boolean westWasFree = west.label().isEmpty();
        if (east.label().isEmpty()) east.claim(bank, Region.EAST);
        if (westWasFree) {
            // Two URLs can spell one database in many ways, but a label just written shows through them all.
            if (west.label().isPresent()) {
                east.release();
                throw sameDatabase(east, west);
            }
            west.claim(bank, Region.WEST);
        }
        if (!isLoaded(east)) east.load(Region.EAST);
        if (!isLoaded(west)) west.load(Region.WEST);
        return bank;
    }

    Location location(Path logDirectory) {
        return new Location(logDirectory, east.database(), west.database());
    }

    String lastDirectory() {
        return east.label().map(Label::lastDirectory).orElse("");
    }

    void noteDirectory(Path directory) {
        east.noteDirectory(directory);
    }

    @Override
    public void close() {
        try {
            east.close();
        } finally {
            west.close();
        }
    }
}
