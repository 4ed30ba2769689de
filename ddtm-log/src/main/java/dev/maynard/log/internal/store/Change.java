package dev.maynard.log.internal.store;

import java.util.List;

/** Records to add and positions to release, all or nothing. The arrays are not copied, and must not change later. */
public final class Change {
    /** The largest record. */
    public static final int MAX_RECORD_BYTES = 8 * 1024 * 1024;

    /** The largest change, as {@link #weightBytes} counts it. */
    public static final int MAX_WEIGHT_BYTES = 16 * 1024 * 1024;

    private static final int ENTRY_OVERHEAD_BYTES = 32;
    private static final long[] NO_POSITIONS = {};

    /** Changes nothing. Forcing it makes earlier changes durable. */
    public static final Change NOTHING = new Change(List.of(), NO_POSITIONS);

    private final List<byte[]> records;
    private final long[] releases;
    private final int weightBytes;

    private Change(List<byte[]> records, long[] releases) {
        long weight = (long) ENTRY_OVERHEAD_BYTES * (records.size() + releases.length);
        for (int i = 0; i < records.size(); i++) {
            int length = records.get(i).length;
            if (length > MAX_RECORD_BYTES) {
                throw new IllegalArgumentException(
                        "A log record of " + length + " bytes is over the limit of " + MAX_RECORD_BYTES + ".");
            }
            weight += length;
        }
        if (weight > MAX_WEIGHT_BYTES) {
            throw new IllegalArgumentException(
                    "A log change of " + weight + " bytes is over the limit of " + MAX_WEIGHT_BYTES + ".");
        }
        this.records = records;
        this.releases = releases;
        this.weightBytes = (int) weight;
    }

    public static Change add(byte[] record) {
        return new Change(List.of(record), NO_POSITIONS);
    }

    /** Releases records that earlier changes added. Releasing one twice does no harm. */
    public static Change release(long... positions) {
        return new Change(List.of(), positions);
    }

    public static Change of(List<byte[]> records, long... releases) {
        return new Change(List.copyOf(records), releases);
    }

    public List<byte[]> records() {
        return records;
    }

    public int releaseCount() {
        return releases.length;
    }

    public long releaseAt(int index) {
        return releases[index];
    }

    /** The records' bytes, and 32 more for each record and release. */
    public int weightBytes() {
        return weightBytes;
    }
}
