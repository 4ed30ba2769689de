package dev.maynard.samples.bank.storage;

import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.books.Region;
import dev.maynard.samples.bank.console.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;

/** One or two databases, checked to be the whole of one bank or free to become it. Their labels say which is which. */
final class DatabaseSet implements AutoCloseable {
    /** East first. */
    private final List<Schema> schemas;

    private DatabaseSet(List<Schema> schemas) {
        this.schemas = schemas;
    }

    static DatabaseSet connect(List<Database> databases) {
        List<Schema> schemas = new ArrayList<>();
        try {
            for (Database database : databases) schemas.add(new Schema(database));
            for (Schema schema : schemas) requireWidth(schema, schemas.size());
            if (schemas.size() == 2 && areSwapped(schemas.get(0), schemas.get(1))) Collections.reverse(schemas);
            return new DatabaseSet(schemas);
        } catch (RuntimeException e) {
            schemas.forEach(Schema::close);
            throw e;
        }
    }

    private static void requireWidth(Schema schema, int given) {
        if (schema.label().filter(label -> label.chart().databases() != given).isEmpty()) return;
        throw new BadInputException(schema.database()
                + (given == 1
                        ? " holds half of a bank. Give --db twice, to name the other half too."
                        : " holds a whole bank. Name it alone, or name two other databases."));
    }

    private static boolean areSwapped(Schema one, Schema other) {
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
        return first != null ? first.region() == Region.WEST : second != null && second.region() == Region.EAST;
    }

    private static BadInputException sameDatabase(Schema one, Schema other) {
        return new BadInputException(one.database() + " and " + other.database()
                + " are the same database, or copies of one. Name it once, or name two, which may share a server.");
    }

    private static BadInputException halfMissing(Schema present, Schema empty) {
        return new BadInputException(present.database() + " holds half of a bank, but " + empty.database()
                + " is empty. Name or restore the database that holds the other half.");
    }

    int size() {
        return schemas.size();
    }

    Schema in(Region region) {
        return schemas.get(region.place());
    }

    private Optional<Label> label() {
        return schemas.stream().flatMap(schema -> schema.label().stream()).findFirst();
    }

    /** The bank that has claimed the databases, if one has. */
    Optional<UUID> bank() {
        return label().map(Label::bank);
    }

    Optional<Chart> chart() {
        return label().map(Label::chart);
    }

    boolean isLoaded() {
        return schemas.stream().allMatch(DatabaseSet::isLoaded);
    }

    static boolean isLoaded(Schema schema) {
        return schema.label().map(Label::loaded).orElse(false);
    }

    void requireTwoPhaseCommit() {
        if (size() > 1) schemas.forEach(Schema::requireTwoPhaseCommit);
    }

    /** Labels whichever databases are still free, and returns the bank's id. */
    UUID claim(Chart chart) {
        UUID bank = bank().orElseGet(UUID::randomUUID);
        Schema east = in(Region.EAST);
        boolean westWasFree = size() > 1 && in(Region.WEST).label().isEmpty();
        if (east.label().isEmpty()) east.claim(bank, chart, Region.EAST);
        if (westWasFree) {
            Schema west = in(Region.WEST);
            // Two URLs can spell one database in many ways, but a label just written shows through them all.
            if (west.label().isPresent()) {
                east.release();
                throw sameDatabase(east, west);
            }
            west.claim(bank, chart, Region.WEST);
        }
        return bank;
    }

    void admitCustomers() {
        schemas.forEach(Schema::admitCustomers);
    }

    Location location(Path logDirectory) {
        return new Location(
                logDirectory,
                chart().orElseThrow(),
                schemas.stream().map(Schema::database).toList());
    }

    String lastDirectory() {
        return label().map(Label::lastDirectory).orElse("");
    }

    @Override
    public String toString() {
        return schemas.stream().map(schema -> schema.database().toString()).collect(Collectors.joining(" and "));
    }

    @Override
    public void close() {
        try {
            schemas.get(0).close();
        } finally {
            if (size() > 1) schemas.get(1).close();
        }
    }
}
