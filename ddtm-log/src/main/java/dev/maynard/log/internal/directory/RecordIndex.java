package dev.maynard.log.internal.directory;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Where each written live record lies. A read holds the lock throughout, so a segment that the index no longer points
 * to has no reader, and can be closed.
 *
 * <p>A log may hold millions of records, so neighbouring positions share a page, which spends 12 bytes on each.
 */
final class RecordIndex {
    private static final int PAGE_BITS = 6;

    private final ReentrantLock lock = new ReentrantLock();
    private final Map<Long, Page> pages = new HashMap<>();
    private int size;

    /** Fetches a record from its segment. */
    interface Reader {
        byte[] read(Segment segment, long position, int offset, int length) throws IOException;
    }

    /** The live ones of 64 positions, in order. A shift of a long uses only the low six bits of a position. */
    private static final class Page {
        long live;
        Segment[] segments = new Segment[2];

        /** The offset in the high half, and the length in the low. */
        long[] places = new long[2];

        boolean has(long position) {
            return (live & (1L << position)) != 0;
        }

        int slotOf(long position) {
            return Long.bitCount(live & ((1L << position) - 1));
        }

        void insert(long position) {
            int count = Long.bitCount(live);
            int slot = slotOf(position);
            if (count == places.length) resize(2 * count);
            System.arraycopy(segments, slot, segments, slot + 1, count - slot);
            System.arraycopy(places, slot, places, slot + 1, count - slot);
            live |= 1L << position;
        }

        void delete(long position) {
            int slot = slotOf(position);
            live &= ~(1L << position);
            int count = Long.bitCount(live);
            System.arraycopy(segments, slot + 1, segments, slot, count - slot);
            System.arraycopy(places, slot + 1, places, slot, count - slot);
            if (count > 0 && count <= places.length / 4) resize(places.length / 2);
        }

        private void resize(int room) {
            segments = Arrays.copyOf(segments, room);
            places = Arrays.copyOf(places, room);
        }

        void vacate(long position) {
            int slot = slotOf(position);
            segments[slot].liveBytes -= SegmentFormat.ENTRY_HEAD_BYTES + (int) places[slot];
        }
    }

    /** Runs calls to {@link #put} and {@link #remove} as one step. */
    void update(Runnable changes) {
        lock.lock();
        try {
            changes.run();
        } finally {
            lock.unlock();
        }
    }

    void put(long position, Segment segment, int offset, int length) {
        Page page = pages.computeIfAbsent(position >> PAGE_BITS, any -> new Page());
        if (page.has(position)) {
            page.vacate(position);
        } else {
            page.insert(position);
            size++;
        }
        int slot = page.slotOf(position);
        page.segments[slot] = segment;
        page.places[slot] = ((long) offset << Integer.SIZE) | length;
        segment.liveBytes += SegmentFormat.ENTRY_HEAD_BYTES + length;
    }

    void remove(long position) {
        Page page = pages.get(position >> PAGE_BITS);
        if (page == null || !page.has(position)) return;
        page.vacate(position);
        page.delete(position);
        size--;
        if (page.live == 0) pages.remove(position >> PAGE_BITS);
    }

    byte @Nullable [] read(long position) throws IOException {
        return read(position, Segment::read);
    }

    byte @Nullable [] read(long position, Reader reader) throws IOException {
        lock.lock();
        try {
            Page page = pages.get(position >> PAGE_BITS);
            if (page == null || !page.has(position)) return null;
            int slot = page.slotOf(position);
            long place = page.places[slot];
            return reader.read(page.segments[slot], position, (int) (place >> Integer.SIZE), (int) place);
        } finally {
            lock.unlock();
        }
    }

    /** The positions of the records in some segments, in order. */
    long[] positionsIn(Predicate<Segment> wanted) {
        LongStream.Builder found = LongStream.builder();
        lock.lock();
        try {
            pages.forEach((number, page) -> {
                int slot = 0;
                for (long left = page.live; left != 0; left &= left - 1) {
                    if (wanted.test(page.segments[slot++])) {
                        found.add((number << PAGE_BITS) | Long.numberOfTrailingZeros(left));
                    }
                }
            });
        } finally {
            lock.unlock();
        }
        long[] positions = found.build().toArray();
        Arrays.sort(positions);
        return positions;
    }

    /** Frees the memory of a log that has stopped, which its owner may hold on to while it opens the next. */
    void discard() {
        update(pages::clear);
    }

    int size() {
        lock.lock();
        try {
            return size;
        } finally {
            lock.unlock();
        }
    }
}
