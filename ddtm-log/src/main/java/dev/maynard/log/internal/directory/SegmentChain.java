package dev.maynard.log.internal.directory;

import static java.util.Objects.requireNonNull;

import dev.maynard.log.internal.batch.Append;
import dev.maynard.log.internal.batch.BatchWriter;
import dev.maynard.log.internal.batch.GroupCommit;
import dev.maynard.log.internal.store.AppendException;
import dev.maynard.log.internal.store.Change;
import dev.maynard.log.internal.store.FateUnknownException;
import dev.maynard.log.internal.store.NotWrittenException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.slf4j.LoggerFactory;

/**
 * Writes batches to the newest segment, starts a new one when it is full, and drops old ones. One thread at a time
 * calls it, except for the methods that only give a figure.
 *
 * <p>Segments are dropped oldest first, because a later segment may hold the release of a record in an earlier one.
 * When the sealed segments are more than half dead, the oldest one's live records are copied forward, under their old
 * positions. So the size follows the live records, and a long-lived record pins nothing.
 */
final class SegmentChain implements BatchWriter {
    private static final int FIRST_SIZE = 64 * 1024;
    private static final int MAX_GROWTH = 1024 * 1024;

    private final LogFolder folder;
    private final Path manifest;
    private final UUID id;
    private final long epoch;
    private final RecordIndex index;
    private final BatchBuffer buffer = new BatchBuffer();

    /** Oldest first. All but the last are sealed. */
    private final List<Segment> segments;

    private long nextPosition;

    /** Whether steps have been written since the last sync. */
    private volatile boolean unsynced;

    private volatile boolean worthReclaiming;
    private volatile long storedBytes;
    private volatile long syncs;

    /** Takes over segments whose contents are durable. Nothing can be written before {@link #startSegment}. */
    SegmentChain(LogFolder folder, Path manifest, Manifest identity, List<Segment> segments, RecordIndex index) {
        this.folder = folder;
        this.manifest = manifest;
        this.id = identity.id();
        this.epoch = identity.epoch();
        this.nextPosition = identity.nextPosition();
        this.segments = segments;
        this.index = index;
    }

    @Override
    public void write(List<Append> batch) throws AppendException {
        boolean forced = false;
        try {
            // Nothing may be sealed, copied or dropped on the word of steps that a power cut could still take back.
            if (unsynced && (worthReclaiming || isFull())) endBatch();
            if (worthReclaiming) reclaim();
            buffer.clear();
            for (Append append : batch) {
                forced |= append.isForced();
                Change change = append.change();
                List<byte[]> records = change.records();
                for (int i = 0; i < records.size(); i++) buffer.add(append.firstPosition() + i, records.get(i));
                for (int i = 0; i < change.releaseCount(); i++) buffer.release(change.releaseAt(i));
            }
            if (!forced && buffer.isEmpty()) return;
            makeRoom();
        } catch (IOException e) {
            throw new NotWrittenException("Cannot write the log in " + folder.path() + ": " + e, e);
        }
        try {
            nextPosition = batch.get(batch.size() - 1).nextPosition();
            writeBuffer(forced);
        } catch (IOException e) {
            throw new FateUnknownException("Cannot write or sync " + newest().path + ": " + e, e);
        }
    }

    /** Writes records under positions that they already have. */
    void copyIn(long[] positions, RecordSource source) throws IOException {
        int next = 0;
        while (next < positions.length) {
            buffer.clear();
            for (; next < positions.length && buffer.size() < GroupCommit.FULL_BATCH_BYTES; next++) {
                buffer.add(positions[next], source.read(positions[next]));
            }
            makeRoom();
            writeBuffer(true);
        }
    }

    private void endBatch() throws IOException {
        buffer.clear();
        newest().growTo(newest().length + buffer.size());
        writeBuffer(true);
    }

    /** Gives the records that are being copied. */
    interface RecordSource {
        byte[] read(long position) throws IOException;
    }

    /** Seals the newest segment, and starts the one with this number. */
    void startSegment(long number) throws IOException {
        Path path = folder.segment(number);
        int salt = folder.random().nextInt();
        Segment segment = new Segment(path, folder.disk().create(path), number, salt, SegmentFormat.HEADER_BYTES);
        segments.add(segment);
        segment.file.write(0, new SegmentFormat.Header(id, epoch, number, salt).encode(), SegmentFormat.HEADER_BYTES);
        segment.growTo(Math.min(FIRST_SIZE, folder.segmentBytes()));
        segment.file.sync();
        folder.disk().syncDirectory(folder.path());
        publish(segments);
        measure();
    }

    void startNextSegment() throws IOException {
        startSegment(newest().number + 1);
    }

    private boolean isFull() {
        return newest().length >= folder.segmentBytes();
    }

    private void makeRoom() throws IOException {
        if (isFull()) startNextSegment();
        Segment segment = newest();
        int needed = segment.length + buffer.size();
        if (needed > segment.storedBytes) {
            int ahead = segment.storedBytes + Math.min(3 * segment.storedBytes, MAX_GROWTH);
            segment.growTo(Math.max(needed, Math.min(ahead, folder.segmentBytes())));
        }
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // One thread at a time writes.
    private void writeBuffer(boolean sync) throws IOException {
        Segment segment = newest();
        int size = buffer.size();
        segment.file.write(segment.length, buffer.finish(segment, nextPosition, sync), size);
        if (sync) segment.file.sync();
        buffer.applyTo(index, segment, segment.length);
        segment.length += size;
        unsynced = !sync;
        if (sync) {
            segment.batches++;
            syncs++;
        }
        measure();
    }

    /** Copies at most one segment forward, so that no batch waits long. */
    private void reclaim() throws IOException {
        Segment oldest = segments.get(0);
        if (oldest.liveBytes > 0) {
            ReadAhead reader = new ReadAhead();
            copyIn(
                    index.positionsIn(segment -> segment == oldest),
                    position -> requireNonNull(index.read(position, reader)));
        }
        int dead = 0;
        while (dead < segments.size() - 1 && segments.get(dead).liveBytes == 0) dead++;
        publish(segments.subList(dead, segments.size()));
        for (int i = 0; i < dead; i++) {
            Segment segment = segments.remove(0);
            segment.file.close();
            folder.disk().delete(segment.path);
        }
        measure();
    }

    private void publish(List<Segment> listed) throws IOException {
        List<Manifest.Entry> entries = new ArrayList<>();
        for (Segment segment : listed) {
            int sealedLength = segment == newest() ? Manifest.UNSEALED : segment.length;
            entries.add(new Manifest.Entry(segment.number, segment.salt, sealedLength));
        }
        new Manifest(id, epoch, nextPosition, entries).write(folder.disk(), manifest);
    }

    private void measure() {
        long sealedStored = 0;
        long sealedLive = 0;
        for (int i = 0; i < segments.size() - 1; i++) {
            sealedStored += segments.get(i).storedBytes;
            sealedLive += segments.get(i).liveBytes;
        }
        storedBytes = sealedStored + newest().storedBytes;
        worthReclaiming = segments.size() > 1 && (segments.get(0).liveBytes == 0 || sealedStored > 2 * sealedLive);
    }

    private Segment newest() {
        return segments.get(segments.size() - 1);
    }

    boolean hasUnsynced() {
        return unsynced;
    }

    boolean worthReclaiming() {
        return worthReclaiming;
    }

    long storedBytes() {
        return storedBytes;
    }

    long syncs() {
        return syncs;
    }

    /** Closes the files. Everything that matters is synced already, so a failure to close loses nothing. */
    static void closeAll(List<Segment> segments) {
        for (Segment segment : segments) {
            try {
                segment.file.close();
            } catch (IOException e) {
                LoggerFactory.getLogger(SegmentChain.class).warn("Cannot close {}", segment.path, e);
            }
        }
    }

    void close() {
        closeAll(segments);
    }
}
