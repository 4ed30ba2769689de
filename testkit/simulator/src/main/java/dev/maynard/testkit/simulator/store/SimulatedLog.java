package dev.maynard.testkit.simulator.store;

import dev.maynard.log.internal.store.AppendException;
import dev.maynard.log.internal.store.Change;
import dev.maynard.log.internal.store.FateUnknownException;
import dev.maynard.log.internal.store.Log;
import dev.maynard.log.internal.store.LogStatistics;
import dev.maynard.log.internal.store.NotWrittenException;
import dev.maynard.testkit.simulator.chance.Event;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One opening of a log. As in the SQL store, a batch and its fence check are one statement. */
final class SimulatedLog implements Log {
    private static final String FENCED = "The log has been opened by a new owner.";

    final LogRow row;
    private final SimulatedStore store;
    private final StoreLink link;
    private final long epoch;
    private final Call reading;
    private final List<Change> unwritten = new ArrayList<>();
    private long firstUnwritten;
    private long nextPosition;
    private long forces;
    private @Nullable String stopped;

    SimulatedLog(SimulatedStore store, StoreLink link, LogRow row, long epoch, long nextPosition, Call reading) {
        this.store = store;
        this.link = link;
        this.row = row;
        this.epoch = epoch;
        this.firstUnwritten = nextPosition;
        this.nextPosition = nextPosition;
        this.reading = reading;
    }

    @Override
    public UUID id() {
        return row.id;
    }

    @Override
    public long epoch() {
        return epoch;
    }

    @Override
    public long appendLazily(Change change) throws NotWrittenException {
        requireRunning();
        unwritten.add(change);
        long position = nextPosition;
        nextPosition += change.records().size();
        return position;
    }

    @Override
    public long force(Change change) throws AppendException {
        long position = appendLazily(change);
        flush();
        forces++;
        return position;
    }

    @Override
    public void flush() throws AppendException {
        requireRunning();
        if (unwritten.isEmpty()) return;
        List<Change> batch = List.copyOf(unwritten);
        long first = firstUnwritten;
        unwritten.clear();
        firstUnwritten = nextPosition;
        try {
            if (link.call(Call.LOCKED, "append to", row, () -> store.append(row, epoch, first, batch))) return;
            stopped = FENCED;
        } catch (StoreLink.Unreachable e) {
            stopped = "The store was out of reach.";
        } catch (IOException e) {
            stopped = "An append got no answer.";
            store.fate.count(Event.APPEND_FATE_UNKNOWN);
            throw new FateUnknownException(stopped, e);
        }
        requireRunning();
    }

    @Override
    public byte[] read(long position) throws IOException {
        flush();
        return link.call(Call.LOCKED, "read", row, () -> Optional.ofNullable(row.records.get(position)))
                .orElseThrow();
    }

    @Override
    public void replay(RecordVisitor visitor) throws IOException {
        requireRunning();
        SortedMap<Long, byte[]> records = link.call(reading, "read", row, () -> new TreeMap<>(row.records));
        for (Map.Entry<Long, byte[]> record : records.entrySet()) visitor.visit(record.getKey(), record.getValue());
        confirm(reading);
    }

    @Override
    public void confirmOwnership() throws NotWrittenException {
        confirm(Call.FREE);
    }

    private void confirm(Call kind) throws NotWrittenException {
        requireRunning();
        try {
            if (link.call(kind, "confirm the hold on", row, () -> row.epoch == epoch)) return;
        } catch (IOException e) {
            throw new NotWrittenException("The store did not answer.", e);
        }
        stopped = FENCED;
        requireRunning();
    }

    @Override
    public void requireRunning() throws NotWrittenException {
        if (stopped != null) throw new NotWrittenException(stopped, null);
    }

    @Override
    public LogStatistics statistics() {
        return new LogStatistics(forces, forces, row.records.size(), 0);
    }

    @Override
    public void close() throws IOException {
        try {
            flush();
        } catch (NotWrittenException e) {
            // Lazy changes may always be lost.
        } finally {
            stopped = "The log is closed.";
        }
    }
}
