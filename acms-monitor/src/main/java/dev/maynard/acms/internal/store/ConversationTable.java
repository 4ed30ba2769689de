package dev.maynard.acms.internal.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Stored conversations. Only the owner's name finds one, and an expired one counts as gone. */
public final class ConversationTable {
    private static final String LIVE = " from maynard_conversation where owner_id = ? and expires > ?";
    private static final String OPEN = LIVE + " and place is not null";
    private static final String COLUMNS =
            "select id, application, version, task, step, place, expires, last_place, last_answer, ";

    private final Sql sql;
    private final Clock clock;

    public ConversationTable(Sql sql, Clock clock) {
        this.sql = sql;
        this.clock = clock;
    }

    public void insert(String owner, Conversation begun) throws SQLException {
        sql.update(
                "insert into maynard_conversation (id, owner_id, application, version, task, step, place, state, expires)"
                        + " values (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                begun.id(),
                Digests.of(owner),
                begun.application(),
                begun.version(),
                begun.task(),
                begun.step(),
                begun.place(),
                StoredJson.of("conversation", begun.state()),
                begun.expires().toEpochMilli());
    }

    /** Locks a conversation for the thread's transaction, if it still waits at that step. */
    public boolean claim(String id, int step) throws SQLException {
        return sql.update(
                        "update maynard_conversation set step = step + 1 where id = ? and step = ? and expires > ?",
                        id,
                        step,
                        clock.millis())
                == 1;
    }

    /** Saves where a claimed conversation has got to. */
    public void save(Conversation next) throws SQLException {
        sql.update(
                "update maynard_conversation set version = ?, place = ?, state = ?, last_place = ?, last_answer = ?,"
                        + " expires = ? where id = ?",
                next.version(),
                next.place(),
                StoredJson.of("conversation", next.state()),
                next.lastPlace(),
                next.lastAnswer(),
                next.expires().toEpochMilli(),
                next.id());
    }

    public @Nullable Conversation find(String owner, String id) throws SQLException {
        if (!Digests.isRandomId(id)) return null;
        List<Conversation> rows = sql.query(
                COLUMNS + "state" + LIVE + " and id = ?",
                ConversationTable::read,
                Digests.of(owner),
                clock.millis(),
                id);
        return rows.isEmpty() ? null : rows.get(0);
    }

    /** The unfinished ones that expire last, without their state. */
    public List<Conversation> open(String owner, int limit) throws SQLException {
        return sql.query(
                COLUMNS + "''" + OPEN + " order by expires desc limit ?",
                ConversationTable::read,
                Digests.of(owner),
                clock.millis(),
                limit);
    }

    public int countOpen(String owner) throws SQLException {
        return sql.query("select count(*)" + OPEN, row -> row.getInt(1), Digests.of(owner), clock.millis())
                .get(0);
    }

    /** Returns false if it has finished or gone. */
    public boolean deleteOpen(String id) throws SQLException {
        return sql.update("delete from maynard_conversation where id = ? and place is not null", id) == 1;
    }

    public void sweep() throws SQLException {
        sql.sweep("maynard_conversation", "expires", clock.millis());
    }

    private static Conversation read(ResultSet row) throws SQLException {
        return new Conversation(
                row.getString(1),
                row.getString(2),
                row.getString(3),
                row.getString(4),
                row.getInt(5),
                row.getString(6),
                row.getString(10),
                row.getString(8),
                row.getString(9),
                Instant.ofEpochMilli(row.getLong(7)));
    }
}
