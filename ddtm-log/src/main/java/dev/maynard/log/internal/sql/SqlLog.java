package dev.maynard.log.internal.sql;

import dev.maynard.log.internal.batch.Append;
import dev.maynard.log.internal.batch.GroupCommit;
import dev.maynard.log.internal.sql.RecordTable.Release;
import dev.maynard.log.internal.store.AppendException;
import dev.maynard.log.internal.store.Change;
import dev.maynard.log.internal.store.FateUnknownException;
import dev.maynard.log.internal.store.Log;
import dev.maynard.log.internal.store.LogStatistics;
import dev.maynard.log.internal.store.NotWrittenException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import org.slf4j.LoggerFactory;

/** One owner's hold on a log in a database: group commit in front of one insert for each batch. */
final class SqlLog implements Log {
    /** For the rest of the batch that a change may join, and for the statement around it. */
    private static final int STATEMENT_MARGIN_BYTES = GroupCommit.FULL_BATCH_BYTES + 1024 * 1024;

    private final Database database;
    private final LogTable logs;
    private final RecordTable records;
    private final String name;
    private final UUID id;
    private final long epoch;
    private final long maxStatementBytes;
    private final GroupCommit groupCommit;

    /** Those that are durable, until the records that they list have been deleted. Oldest first. */
    private final Queue<Release> releases = new ConcurrentLinkedQueue<>();

    private final ReentrantLock reclaiming = new ReentrantLock();
    private final AtomicLong batches = new AtomicLong();
    private final AtomicLong storedRecords = new AtomicLong();
    private final AtomicLong storedBytes = new AtomicLong();
    private volatile long nextPosition;
    private boolean reclaimFails;

    /** Takes up a log that has just been claimed. */
    SqlLog(Database database, String name, UUID id, long epoch, long maxStatementBytes) throws IOException {
        this.database = database;
        this.logs = new LogTable(database);
        this.records = new RecordTable(database, name, LogTable.keyOf(id));
        this.name = name;
        this.id = id;
        this.epoch = epoch;
        this.maxStatementBytes = maxStatementBytes;
        this.nextPosition = logs.nextPosition(id);
        this.groupCommit = new GroupCommit(this::write, nextPosition);
        records.scan(Long.MIN_VALUE, 0, (position, content) -> releases.add(RecordTable.releaseOf(position, content)));
    }

    @Override
    public UUID id() {
        return id;
    }

    @Override
    public long epoch() {
        return epoch;
    }

    @Override
    public long force(Change change) throws AppendException {
        return groupCommit.force(fitting(change));
    }

    @Override
    public long appendLazily(Change change) throws AppendException {
        return groupCommit.appendLazily(fitting(change));
    }

    private Change fitting(Change change) {
        if (change.weightBytes() + STATEMENT_MARGIN_BYTES <= maxStatementBytes) return change;
        throw new IllegalArgumentException("A log change of " + change.weightBytes() + " bytes is too large for the"
                + " store's max_allowed_packet of " + maxStatementBytes + ". Raise that to 32M.");
    }

    private void write(List<Append> batch) throws AppendException {
        int added = 0;
        int released = 0;
        for (Append append : batch) {
            added += append.change().records().size();
            released += append.change().releaseCount();
        }
        if (added + released == 0) return;
        long[] positions = new long[added + Math.min(1, released)];
        byte[][] bodies = new byte[positions.length][];
        int row = 0;
        long bytes = 0;
        for (Append append : batch) {
            long position = append.firstPosition();
            for (byte[] record : append.change().records()) {
                positions[row] = position;
                bodies[row++] = RecordTable.bodyOf(position++, record);
                bytes += record.length;
            }
        }
        Release release = released == 0 ? null : releaseIn(batch, released);
        if (release != null) {
            positions[row] = release.position();
            bodies[row] = RecordTable.bodyOf(release);
        }
        insert(positions, bodies);
        batches.incrementAndGet();
        storedRecords.addAndGet(added);
        storedBytes.addAndGet(bytes);
        nextPosition = batch.get(batch.size() - 1).nextPosition();
        if (release != null) releases.add(release);
    }

    private Release releaseIn(List<Append> batch, int count) {
        long[] released = new long[count];
        int next = 0;
        for (Append append : batch) {
            for (int i = 0; i < append.change().releaseCount(); i++)
                released[next++] = append.change().releaseAt(i);
        }
        Arrays.sort(released);
        // With the epoch in its position, a fenced owner that is still deleting cannot hit a later owner's row.
        return new Release(
                Long.MIN_VALUE | epoch << Integer.SIZE | Integer.toUnsignedLong((int) batches.get()), released);
    }

    private void insert(long[] positions, byte[][] bodies) throws AppendException {
        int inserted;
        try {
            inserted = database.runAtOnce(
                    session -> database.dialect.append(session, LogTable.keyOf(id), epoch, positions, bodies));
        } catch (Database.UnreachableException e) {
            throw new NotWrittenException(String.valueOf(e.getMessage()), e.getCause());
        } catch (IOException e) {
            throw new FateUnknownException(String.valueOf(e.getMessage()), e.getCause());
        }
        if (inserted == 0) throw new NotWrittenException(fenced(), null);
    }

    private String fenced() {
        return "The log " + name + " has been opened by a new owner.";
    }

    @Override
    public void flush() throws AppendException {
        groupCommit.requireRunning();
        if (groupCommit.hasUnwritten()) groupCommit.force(Change.NOTHING);
        if (releases.isEmpty() || !reclaiming.tryLock()) return;
        try {
            reclaim();
            reclaimFails = false;
        } catch (IOException e) {
            if (!reclaimFails) {
                LoggerFactory.getLogger(SqlLog.class)
                        .warn("Finished records cannot be deleted yet. {}", e.getMessage());
            }
            reclaimFails = true;
        } finally {
            reclaiming.unlock();
        }
        groupCommit.requireRunning();
    }

    /** In this order, so that at any break no position is given out again, and no released record comes back. */
    private void reclaim() throws IOException {
        List<Release> due = List.copyOf(releases);
        if (!logs.saveNextPosition(id, epoch, nextPosition)) {
            groupCommit.stop(fenced());
            return;
        }
        long deleted = records.delete(releasedBy(due));
        long before = storedRecords.getAndUpdate(count -> Math.max(0, count - deleted));
        storedBytes.updateAndGet(bytes -> deleted >= before ? 0 : bytes - bytes / before * deleted);
        records.delete(due.stream().mapToLong(Release::position).toArray());
        for (int i = 0; i < due.size(); i++) releases.remove();
    }

    private static long[] releasedBy(List<Release> some) {
        return some.stream()
                .flatMapToLong(release -> Arrays.stream(release.released()))
                .sorted()
                .toArray();
    }

    @Override
    public byte[] read(long position) throws IOException {
        groupCommit.requireRunning();
        if (position >= nextPosition && groupCommit.hasUnwritten()) groupCommit.force(Change.NOTHING);
        boolean dead = position < 0 || releases.stream().anyMatch(release -> release.lists(position));
        byte[] record = dead ? null : records.read(position);
        if (record != null) return record;
        confirmOwnership(); // A new owner may have released it.
        throw new NoSuchElementException("The log " + name + " has no record at position " + position + ".");
    }

    @Override
    public void replay(RecordVisitor visitor) throws IOException {
        groupCommit.requireRunning();
        long[] dead = releasedBy(List.copyOf(releases));
        long[] stored = new long[2];
        records.scan(0, Long.MAX_VALUE, (position, record) -> {
            stored[0]++;
            stored[1] += record.length;
            if (Arrays.binarySearch(dead, position) < 0) visitor.visit(position, record);
        });
        confirmOwnership(); // The pages are not one snapshot, so under a new owner they may have shown only a part.
        storedRecords.set(stored[0]);
        storedBytes.set(stored[1]);
    }

    @Override
    public void confirmOwnership() throws NotWrittenException {
        groupCommit.requireRunning();
        try {
            if (logs.isIn(id, epoch)) return;
        } catch (IOException e) {
            throw new NotWrittenException(String.valueOf(e.getMessage()), e.getCause());
        }
        groupCommit.stop(fenced());
        throw new NotWrittenException(fenced(), null);
    }

    @Override
    public void requireRunning() throws NotWrittenException {
        groupCommit.requireRunning();
    }

    @Override
    public LogStatistics statistics() {
        long dead = releases.stream()
                .mapToLong(release -> release.released().length)
                .sum();
        return new LogStatistics(
                groupCommit.forcedAppends(), batches.get(), Math.max(0, storedRecords.get() - dead), storedBytes.get());
    }

    @Override
    public void close() throws IOException {
        try {
            flush();
        } catch (NotWrittenException e) {
            // Lazy changes may always be lost, and nothing else was waiting.
        } finally {
            groupCommit.stop("The log " + name + " is closed.");
        }
    }
}
