package dev.maynard.log.internal.sql;

import dev.maynard.log.internal.store.Log.RecordVisitor;
import dev.maynard.log.internal.store.Roster;
import dev.maynard.log.internal.store.Roster.Entry;
import java.io.IOException;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/** A store as an operator reaches it: from outside, as no member. Reading changes nothing, and blocks nobody. */
public final class StoreDesk implements AutoCloseable {
    /** Where counting stops. */
    public static final int MAX_COUNTED_ROWS = 1_000_000;

    final Database database;

    public StoreDesk(StoreUrl url) throws IOException {
        this.database = new Database(url);
    }

    /** The address, with no secret in it. */
    public String place() {
        return database.url.toString();
    }

    /** Whether the database has a store's tables. */
    public boolean exists() throws IOException {
        return Tables.exist(database);
    }

    public Roster roster(boolean tombstones) throws IOException {
        return database.run(session -> Presence.roster(database, session, tombstones, null));
    }

    /** How many records a log stores, with those that are released and not yet deleted. */
    public long rows(Entry log) throws IOException {
        String count = "select count(*) from (select pos from maynard_store_record where log_key = ? and pos >= 0"
                + " limit " + MAX_COUNTED_ROWS + ") counted";
        return database.run(session -> session.query(count, row -> row.getLong(1), LogTable.keyOf(log.id())))
                .get(0);
    }

    /** Shows the live records. They are the whole log only if it is vacant, and stays in its epoch meanwhile. */
    public void read(Entry log, RecordVisitor visitor) throws IOException {
        RecordTable records = new RecordTable(database, log.name(), LogTable.keyOf(log.id()));
        Set<Long> released = new HashSet<>();
        records.scan(Long.MIN_VALUE, 0, (position, content) -> {
            for (long each : RecordTable.releaseOf(position, content).released()) released.add(each);
        });
        records.scan(0, Long.MAX_VALUE, (position, record) -> {
            if (!released.contains(position)) visitor.visit(position, record);
        });
    }

    /** Fences a log's holder and leaves it vacant, unless it has changed hands. Gives its new entry if it did so. */
    public Optional<Entry> vacate(Entry seen, byte[] note, boolean drained) throws IOException {
        String sql = "update maynard_store_log set epoch = epoch + 1, holder = null, note = ?, drained_at = "
                + (drained ? database.dialect.now() : "0") + " where log_key = ? and epoch = ?";
        int changed = database.run(session -> session.update(sql, note, LogTable.keyOf(seen.id()), seen.epoch()));
        if (changed == 0) return Optional.empty();
        return Optional.of(new Entry(seen.name(), seen.id(), seen.epoch() + 1, null, note, drained));
    }

    @Override
    public void close() {
        database.close();
    }
}
