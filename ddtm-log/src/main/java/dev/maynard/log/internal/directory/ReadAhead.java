package dev.maynard.log.internal.directory;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads records in order of position. Where they lie close together, one read of the file serves many. */
final class ReadAhead implements RecordIndex.Reader {
    private static final int WINDOW_BYTES = 64 * 1024;

    private @Nullable Segment segment;
    private byte[] window = new byte[0];
    private int start;

    @Override
    public byte[] read(Segment wanted, long position, int offset, int length) throws IOException {
        int needed = SegmentFormat.ENTRY_HEAD_BYTES + length;
        boolean ahead = wanted.equals(segment) && offset >= start;
        if (!ahead || offset + needed > start + window.length) {
            boolean near = ahead && offset - start - window.length < WINDOW_BYTES / 16;
            // Only as far as the segment is written, since the bytes after that may still change.
            int size = near ? Math.max(needed, Math.min(WINDOW_BYTES, wanted.length - offset)) : needed;
            window = wanted.file.read(offset, size);
            segment = wanted;
            start = offset;
        }
        return wanted.recordIn(window, start, position, offset);
    }
}
