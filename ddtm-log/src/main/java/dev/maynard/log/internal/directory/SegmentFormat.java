package dev.maynard.log.internal.directory;

import java.nio.ByteBuffer;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a segment file. All numbers are big-endian.
 *
 * <pre>
 * file:   header | batch... | zeros, set aside so that a sync need not touch the file's metadata
 * header: int magic | int version | long[2] log id | long epoch | long segment number | int salt | int CRC-32C
 * batch:  step... | ADD entry... | END entry
 * step:   ADD entry... | STEP entry
 * entry:  int head check | byte kind | int batch number | long position | int length | int CRC-32C of payload | payload
 * </pre>
 *
 * An ADD entry's payload is a record. An END entry's position is the next free one, and its payload lists the positions
 * that the batch releases. Batches count from 1 in each segment.
 *
 * <p>A step is a part of a batch that was written ahead of the batch's sync. A STEP entry is like an END entry, and so
 * whole steps outlast a killed process, though their batch was never finished.
 *
 * <p>The head check is the CRC-32C of the 21 bytes after it, exclusive-or the segment's random salt. So neither a stale
 * disk block nor a record that quotes a log can pass for an entry.
 */
@SuppressWarnings("ByteBufferBackingArray") // Each buffer here wraps a whole array.
final class SegmentFormat {
    static final int HEADER_BYTES = 48;
    static final int ENTRY_HEAD_BYTES = 25;
    static final byte ADD = 1;
    static final byte END = 2;
    static final byte STEP = 3;

    /** No segment can grow past this: a full one, a full batch and the largest change are less. */
    static final int MAX_FILE_BYTES = 32 * 1024 * 1024;

    /** No epoch, segment number or position reaches this, so one that does is damage, and counting on never overflows. */
    private static final long MAX_COUNT = 1L << 62;

    private static final int MAGIC = 0x4D594C53; // MYLS
    private static final String SUFFIX = ".segment";
    private static final int CHECKED_HEAD_BYTES = ENTRY_HEAD_BYTES - Integer.BYTES;

    private SegmentFormat() {}

    /** What a segment says of itself. The manifest says the same; salvage needs this when the manifest is lost. */
    record Header(UUID id, long epoch, long number, int salt) {
        boolean belongsTo(UUID logId, Manifest.Entry entry) {
            return id.equals(logId) && number == entry.number() && salt == entry.salt();
        }

        byte[] encode() {
            ByteBuffer bytes = ByteBuffer.allocate(HEADER_BYTES);
            bytes.putInt(MAGIC).putInt(WholeFile.VERSION);
            bytes.putLong(id.getMostSignificantBits()).putLong(id.getLeastSignificantBits());
            bytes.putLong(epoch).putLong(number).putInt(salt);
            return bytes.putInt(WholeFile.checksum(bytes.array(), 0, bytes.position()))
                    .array();
        }

        static @Nullable Header decode(byte[] file) {
            if (file.length < HEADER_BYTES) return null;
            ByteBuffer bytes = ByteBuffer.wrap(file);
            if (bytes.getInt() != MAGIC || bytes.getInt() != WholeFile.VERSION) return null;
            UUID id = new UUID(bytes.getLong(), bytes.getLong());
            Header header = new Header(id, bytes.getLong(), bytes.getLong(), bytes.getInt());
            boolean sound = bytes.getInt() == WholeFile.checksum(file, 0, HEADER_BYTES - Integer.BYTES);
            return sound && isCount(header.epoch()) && isCount(header.number()) ? header : null;
        }
    }

    /** An entry whose checks both hold. */
    record Entry(int offset, byte kind, int batch, long position, int length) {
        int payloadOffset() {
            return offset + ENTRY_HEAD_BYTES;
        }

        int end() {
            return payloadOffset() + length;
        }
    }

    /** Fills in the head at an offset, for the payload that already stands after it. */
    static void putHead(ByteBuffer bytes, int offset, int salt, byte kind, int batch, long position, int length) {
        bytes.put(offset + 4, kind).putInt(offset + 5, batch).putLong(offset + 9, position);
        bytes.putInt(offset + 17, length);
        bytes.putInt(offset + 21, WholeFile.checksum(bytes.array(), offset + ENTRY_HEAD_BYTES, length));
        bytes.putInt(offset, salt ^ WholeFile.checksum(bytes.array(), offset + 4, CHECKED_HEAD_BYTES));
    }

    /** The entry at an offset, or null if there is no sound one that ends within the buffer's limit. */
    static @Nullable Entry entryAt(ByteBuffer bytes, int offset, int salt) {
        int room = bytes.limit() - offset - ENTRY_HEAD_BYTES;
        if (room < 0) return null;
        byte kind = bytes.get(offset + 4);
        if (kind != ADD && kind != END && kind != STEP) return null;
        if (bytes.getInt(offset) != (salt ^ WholeFile.checksum(bytes.array(), offset + 4, CHECKED_HEAD_BYTES))) {
            return null;
        }
        int length = bytes.getInt(offset + 17);
        if (!isCount(bytes.getLong(offset + 9))) return null;
        if (length < 0 || length > room || (kind != ADD && length % Long.BYTES != 0)) return null;
        if (bytes.getInt(offset + 21) != WholeFile.checksum(bytes.array(), offset + ENTRY_HEAD_BYTES, length)) {
            return null;
        }
        return new Entry(offset, kind, bytes.getInt(offset + 5), bytes.getLong(offset + 9), length);
    }

    static boolean isCount(long value) {
        return value >= 0 && value < MAX_COUNT;
    }

    static String fileName(long number) {
        String digits = Long.toString(number);
        return "0".repeat(Math.max(0, 10 - digits.length())) + digits + SUFFIX;
    }

    /** The number in a segment's file name, or 0 if the name is not a segment's. */
    static long numberOf(String fileName) {
        if (!fileName.endsWith(SUFFIX)) return 0;
        try {
            long number = Long.parseLong(fileName, 0, fileName.length() - SUFFIX.length(), 10);
            return isCount(number) && fileName(number).equals(fileName) ? number : 0;
        } catch (NumberFormatException e) {
            return 0;
        }
    }
}
