package dev.maynard.benchmarks.queue;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** Numbers the messages, and checks that each arrives whole and once. */
final class Manifest {
    private static final int BODY_BYTES = 1024;

    private final byte[] filler = new byte[BODY_BYTES];
    private final AtomicLong issued = new AtomicLong();
    private final Set<Long> underWay = ConcurrentHashMap.newKeySet();

    Manifest() {
        new Random(1).nextBytes(filler);
    }

    byte[] nextBody() {
        long number = issued.incrementAndGet();
        underWay.add(number);
        return ByteBuffer.wrap(filler.clone()).putLong(number).array();
    }

    void arrived(byte[] body) {
        if (body.length != BODY_BYTES || !Arrays.equals(body, Long.BYTES, BODY_BYTES, filler, Long.BYTES, BODY_BYTES)) {
            throw new IllegalStateException("A message arrived damaged, with " + body.length + " bytes.");
        }
        long number = ByteBuffer.wrap(body).getLong();
        if (!underWay.remove(number)) throw new IllegalStateException("Message " + number + " arrived twice.");
    }

    /** Fails unless every message has arrived, and returns how many there were. */
    long reconcile() {
        if (underWay.isEmpty()) return issued.get();
        throw new IllegalStateException(underWay.size() + " of " + issued + " messages never arrived.");
    }
}
