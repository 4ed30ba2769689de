package dev.maynard.log.internal.directory;

import dev.maynard.log.CorruptLogException;
import dev.maynard.log.internal.disk.DiskFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;

/** One open segment file. Only the log's writer changes it. */
final class Segment {
    private static final byte[] ZEROS = new byte[64 * 1024];

    final Path path;
    final DiskFile file;
    final long number;
    final int salt;

    /** Where the last whole batch or step ends. */
    int length = SegmentFormat.HEADER_BYTES;

    int batches;

    /** The size of the file. */
    int storedBytes;

    /** The bytes of the entries that hold live records. */
    int liveBytes;

    Segment(Path path, DiskFile file, long number, int salt, int storedBytes) {
        this.path = path;
        this.file = file;
        this.number = number;
        this.salt = salt;
        this.storedBytes = storedBytes;
    }

    /** Grows the file with zeros. A full disk shows here, while the batch that needs the room is surely unwritten. */
    void growTo(int size) throws IOException {
        while (storedBytes < size) {
            int step = Math.min(ZEROS.length, size - storedBytes);
            file.write(storedBytes, ZEROS, step);
            storedBytes += step;
        }
    }

    /** Reads a record, and checks it again, since it may have lain on the disk for long. */
    byte[] read(long position, int offset, int recordLength) throws IOException {
        return recordIn(file.read(offset, SegmentFormat.ENTRY_HEAD_BYTES + recordLength), offset, position, offset);
    }

    /** Checks and copies the record at an offset, out of bytes that were read from an earlier one. */
    byte[] recordIn(byte[] bytes, int readFrom, long position, int offset) throws CorruptLogException {
        SegmentFormat.Entry entry = SegmentFormat.entryAt(ByteBuffer.wrap(bytes), offset - readFrom, salt);
        if (entry == null || entry.position() != position) {
            throw new CorruptLogException(path.toString(), offset, "a record fails its checksum");
        }
        return Arrays.copyOfRange(bytes, entry.payloadOffset(), entry.end());
    }
}
