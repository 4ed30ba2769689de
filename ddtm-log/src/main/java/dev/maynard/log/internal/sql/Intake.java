package dev.maynard.log.internal.sql;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.maynard.log.internal.store.Log.RecordVisitor;
import dev.maynard.log.internal.store.LogNames;
import dev.maynard.log.internal.store.Roster.Entry;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/**
 * Takes logs from elsewhere into a store, all in one database transaction. Each leaves a receipt, the register {@code
 * moved-ID}, which outlasts the log's tombstone: a log that has come in once can never come in again.
 */
public final class Intake {
    private static final String IDENTITY = "store-id";
    private static final int BATCH_ROWS = 1000;
    private static final int BATCH_BYTES = 2 * 1024 * 1024;

    private final Database database;

    /** A log's live records, in any order. */
    public interface Records {
        void show(RecordVisitor visitor) throws IOException;
    }

    /** What must be durable elsewhere before anything is here. */
    public interface Farewell {
        void run() throws IOException;
    }

    /** A log, as it is to stand in the store. */
    @SuppressWarnings("ArrayRecordComponent") // Never changed.
    public record Arrival(String kind, UUID id, long epoch, long nextPosition, byte[] note, Records records) {}

    public Intake(StoreDesk store) {
        this.database = store.database;
    }

    /** The store's own id, if it has one yet. */
    public Optional<UUID> identity() throws IOException {
        return Tables.exist(database) ? register(IDENTITY) : Optional.empty();
    }

    /** Makes the store's tables and its id, where they are missing, and gives the id. */
    public UUID establish() throws IOException {
        Tables.ensure(database);
        if (register(IDENTITY).isEmpty()) database.run(session -> add(session, IDENTITY, UUID.randomUUID()));
        return register(IDENTITY).orElseThrow();
    }

    /** The move that brought a log, if one has. */
    public Optional<UUID> receipt(UUID log) throws IOException {
        return register(receiptName(log));
    }

    /**
     * Copies the logs, runs the farewell, and only then commits. They arrive vacant.
     *
     * @return false, with nothing done, if one of them has a receipt
     */
    public boolean receive(List<Arrival> logs, UUID move, Farewell farewell) throws IOException {
        // Any failure closes the connection, and that rolls back.
        return database.run(session -> {
            session.execute("begin");
            for (Arrival log : logs) {
                if (add(session, receiptName(log.id()), move)) continue;
                session.execute("rollback");
                return false;
            }
            for (Arrival log : logs) copy(session, log);
            farewell.run();
            session.execute("commit");
            return true;
        });
    }

    /** Replaces the note of a log that has arrived, unless somebody has claimed it since. */
    public void annotate(Arrival log) throws IOException {
        new LogTable(database).annotate(log.id(), log.epoch(), log.note());
    }

    private void copy(Session session, Arrival log) throws SQLException, IOException {
        session.update(
                "insert into maynard_store_log (log_key, id, name, epoch, holder, next_pos, note, drained_at)"
                        + " values (?, ?, ?, ?, null, ?, ?, 0)",
                LogTable.keyOf(log.id()),
                log.id().toString(),
                LogNames.checked(Entry.nameOf(log.kind(), log.id())),
                log.epoch(),
                log.nextPosition(),
                log.note());
        Batch batch = new Batch(session, log);
        log.records().show(batch::add);
        batch.send();
    }

    private static String receiptName(UUID log) {
        return "moved-" + log;
    }

    private static boolean add(Session session, String name, UUID value) throws SQLException {
        return session.insert(
                "insert into maynard_store_register (name, version, body) values (?, 1, ?)",
                name,
                value.toString().getBytes(US_ASCII));
    }

    private Optional<UUID> register(String name) throws IOException {
        String select = "select body from maynard_store_register where name = ?";
        return database.run(session -> session.query(select, row -> row.getBytes(1), name)).stream()
                .map(body -> UUID.fromString(new String(body, US_ASCII)))
                .findFirst();
    }

    private final class Batch {
        private final Session session;
        private final Arrival log;
        private final List<Long> positions = new ArrayList<>();
        private final List<byte[]> bodies = new ArrayList<>();
        private long bytes;

        Batch(Session session, Arrival log) {
            this.session = session;
            this.log = log;
        }

        void add(long position, byte[] record) throws IOException {
            if (positions.size() == BATCH_ROWS || bytes + record.length > BATCH_BYTES) send();
            positions.add(position);
            bodies.add(RecordTable.bodyOf(position, record));
            bytes += record.length;
        }

        void send() throws IOException {
            if (positions.isEmpty()) return;
            long[] places = positions.stream().mapToLong(Long::longValue).toArray();
            try {
                int inserted = database.dialect.append(
                        session, LogTable.keyOf(log.id()), log.epoch(), places, bodies.toArray(byte[][]::new));
                if (inserted != places.length) {
                    throw new SQLException("It took " + inserted + " of " + places.length + " records.");
                }
            } catch (SQLException e) {
                throw database.failure(e);
            }
            positions.clear();
            bodies.clear();
            bytes = 0;
        }
    }
}
