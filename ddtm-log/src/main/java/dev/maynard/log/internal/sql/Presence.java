package dev.maynard.log.internal.sql;

import dev.maynard.log.internal.store.Roster;
import dev.maynard.log.internal.store.Roster.Member;
import java.io.IOException;
import java.security.SecureRandom;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** One member's row, and the connection that keeps it fresh. That holds a lock, by which others see it end. */
final class Presence {
    final UUID member = UUID.randomUUID();

    private final Database database;
    private final String description;
    private final Duration lease;
    private final ReentrantLock lock = new ReentrantLock();
    private @Nullable Session session;

    /** New for each connection, since the server may not yet have noticed the end of the last. */
    private long lockKey;

    private long beats;
    private boolean left;

    Presence(Database database, String description, Duration lease) {
        this.database = database;
        this.description = description;
        this.lease = lease;
    }

    Roster beat() throws IOException {
        Calm calm = new Calm();
        lock.lock();
        try (calm) {
            if (left) throw new IOException("The log store at " + database.url + " is closed.");
            Session open = connected();
            record(open);
            return roster(database, open, false, member);
        } catch (SQLException | RuntimeException e) {
            disconnect();
            database.dropIdle();
            throw database.failure(e);
        } finally {
            lock.unlock();
        }
    }

    private Session connected() throws IOException, SQLException {
        if (session != null) return session;
        Session opened = database.connect(false);
        session = opened;
        lockKey = new SecureRandom().nextLong(Long.MAX_VALUE);
        database.dialect.markPresence(opened, lockKey);
        return opened;
    }

    private void record(Session open) throws SQLException {
        String now = database.dialect.now();
        String update = "update maynard_store_member set presence = ?, beat = ?, beat_at = " + now + " where id = ?";
        if (open.update(update, lockKey, ++beats, member.toString()) == 1) return;
        open.insert(
                "insert into maynard_store_member (id, description, lease, presence, beat, beat_at)"
                        + " values (?, ?, ?, ?, ?, " + now + ")",
                member.toString(),
                description,
                lease.toMillis(),
                lockKey,
                beats);
    }

    /** @param asker the member whose own connection this is, if any */
    static Roster roster(Database database, Session open, boolean tombstones, @Nullable UUID asker)
            throws SQLException {
        List<Roster.Entry> logs = LogTable.all(open, tombstones);
        String select = "select id, description, lease, beat, " + database.dialect.now() + " - beat_at, "
                + database.dialect.isPresent() + " from maynard_store_member order by id";
        return new Roster(logs, open.query(select, row -> {
            UUID id = UUID.fromString(row.getString(1));
            return new Member(
                    id,
                    row.getString(2),
                    Duration.ofMillis(row.getLong(3)),
                    row.getLong(4),
                    Duration.ofMillis(Math.max(0, row.getLong(5))),
                    row.getBoolean(6) || id.equals(asker));
        }));
    }

    void dismiss(Member seen) throws IOException {
        database.run(open -> open.update(
                "delete from maynard_store_member where id = ? and beat = ?",
                seen.id().toString(),
                seen.beat()));
    }

    void leave() {
        lock.lock();
        try {
            left = true;
            if (session != null) session.update("delete from maynard_store_member where id = ?", member.toString());
        } catch (SQLException e) {
            // The others dismiss a member that has fallen silent.
        } finally {
            disconnect();
            lock.unlock();
        }
    }

    private void disconnect() {
        if (session != null) session.close();
        session = null;
    }
}
