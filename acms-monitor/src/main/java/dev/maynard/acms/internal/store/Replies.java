package dev.maynard.acms.internal.store;

import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Saved replies. A request inserts its row before it does any work, and fills it in afterwards, both in the work's
 * transaction. So the primary key lets only one request with that id commit, on any node, and others wait for its fate.
 */
public final class Replies {
    /**
     * A committed row. It has a reply, or else names the conversation that the request began.
     *
     * @param fingerprint of the request that it answers
     */
    public record Saved(
            String fingerprint,
            @Nullable String reply,
            @Nullable String conversation) {}

    private static final String INSERT = "insert into maynard_reply (id, fingerprint, expires) values (?, ?, ?)";
    private static final int MAX_TRIES = 3;

    private final Sql sql;
    private final Schema schema;
    private final Clock clock;
    private final Duration lifetime;

    public Replies(Sql sql, Schema schema, Clock clock, Duration lifetime) {
        this.sql = sql;
        this.schema = schema;
        this.clock = clock;
        this.lifetime = lifetime;
    }

    /**
     * Takes the id for the thread's transaction and gives null, or gives the row of an earlier request. The row is
     * blank if that request is this same transaction's, or is hidden from it.
     */
    public @Nullable Saved claim(String id, String fingerprint) throws SQLException {
        for (int tries = 0; tries < MAX_TRIES; tries++) {
            if (insert(id, fingerprint)) return null;
            Saved saved = find(id);
            if (saved != null) return saved;
            sql.update("delete from maynard_reply where id = ? and expires <= ?", id, clock.millis());
        }
        return new Saved(fingerprint, null, null);
    }

    /** Gives the thread's transaction its connection to this database. */
    public void connect() throws SQLException {
        sql.connection().close();
    }

    private boolean insert(String id, String fingerprint) throws SQLException {
        long expires = clock.millis() + lifetime.toMillis();
        // On PostgreSQL an error would end the transaction.
        if (schema.isPostgres()) return sql.update(INSERT + " on conflict do nothing", id, fingerprint, expires) == 1;
        try {
            return sql.update(INSERT, id, fingerprint, expires) == 1;
        } catch (SQLException e) {
            if (Sql.isDuplicateKey(e)) return false;
            throw e;
        }
    }

    public @Nullable Saved find(String id) throws SQLException {
        List<Saved> rows = sql.query(
                "select fingerprint, reply, conversation from maynard_reply where id = ? and expires > ?",
                row -> new Saved(row.getString(1), row.getString(2), row.getString(3)),
                id,
                clock.millis());
        return rows.isEmpty() ? null : rows.get(0);
    }

    public void saveReply(String id, String json) throws SQLException {
        sql.update("update maynard_reply set reply = ? where id = ?", StoredJson.of("reply", json), id);
    }

    public void saveConversation(String id, String conversation) throws SQLException {
        sql.update("update maynard_reply set conversation = ? where id = ?", conversation, id);
    }

    public void sweep() throws SQLException {
        sql.sweep("maynard_reply", "expires", clock.millis());
    }
}
