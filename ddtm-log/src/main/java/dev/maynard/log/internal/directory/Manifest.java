package dev.maynard.log.internal.directory;

import dev.maynard.log.CorruptLogException;
import dev.maynard.log.internal.disk.Disk;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/**
 * Says which segments make up a log, so that a missing or shortened one is noticed. Replacing it is the commit point of
 * each new epoch, new segment and dropped segment. It is a {@link WholeFile} with this body:
 *
 * <pre>
 * long[2] log id | long epoch | long next position | for each segment: long number | int salt | int sealed length
 * </pre>
 *
 * @param nextPosition the lowest position that was free when this was written
 * @param segments oldest first; only the last may be unsealed
 */
record Manifest(UUID id, long epoch, long nextPosition, List<Entry> segments) {
    static final String FILE_NAME = "manifest";

    /** The sealed length of the segment that is still being written. */
    static final int UNSEALED = -1;

    private static final int MAGIC = 0x4D594C4D; // MYLM
    private static final int FIXED_BYTES = 32;
    private static final int ENTRY_BYTES = 16;

    /**
     * One segment.
     *
     * @param sealedLength where its last batch ends, or {@link #UNSEALED}
     */
    record Entry(long number, int salt, int sealedLength) {}

    static Manifest read(Disk disk, Path file) throws IOException {
        ByteBuffer body = WholeFile.read(disk, file, MAGIC);
        if (body.remaining() < FIXED_BYTES || (body.remaining() - FIXED_BYTES) % ENTRY_BYTES != 0) {
            throw new CorruptLogException(file.toString(), 0, "the manifest has an impossible length");
        }
        UUID id = new UUID(body.getLong(), body.getLong());
        long epoch = body.getLong();
        long nextPosition = body.getLong();
        if (!SegmentFormat.isCount(epoch) || !SegmentFormat.isCount(nextPosition)) {
            throw new CorruptLogException(file.toString(), 0, "the manifest has an impossible epoch or position");
        }
        List<Entry> segments = new ArrayList<>();
        long lastNumber = 0;
        while (body.hasRemaining()) {
            Entry entry = new Entry(body.getLong(), body.getInt(), body.getInt());
            boolean lengthFits = entry.sealedLength() >= SegmentFormat.HEADER_BYTES
                    || (entry.sealedLength() == UNSEALED && !body.hasRemaining());
            if (entry.number() <= lastNumber || !SegmentFormat.isCount(entry.number()) || !lengthFits) {
                throw new CorruptLogException(file.toString(), 0, "the manifest lists an impossible segment");
            }
            lastNumber = entry.number();
            segments.add(entry);
        }
        return new Manifest(id, epoch, nextPosition, segments);
    }

    /** The number of the newest segment, or 0. */
    long lastSegmentNumber() {
        return segments.isEmpty() ? 0 : segments.get(segments.size() - 1).number();
    }

    void write(Disk disk, Path file) throws IOException {
        ByteBuffer body = ByteBuffer.allocate(FIXED_BYTES + ENTRY_BYTES * segments.size());
        body.putLong(id.getMostSignificantBits()).putLong(id.getLeastSignificantBits());
        body.putLong(epoch).putLong(nextPosition);
        for (Entry entry : segments) {
            body.putLong(entry.number()).putInt(entry.salt()).putInt(entry.sealedLength());
        }
        WholeFile.replace(disk, file, MAGIC, body.array());
    }
}
