package dev.maynard.log.internal.directory;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** The batch that is about to be written. One buffer serves all of a log's batches. */
final class BatchBuffer {
    private static final int USUAL_BYTES = 64 * 1024;

    private ByteBuffer bytes = ByteBuffer.allocate(USUAL_BYTES);
    private long[] positions = new long[64];
    private int[] lengths = new int[64];
    private int records;
    private long[] releases = new long[64];
    private int released;

    void clear() {
        bytes = bytes.capacity() > 16 * USUAL_BYTES ? ByteBuffer.allocate(USUAL_BYTES) : bytes.clear();
        records = 0;
        released = 0;
    }

    void add(long position, byte[] record) {
        if (records == positions.length) {
            positions = Arrays.copyOf(positions, 2 * records);
            lengths = Arrays.copyOf(lengths, 2 * records);
        }
        positions[records] = position;
        lengths[records++] = record.length;
        skipHead(record.length).put(record);
    }

    void release(long position) {
        if (released == releases.length) releases = Arrays.copyOf(releases, 2 * released);
        releases[released++] = position;
    }

    /** How many bytes {@link #finish} will give. */
    int size() {
        return bytes.position() + SegmentFormat.ENTRY_HEAD_BYTES + Long.BYTES * released;
    }

    boolean isEmpty() {
        return records == 0 && released == 0;
    }

    /** Encodes the end of a segment's next batch, or a step of it. Afterwards {@link #size} means nothing. */
    byte[] finish(Segment segment, long nextPosition, boolean endsBatch) {
        int batch = segment.batches + 1;
        int offset = 0;
        for (int i = 0; i < records; i++) {
            SegmentFormat.putHead(bytes, offset, segment.salt, SegmentFormat.ADD, batch, positions[i], lengths[i]);
            offset += SegmentFormat.ENTRY_HEAD_BYTES + lengths[i];
        }
        int length = Long.BYTES * released;
        skipHead(length);
        for (int i = 0; i < released; i++) bytes.putLong(releases[i]);
        byte kind = endsBatch ? SegmentFormat.END : SegmentFormat.STEP;
        SegmentFormat.putHead(bytes, offset, segment.salt, kind, batch, nextPosition, length);
        return bytes.array();
    }

    /** Enters the batch in the index, once it is written at an offset. */
    void applyTo(RecordIndex index, Segment segment, int start) {
        index.update(() -> {
            int offset = start;
            for (int i = 0; i < records; i++) {
                index.put(positions[i], segment, offset, lengths[i]);
                offset += SegmentFormat.ENTRY_HEAD_BYTES + lengths[i];
            }
            for (int i = 0; i < released; i++) index.remove(releases[i]);
        });
    }

    private ByteBuffer skipHead(int payloadBytes) {
        int payloadStart = bytes.position() + SegmentFormat.ENTRY_HEAD_BYTES;
        if (payloadStart + payloadBytes > bytes.capacity()) {
            int capacity = Math.max(payloadStart + payloadBytes, bytes.capacity() + bytes.capacity() / 2);
            bytes = ByteBuffer.wrap(Arrays.copyOf(bytes.array(), capacity));
        }
        return bytes.position(payloadStart);
    }
}
