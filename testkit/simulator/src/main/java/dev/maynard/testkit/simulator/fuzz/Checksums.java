package dev.maynard.testkit.simulator.fuzz;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/** Makes a changed file's checksums right again, so that the change gets past them to the code behind. */
final class Checksums {
    private static final int SEGMENT_HEADER_BYTES = 48;
    private static final int SALT_OFFSET = 40;
    private static final int ENTRY_HEAD_BYTES = 25;
    private static final int LENGTH_OFFSET = 17;
    private static final int PAYLOAD_CHECK_OFFSET = 21;

    private Checksums() {}

    static void repairManifest(byte[] file) {
        if (file.length >= Integer.BYTES) seal(file, file.length);
    }

    static void repairSegment(byte[] file) {
        if (file.length < SEGMENT_HEADER_BYTES) return;
        seal(file, SEGMENT_HEADER_BYTES);
        ByteBuffer bytes = ByteBuffer.wrap(file);
        int salt = bytes.getInt(SALT_OFFSET);
        int at = SEGMENT_HEADER_BYTES;
        // An entry of kind 0 is the zeros after the last batch.
        while (at + ENTRY_HEAD_BYTES <= file.length && file[at + Integer.BYTES] != 0) {
            int payload = at + ENTRY_HEAD_BYTES;
            int length = bytes.getInt(at + LENGTH_OFFSET);
            boolean fits = length >= 0 && length <= file.length - payload;
            if (fits) bytes.putInt(at + PAYLOAD_CHECK_OFFSET, crc(file, payload, payload + length));
            bytes.putInt(at, salt ^ crc(file, at + Integer.BYTES, payload));
            at = fits ? payload + length : payload;
        }
    }

    private static void seal(byte[] file, int end) {
        ByteBuffer.wrap(file).putInt(end - Integer.BYTES, crc(file, 0, end - Integer.BYTES));
    }

    private static int crc(byte[] file, int from, int to) {
        CRC32C crc = new CRC32C();
        crc.update(file, from, to - from);
        return (int) crc.getValue();
    }
}
