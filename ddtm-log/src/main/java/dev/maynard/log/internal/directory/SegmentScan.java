package dev.maynard.log.internal.directory;

import dev.maynard.log.internal.directory.SegmentFormat.Entry;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a segment's entries, and tells a torn tail from corruption.
 *
 * <p>A batch is written only after the one before it is durable. So a sound entry of a later batch proves that damage
 * before it struck durable bytes. Without that proof the damage is taken for a write that a crash cut short, and its
 * batch, which nobody was told is durable, is dropped, all but the whole steps before the damage.
 */
final class SegmentScan {
    private final ByteBuffer bytes;
    private final int salt;
    private final Sink sink;

    /** Entries that no END entry, STEP entry or later batch has yet shown to be whole. */
    private final List<Entry> unproven = new ArrayList<>();

    private int lastBatchStart = SegmentFormat.HEADER_BYTES;
    private int end = SegmentFormat.HEADER_BYTES;

    /** Receives what is durable, in order. */
    interface Sink {
        void added(long position, int offset, int length);

        void released(long position);

        void nextPositionIsAtLeast(long position);

        /** Durable bytes are wrong, from one offset up to another. The scan goes on after them. */
        void corrupt(int from, int to, String problem);
    }

    private SegmentScan(ByteBuffer bytes, int salt, Sink sink) {
        this.bytes = bytes;
        this.salt = salt;
        this.sink = sink;
    }

    static SegmentScan of(byte[] file, int salt, int sealedLength, Sink sink) {
        boolean sealed = sealedLength != Manifest.UNSEALED;
        int limit = sealed ? Math.min(sealedLength, file.length) : file.length;
        SegmentScan scan = new SegmentScan(ByteBuffer.wrap(file).limit(limit), salt, sink);
        int reached = scan.run();
        if (sealed && scan.end != sealedLength) {
            scan.deliverUnproven();
            sink.corrupt(reached, sealedLength, "a sealed segment is damaged or cut short");
        }
        return scan;
    }

    /** Where the last batch starts of which anything is kept. */
    int lastBatchStart() {
        return lastBatchStart;
    }

    /** Where the last whole batch or step ends. */
    int end() {
        return end;
    }

    /** Whether anything but zeros follows the last whole batch. */
    boolean hasTornTail() {
        for (int offset = end; offset < bytes.limit(); offset++) {
            if (bytes.get(offset) != 0) return true;
        }
        return false;
    }

    private int run() {
        int offset = SegmentFormat.HEADER_BYTES;
        int batch = 1;
        int batchStart = offset;
        Entry later = null;
        while (true) {
            Entry entry = SegmentFormat.entryAt(bytes, offset, salt);
            if (entry == null || entry.batch() != batch) {
                if (later == null || later.batch() <= batch || later.offset() < offset) {
                    later = firstEntryFrom(offset, batch + 1L);
                }
                if (later == null) return offset;
                entry = firstEntryFrom(offset, batch);
                if (entry == null) entry = later;
                deliverUnproven();
                sink.corrupt(offset, entry.offset(), "a damaged batch is followed by a later one");
                batch = entry.batch();
            }
            unproven.add(entry);
            offset = entry.end();
            if (entry.kind() == SegmentFormat.ADD) continue;
            deliverUnproven();
            lastBatchStart = batchStart;
            end = offset;
            if (entry.kind() == SegmentFormat.END) {
                batchStart = offset;
                batch++;
            }
        }
    }

    private @Nullable Entry firstEntryFrom(int start, long lowestBatch) {
        for (int offset = start; offset < bytes.limit(); offset++) {
            Entry entry = SegmentFormat.entryAt(bytes, offset, salt);
            if (entry != null && entry.batch() >= lowestBatch) return entry;
        }
        return null;
    }

    private void deliverUnproven() {
        for (Entry entry : unproven) {
            if (entry.kind() == SegmentFormat.ADD) {
                sink.added(entry.position(), entry.offset(), entry.length());
                sink.nextPositionIsAtLeast(entry.position() + 1);
            } else {
                for (int at = entry.payloadOffset(); at < entry.end(); at += Long.BYTES) {
                    sink.released(bytes.getLong(at));
                }
                sink.nextPositionIsAtLeast(entry.position());
            }
        }
        unproven.clear();
    }
}
