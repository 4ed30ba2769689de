package dev.maynard.dtm;

import dev.maynard.dtm.internal.journal.JournalRecord;
import dev.maynard.dtm.internal.journal.RecordCodec;
import dev.maynard.log.internal.store.AppendException;
import dev.maynard.log.internal.store.Change;
import dev.maynard.log.internal.store.FateUnknownException;
import dev.maynard.log.internal.store.Log;
import dev.maynard.log.internal.store.LogStatistics;
import dev.maynard.log.internal.store.LogStore;
import dev.maynard.log.internal.store.NotWrittenException;
import dev.maynard.testkit.scripted.Story;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;

/** A real store that tells the story of its writes, and fails on request. */
final class RecordingStore implements LogStore {
    enum Fault {
        NOT_WRITTEN,
        UNKNOWN_BUT_WRITTEN,
        UNKNOWN_AND_LOST
    }

    private final LogStore store;
    private final Story story;
    private final AtomicReference<Fault> nextForce = new AtomicReference<>();
    volatile boolean refusesToOpen;
    volatile Runnable beforeForce = () -> {};
    volatile Log current;

    RecordingStore(LogStore store, Story story) {
        this.store = store;
        this.story = story;
    }

    void failNextForce(Fault fault) {
        nextForce.set(fault);
    }

    @Override
    public Log open(String name) throws IOException {
        if (refusesToOpen) throw new IOException("the disk is away");
        current = store.open(name);
        return new RecordingLog(current);
    }

    @Override
    public List<String> list() throws IOException {
        return store.list();
    }

    @Override
    public Optional<Register> read(String name) throws IOException {
        return store.read(name);
    }

    @Override
    public boolean compareAndSet(String name, long expectedVersion, byte[] value) throws IOException {
        return store.compareAndSet(name, expectedVersion, value);
    }

    @Override
    public void close() throws IOException {
        store.close();
    }

    private final class RecordingLog implements Log {
        private final Log log;

        RecordingLog(Log log) {
            this.log = log;
        }

        @Override
        public long force(Change change) throws AppendException {
            try {
                JournalRecord record = RecordCodec.decode(change.records().get(0));
                if (record instanceof JournalRecord.History) return log.force(change);
                beforeForce.run();
                Fault fault = nextForce.getAndSet(null);
                if (fault == null) {
                    long position = log.force(change);
                    story.add("log force: " + kindOf(record));
                    return position;
                }
                if (fault == Fault.UNKNOWN_BUT_WRITTEN) log.force(change);
                log.close();
                story.add("log force: fails");
                if (fault == Fault.NOT_WRITTEN) throw new NotWrittenException("the disk is full", null);
                throw new FateUnknownException("the sync failed", null);
            } catch (AppendException e) {
                throw e;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private static String kindOf(JournalRecord record) {
            if (record instanceof JournalRecord.Decided decided) {
                if (decided.parts().stream().anyMatch(part -> part.state().isHeuristic())) return "heuristic";
                return decided.commit() ? "commit" : "rollback";
            }
            return record instanceof JournalRecord.Audit ? "audit" : "last resource in use";
        }

        @Override
        public long appendLazily(Change change) throws AppendException {
            long position = log.appendLazily(change);
            story.add("log lazy: done");
            return position;
        }

        @Override
        public UUID id() {
            return log.id();
        }

        @Override
        public long epoch() {
            return log.epoch();
        }

        @Override
        public void flush() throws AppendException {
            log.flush();
        }

        @Override
        public byte[] read(long position) throws IOException {
            return log.read(position);
        }

        @Override
        public void replay(RecordVisitor visitor) throws IOException {
            log.replay(visitor);
        }

        @Override
        public void confirmOwnership() throws NotWrittenException {
            log.confirmOwnership();
        }

        @Override
        public LogStatistics statistics() {
            return log.statistics();
        }

        @Override
        public void close() throws IOException {
            log.close();
        }
    }
}
