package dev.maynard.benchmarks.contender;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Group commit and nothing else: no checksums, no end records, no reading back. The first caller to arrive writes and
 * syncs for all who are waiting, then hands that duty to one of those who came meanwhile.
 */
final class BareLog {
    private static final int RECORD_BYTES = 64;
    private static final int FILE_BYTES = 8 << 20;
    private static final int PAGE_BYTES = 4096;

    private enum State {
        WAITING,
        LEADING,
        SYNCED,
        FAILED
    }

    private static final class Waiter {
        final Thread thread = Thread.currentThread();
        volatile State state = State.WAITING;

        void wake(State next) {
            state = next;
            LockSupport.unpark(thread);
        }
    }

    private final FileChannel file;
    // The buffer and the position belong to whoever leads.
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 20);
    private long position;
    // Guarded by this. While anyone waits, someone leads.
    private List<Waiter> waiting = new ArrayList<>();
    private boolean led;

    BareLog(Path path) throws IOException {
        file = FileChannel.open(path, CREATE_NEW, WRITE);
        // Blocks that are already written can be synced without the file system's journal. Filling page by page
        // keeps the kernel from caching them in large units, each of which a small write would dirty as a whole.
        while (position < FILE_BYTES) {
            write(PAGE_BYTES);
        }
        file.force(true);
    }

    /** Returns once a record for this caller is on the disk. */
    void force() throws IOException {
        Waiter me = new Waiter();
        join(me);
        while (me.state == State.WAITING) {
            LockSupport.park(this);
        }
        if (me.state == State.LEADING) {
            lead(me);
        } else if (me.state == State.FAILED) {
            throw new IOException("The sync that this record shared has failed.");
        }
    }

    private synchronized void join(Waiter waiter) {
        waiting.add(waiter);
        if (!led) {
            led = true;
            waiter.state = State.LEADING;
        }
    }

    private void lead(Waiter me) throws IOException {
        List<Waiter> batch = takeBatch();
        State result = State.FAILED;
        try {
            write(batch.size() * RECORD_BYTES);
            file.force(false);
            result = State.SYNCED;
        } finally {
            // The successor goes first, so that the disk works while this batch wakes.
            Waiter successor = successor();
            if (successor != null) {
                successor.wake(State.LEADING);
            }
            for (Waiter waiter : batch) {
                if (waiter != me) {
                    waiter.wake(result);
                }
            }
        }
    }

    private synchronized List<Waiter> takeBatch() {
        List<Waiter> batch = waiting;
        waiting = new ArrayList<>();
        return batch;
    }

    private synchronized @Nullable Waiter successor() {
        led = !waiting.isEmpty();
        return led ? waiting.get(0) : null;
    }

    private void write(int bytes) throws IOException {
        if (position + bytes > FILE_BYTES) {
            position = 0;
        }
        buffer.clear().limit(bytes);
        // Some disks skip a write of zeros, or of bytes that they already hold.
        buffer.putLong(0, System.nanoTime());
        while (buffer.hasRemaining()) {
            position += file.write(buffer, position);
        }
    }
}
