package dev.maynard.log.internal.sql;

import dev.maynard.log.internal.store.Roster.Entry;
import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/** The row of each log. Its epoch is the fence: every change to a log names the epoch that its sender believes in. */
final class LogTable {
    private static final String SELECT = "select name, id, epoch, holder, note, drained_at from maynard_store_log";
    private static final String IN_EPOCH = " where log_key = ? and epoch = ?";
    private static final int CLAIM_SECONDS = 1;

    private final Database database;

    LogTable(Database database) {
        this.database = database;
    }

    static long keyOf(UUID id) {
        return id.getMostSignificantBits() ^ id.getLeastSignificantBits();
    }

    static List<Entry> all(Session session, boolean tombstones) throws SQLException {
        return session.query(SELECT + (tombstones ? "" : " where drained_at = 0") + " order by name", LogTable::read);
    }

    Optional<Entry> find(UUID id) throws IOException {
        return database.run(session -> session.query(SELECT + " where log_key = ?", LogTable::read, keyOf(id))).stream()
                .filter(entry -> entry.id().equals(id))
                .findFirst();
    }

    Optional<Entry> find(String name) throws IOException {
        return database.run(session -> session.query(SELECT + " where name = ?", LogTable::read, name)).stream()
                .findFirst();
    }

    private static Entry read(ResultSet row) throws SQLException {
        String holder = row.getString(4);
        return new Entry(
                row.getString(1),
                UUID.fromString(row.getString(2)),
                row.getLong(3),
                holder == null ? null : UUID.fromString(holder),
                row.getBytes(5),
                row.getLong(6) != 0);
    }

    /** Adds a log in epoch 1. Returns false if the name or the id is taken. */
    boolean add(String name, UUID id, UUID holder, byte[] note) throws IOException {
        return database.run(session -> session.insert(
                "insert into maynard_store_log (log_key, id, name, epoch, holder, next_pos, note, drained_at)"
                        + " values (?, ?, ?, 1, ?, 1, ?, 0)",
                keyOf(id),
                id.toString(),
                name,
                holder.toString(),
                note));
    }

    /** Raises the epoch by one, unless somebody else has. */
    boolean claim(Entry seen, UUID holder, byte[] note) throws IOException {
        String sql = "update maynard_store_log set epoch = epoch + 1, holder = ?, note = ?, drained_at = 0" + IN_EPOCH;
        Object[] values = {holder.toString(), note, keyOf(seen.id()), seen.epoch()};
        return database.run(session -> {
            try {
                return session.updateWithin(CLAIM_SECONDS, sql, values) == 1;
            } catch (SQLException e) {
                if (!"57014".equals(e.getSQLState()) && !"70100".equals(e.getSQLState())) throw e;
                database.dialect.evictStalled(session, keyOf(seen.id()));
                return session.update(sql, values) == 1;
            }
        });
    }

    /** Above every position that the log has ever had. */
    long nextPosition(UUID id) throws IOException {
        return database
                .run(session -> session.query(
                        "select greatest(next_pos, coalesce((select max(pos) + 1 from maynard_store_record"
                                + " where log_key = ?), 0)) from maynard_store_log where log_key = ?",
                        row -> row.getLong(1),
                        keyOf(id),
                        keyOf(id)))
                .stream()
                .findFirst()
                .orElseThrow(() -> new IOException("The log " + id + " was deleted as it was opened."));
    }

    boolean isIn(UUID id, long epoch) throws IOException {
        return !database.run(session ->
                        session.query("select 1 from maynard_store_log" + IN_EPOCH, row -> true, keyOf(id), epoch))
                .isEmpty();
    }

    /** Returns false if the epoch is over. */
    boolean saveNextPosition(UUID id, long epoch, long position) throws IOException {
        return change("next_pos = ?", position, id, epoch);
    }

    void annotate(UUID id, long epoch, byte[] note) throws IOException {
        change("note = ?", note, id, epoch);
    }

    void release(UUID id, long epoch, byte[] note, boolean drained) throws IOException {
        String since = drained ? database.dialect.now() : "0";
        change("epoch = epoch + 1, holder = null, note = ?, drained_at = " + since, note, id, epoch);
    }

    private boolean change(String columns, Object value, UUID id, long epoch) throws IOException {
        String sql = "update maynard_store_log set " + columns + IN_EPOCH;
        return database.run(session -> session.update(sql, value, keyOf(id), epoch) == 1);
    }

    void expire(Duration age) throws IOException {
        database.run(session -> {
            String old = " where drained_at > 0 and drained_at <= " + database.dialect.now() + " - ?";
            List<Entry> expired = session.query(SELECT + old, LogTable::read, age.toMillis());
            for (Entry log : expired) {
                // The log first, so that nobody can open it with a part of its records.
                if (session.update("delete from maynard_store_log" + IN_EPOCH, keyOf(log.id()), log.epoch()) == 1) {
                    session.update("delete from maynard_store_record where log_key = ?", keyOf(log.id()));
                }
            }
            return expired;
        });
    }
}
