package dev.maynard.log.internal.sql;

import dev.maynard.log.internal.store.Log;
import dev.maynard.log.internal.store.LogNames;
import dev.maynard.log.internal.store.NotWrittenException;
import dev.maynard.log.internal.store.Roster;
import dev.maynard.log.internal.store.Roster.Entry;
import dev.maynard.log.internal.store.SharedStore;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.LoggerFactory;

/** Logs and registers in the tables of a PostgreSQL, MariaDB or H2 database. */
public final class SqlStore implements SharedStore {
    private static final long MIN_STATEMENT_BYTES = 16 * 1024 * 1024;

    private final Database database;
    private final LogTable logs;
    private final Presence presence;
    private final long maxStatementBytes;
    private final Set<Log> opened = ConcurrentHashMap.newKeySet();

    private SqlStore(Database database, String description, Duration lease) throws IOException {
        this.database = database;
        this.logs = new LogTable(database);
        this.presence = new Presence(database, description, lease);
        this.maxStatementBytes = database.run(database.dialect::maxStatementBytes);
        if (maxStatementBytes < MIN_STATEMENT_BYTES) {
            throw new IOException("The log store at " + database.url + " has a max_allowed_packet of "
                    + maxStatementBytes + ". Raise that to at least 16M.");
        }
    }

    /**
     * Joins a store as a new member, and makes its tables if need be.
     *
     * @param description names the member to operators, in up to 600 characters
     * @param lease how long it may be silent before others take its logs
     */
    public static SqlStore open(StoreUrl url, String description, Duration lease) throws IOException {
        Database database = new Database(url);
        try {
            SqlStore store = new SqlStore(database, description, lease);
            Tables.ensure(database);
            for (String risk : store.durabilityRisks()) {
                LoggerFactory.getLogger(SqlStore.class)
                        .warn("A power cut can lose decisions from the log store at {}: {}.", url, risk);
            }
            store.beat();
            return store;
        } catch (IOException | RuntimeException e) {
            database.close();
            throw e;
        }
    }

    List<String> durabilityRisks() throws IOException {
        return database.run(database.dialect::durabilityRisks);
    }

    @Override
    public UUID member() {
        return presence.member;
    }

    @Override
    public Roster beat() throws IOException {
        return presence.beat();
    }

    @Override
    public void dismiss(Roster.Member seen) throws IOException {
        presence.dismiss(seen);
    }

    @Override
    public List<String> list() throws IOException {
        return database.run(session -> LogTable.all(session, true)).stream()
                .map(Entry::name)
                .sorted()
                .toList();
    }

    @Override
    public Optional<Entry> find(UUID log) throws IOException {
        return logs.find(log);
    }

    @Override
    public Log open(String name) throws IOException {
        LogNames.checked(name);
        while (true) {
            Entry known = logs.find(name).orElse(null);
            Optional<Log> log = known == null ? add(name, UUID.randomUUID(), new byte[0]) : claim(known, known.note());
            if (log.isPresent()) return log.get();
        }
    }

    @Override
    public Log create(String kind, UUID id, byte[] note) throws IOException {
        return add(LogNames.checked(Entry.nameOf(kind, id)), id, note)
                .orElseThrow(() -> new IOException("The store already has a log with the id " + id + "."));
    }

    private Optional<Log> add(String name, UUID id, byte[] note) throws IOException {
        return logs.add(name, id, member(), note) ? Optional.of(hold(name, id, 1)) : Optional.empty();
    }

    @Override
    public Optional<Log> claim(Entry seen, byte[] note) throws IOException {
        if (!logs.claim(seen, member(), note)) return Optional.empty();
        return Optional.of(hold(seen.name(), seen.id(), seen.epoch() + 1));
    }

    private Log hold(String name, UUID id, long epoch) throws IOException {
        opened.removeIf(SqlStore::hasStopped);
        Log log = new SqlLog(database, name, id, epoch, maxStatementBytes);
        opened.add(log);
        return log;
    }

    private static boolean hasStopped(Log log) {
        try {
            log.requireRunning();
            return false;
        } catch (NotWrittenException e) {
            return true;
        }
    }

    @Override
    public void annotate(Log log, byte[] note) throws IOException {
        logs.annotate(log.id(), log.epoch(), note);
    }

    @Override
    public void release(Log log, byte[] note, boolean drained) throws IOException {
        log.close();
        logs.release(log.id(), log.epoch(), note, drained);
    }

    @Override
    public void expire(Duration age) throws IOException {
        logs.expire(age);
    }

    @Override
    public Optional<Register> read(String name) throws IOException {
        LogNames.checked(name);
        return database
                .run(session -> session.query(
                        "select version, body from maynard_store_register where name = ?",
                        row -> new Register(row.getLong(1), row.getBytes(2)),
                        name))
                .stream()
                .findFirst();
    }

    @Override
    public boolean compareAndSet(String name, long expectedVersion, byte[] value) throws IOException {
        LogNames.checked(name);
        LogNames.checkRegisterValue(value);
        String insert = "insert into maynard_store_register (name, version, body) values (?, 1, ?)";
        String update =
                "update maynard_store_register set version = version + 1, body = ? where name = ? and version = ?";
        return database.run(session -> expectedVersion == 0
                ? session.insert(insert, name, value)
                : session.update(update, value, name, expectedVersion) == 1);
    }

    @Override
    public void close() throws IOException {
        IOException failure = null;
        for (Log log : opened) {
            try {
                log.close();
            } catch (IOException e) {
                failure = e;
            }
        }
        Calm calm = new Calm();
        try (calm;
                database) {
            presence.leave();
        }
        if (failure != null) throw failure;
    }
}
