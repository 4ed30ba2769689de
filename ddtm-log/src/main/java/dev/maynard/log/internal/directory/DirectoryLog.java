package dev.maynard.log.internal.directory;

import dev.maynard.log.internal.batch.GroupCommit;
import dev.maynard.log.internal.disk.Disk;
import dev.maynard.log.internal.store.AppendException;
import dev.maynard.log.internal.store.Change;
import dev.maynard.log.internal.store.Log;
import dev.maynard.log.internal.store.LogStatistics;
import dev.maynard.log.internal.store.NotWrittenException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.NoSuchElementException;
import java.util.UUID;

/** One owner's hold on a log in a folder: group commit in front of a chain of segments. */
final class DirectoryLog implements Log {
    /** Room to copy a segment forward, to start the next, and for the other logs on the disk. */
    private static final long RESERVE_BYTES = 4L * DirectoryStore.SEGMENT_BYTES;

    /** Up to half of the records are released before any space comes back, and each release is a write. */
    private static final long RESERVE_BYTES_PER_RECORD = 100;

    private final Disk disk;
    private final Path folder;
    private final Manifest identity;
    private final SegmentChain chain;
    private final RecordIndex index;
    private final GroupCommit groupCommit;

    DirectoryLog(LogFolder folder, Manifest identity, SegmentChain chain, RecordIndex index) {
        this.disk = folder.disk();
        this.folder = folder.path();
        this.identity = identity;
        this.chain = chain;
        this.index = index;
        this.groupCommit = new GroupCommit(chain, identity.nextPosition());
    }

    @Override
    public UUID id() {
        return identity.id();
    }

    @Override
    public long epoch() {
        return identity.epoch();
    }

    @Override
    public long force(Change change) throws AppendException {
        return groupCommit.force(change);
    }

    @Override
    public long appendLazily(Change change) throws AppendException {
        return groupCommit.appendLazily(change);
    }

    @Override
    public long appendPromptly(Change change) throws AppendException {
        return groupCommit.appendPromptly(change);
    }

    @Override
    public void flush() throws AppendException {
        groupCommit.requireRunning();
        if (groupCommit.hasUnwritten() || chain.hasUnsynced() || chain.worthReclaiming()) {
            groupCommit.force(Change.NOTHING);
        }
    }

    @Override
    public boolean hasSpaceToTakeBack() {
        return chain.worthReclaiming();
    }

    @Override
    public byte[] read(long position) throws IOException {
        groupCommit.requireRunning();
        byte[] record = index.read(position);
        if (record == null) {
            // It may be lazy, and not written yet.
            if (groupCommit.hasUnwritten()) appendPromptly(Change.NOTHING);
            record = index.read(position);
        }
        if (record == null) {
            groupCommit.requireRunning();
            throw new NoSuchElementException("The log in " + folder + " has no record at position " + position + ".");
        }
        return record;
    }

    @Override
    public void replay(RecordVisitor visitor) throws IOException {
        groupCommit.requireRunning();
        if (chain.hasUnsynced()) flush();
        ReadAhead reader = new ReadAhead();
        for (long position : index.positionsIn(segment -> true)) {
            byte[] record = index.read(position, reader);
            if (record != null) visitor.visit(position, record);
        }
        groupCommit.requireRunning(); // A log that stopped meanwhile has shown only a part.
    }

    @Override
    public void confirmOwnership() throws NotWrittenException {
        groupCommit.requireRunning();
    }

    @Override
    public LogStatistics statistics() {
        return new LogStatistics(groupCommit.forcedAppends(), chain.syncs(), index.size(), chain.storedBytes());
    }

    @Override
    public long spareBytes() {
        Disk.Space space = disk.space(folder);
        if (space == null) return Long.MAX_VALUE;
        long reserve = Math.min(RESERVE_BYTES, space.totalBytes() / 4) + RESERVE_BYTES_PER_RECORD * index.size();
        return space.usableBytes() - reserve;
    }

    @Override
    public void close() throws IOException {
        try {
            flush();
            // An empty batch after the last real one, so that damage to that one is not taken for a torn tail.
            if (chain.syncs() > 0) groupCommit.force(Change.NOTHING);
        } catch (NotWrittenException e) {
            // Lazy changes may always be lost, and nothing else was waiting.
        } finally {
            stop("The log in " + folder + " is closed.");
        }
    }

    void fence() {
        stop("The log in " + folder + " has been opened by a new owner.");
    }

    private void stop(String reason) {
        groupCommit.stop(reason);
        chain.close();
        index.discard();
    }
}
