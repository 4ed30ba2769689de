package dev.maynard.log.internal.directory;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Where each durable live record lies. A read holds the lock throughout, so a segment that the index no longer points
 * to has no reader, and can be closed.
 */
final class RecordIndex {
    private final ReentrantLock lock = new ReentrantLock();
    private final Map<Long, Place> places = new HashMap<>();

    private record Place(Segment segment, int offset, int length) {
        int entryBytes() {
            return SegmentFormat.ENTRY_HEAD_BYTES + length;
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
        Place place = new Place(segment, offset, length);
        segment.liveBytes += place.entryBytes();
        vacate(places.put(position, place));
    }

    void remove(long position) {
        vacate(places.remove(position));
    }

    private static void vacate(@Nullable Place place) {
        if (place != null) place.segment().liveBytes -= place.entryBytes();
    }

    byte @Nullable [] read(long position) throws IOException {
        lock.lock();
        try {
            Place place = places.get(position);
            return place == null ? null : place.segment().read(position, place.offset(), place.length());
        } finally {
            lock.unlock();
        }
    }

    /** The positions of the records in some segments, in order. */
    long[] positionsIn(Predicate<Segment> wanted) {
        lock.lock();
        try {
            return places.entrySet().stream()
                    .filter(entry -> wanted.test(entry.getValue().segment()))
                    .mapToLong(Map.Entry::getKey)
                    .sorted()
                    .toArray();
        } finally {
            lock.unlock();
        }
    }

    int size() {
        lock.lock();
        try {
            return places.size();
        } finally {
            lock.unlock();
        }
    }
}
