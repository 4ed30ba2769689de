package dev.maynard.acms.internal.store;

import dev.maynard.acms.access.Caller;
import dev.maynard.acms.internal.Names;
import dev.maynard.acms.management.AuditEntry;
import java.net.InetAddress;
import java.security.SecureRandom;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Who did what. An audited task's entry commits with the task. Every other entry goes to the logger {@code
 * maynard.audit} at once and to the table a moment later, so that an operator can act while the database is down.
 */
public final class AuditTrail {
    private static final Logger AUDIT = LoggerFactory.getLogger("maynard.audit");
    private static final int MAX_PENDING = 10_000;
    private static final int BATCH = 100;

    /** Anyone can cause a denial, so they are rationed: this many in a burst, and one more for each interval. */
    private static final int BURST = 1_000;

    private static final long INTERVAL_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    private record Row(String id, AuditEntry entry) {}

    private final Sql sql;
    private final Schema schema;
    private final Clock clock;
    private final Duration retention;
    private final int node = new SecureRandom().nextInt();
    private final AtomicLong sequence = new AtomicLong();
    private final BlockingQueue<Row> pending = new ArrayBlockingQueue<>(MAX_PENDING);
    private final AtomicLong dropped = new AtomicLong();
    private final ReentrantLock flushing = new ReentrantLock();
    private long spentUntilNanos = System.nanoTime();

    public AuditTrail(Sql sql, Schema schema, Clock clock, Duration retention) {
        this.sql = sql;
        this.schema = schema;
        this.clock = clock;
        this.retention = retention;
    }

    /** Writes in the thread's transaction. */
    public void write(String event, Caller caller, String subject, String detail) throws SQLException {
        insert(List.of(row(event, caller.name(), terminalOf(caller), subject, detail)));
    }

    public void note(String event, Caller caller, String subject, String detail) {
        note(event, caller.name(), terminalOf(caller), subject, detail);
    }

    /** Notes something that users can cause at any rate. Past the ration, entries are only counted. */
    public void note(String event, String user, String terminal, String subject, String detail) {
        if (pending.remainingCapacity() > BURST && withinRation()) noteAlways(event, user, terminal, subject, detail);
        else dropped.incrementAndGet();
    }

    public void noteAlways(String event, String user, String terminal, String subject, String detail) {
        Row row = row(event, user, terminal, subject, detail);
        AuditEntry entry = row.entry();
        AUDIT.info(
                "{} by '{}' at '{}' on '{}': {}",
                entry.event(),
                entry.user(),
                entry.terminal(),
                entry.subject(),
                entry.detail());
        if (!pending.offer(row)) dropped.incrementAndGet();
    }

    private synchronized boolean withinRation() {
        long now = System.nanoTime();
        if (spentUntilNanos - now >= BURST * INTERVAL_NANOS) return false;
        spentUntilNanos = (spentUntilNanos - now > 0 ? spentUntilNanos : now) + INTERVAL_NANOS;
        return true;
    }

    /** Writes what was noted. After a failure it is still pending. The thread must not be in a transaction. */
    public void flush() throws Exception {
        if (pending.isEmpty() && dropped.get() == 0) return;
        schema.ensure();
        flushing.lockInterruptibly();
        try {
            long lost = dropped.getAndSet(0);
            if (lost > 0)
                noteAlways("dropped", "", "", "", lost + " entries came too fast, or while the database was down.");
            for (int left = pending.size(); left > 0; left -= BATCH) {
                List<Row> rows = pending.stream().limit(Math.min(left, BATCH)).toList();
                insertOnce(rows);
                rows.forEach(written -> pending.poll());
            }
        } finally {
            flushing.unlock();
        }
    }

    /** An earlier try may have committed without its answer arriving, and an entry may not suit the database. */
    private void insertOnce(List<Row> rows) throws SQLException {
        try {
            insert(rows);
        } catch (SQLException e) {
            boolean badData = String.valueOf(e.getSQLState()).startsWith("22");
            if (!badData && !Sql.isDuplicateKey(e)) throw e;
            if (rows.size() == 1 && badData) AUDIT.warn("The database refused an entry, which only this log holds", e);
            if (rows.size() == 1) return;
            for (Row row : rows) insertOnce(List.of(row));
        }
    }

    public List<AuditEntry> latest(int limit) throws Exception {
        schema.ensure();
        flush();
        return sql.query(
                "select at_millis, event, user_name, terminal, subject, detail from maynard_audit order by id desc limit ?",
                row -> new AuditEntry(
                        Instant.ofEpochMilli(row.getLong(1)),
                        row.getString(2),
                        row.getString(3),
                        row.getString(4),
                        row.getString(5),
                        row.getString(6)),
                limit);
    }

    public void sweep() throws SQLException {
        sql.sweep("maynard_audit", "id", hex(Math.max(0, clock.millis() - retention.toMillis())) + "0".repeat(20));
    }

    private void insert(List<Row> rows) throws SQLException {
        List<Object> values = new ArrayList<>();
        for (Row row : rows) {
            AuditEntry entry = row.entry();
            Collections.addAll(
                    values,
                    row.id(),
                    entry.time().toEpochMilli(),
                    entry.event(),
                    entry.user(),
                    entry.terminal(),
                    entry.subject(),
                    entry.detail());
        }
        sql.update(
                "insert into maynard_audit (id, at_millis, event, user_name, terminal, subject, detail) values "
                        + String.join(", ", Collections.nCopies(rows.size(), "(?, ?, ?, ?, ?, ?, ?)")),
                values.toArray());
    }

    /** The id sorts by time, and then by this node's order. */
    private Row row(String event, String user, String terminal, String subject, String detail) {
        long now = clock.millis();
        return new Row(
                hex(now) + HexFormat.of().toHexDigits(node) + hex(sequence.incrementAndGet()),
                new AuditEntry(
                        Instant.ofEpochMilli(now),
                        Names.oneLine(event, 64),
                        Names.oneLine(user, 255),
                        Names.oneLine(terminal, 64),
                        Names.oneLine(subject, 255),
                        Names.oneLine(detail, 4000)));
    }

    private static String hex(long value) {
        return HexFormat.of().toHexDigits(value, 12);
    }

    private static String terminalOf(Caller caller) {
        return caller.terminal().map(InetAddress::getHostAddress).orElse("");
    }
}
