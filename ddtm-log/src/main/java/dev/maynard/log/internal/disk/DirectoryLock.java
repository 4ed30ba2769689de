package dev.maynard.log.internal.disk;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.log.StoreInUseException;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The operating system's lock on a directory, which ends with its process.
 *
 * <p>It takes two files. POSIX drops all of a process's locks on a file when any of its descriptors for that file
 * closes, so a refused attempt from the holder's own JVM would unlock the directory. The first file is a gate, which
 * the JVM's own table of locks keeps shut to such attempts. Only who has passed it ever opens the second.
 */
final class DirectoryLock implements Closeable {
    private static final Duration POLL = Duration.ofMillis(25);
    private static final int MAX_HOLDER_BYTES = 2048;

    private final AsynchronousFileChannel gate;
    private final AsynchronousFileChannel lock;

    private DirectoryLock(AsynchronousFileChannel gate, AsynchronousFileChannel lock) {
        this.gate = gate;
        this.lock = lock;
    }

    static DirectoryLock acquire(Path directory, String owner, Duration wait) throws IOException {
        long start = System.nanoTime();
        while (true) {
            boolean heldHere = false;
            try {
                DirectoryLock held = tryAcquire(directory, owner);
                if (held != null) return held;
            } catch (OverlappingFileLockException e) {
                heldHere = true;
            }
            if (System.nanoTime() - start >= wait.toNanos()
                    || Thread.currentThread().isInterrupted()) {
                throw new StoreInUseException(directory.toString(), holder(directory), heldHere);
            }
            LockSupport.parkNanos(POLL.toNanos());
        }
    }

    private static @Nullable DirectoryLock tryAcquire(Path directory, String owner) throws IOException {
        AsynchronousFileChannel gate = open(directory.resolve("gate.lock"));
        AsynchronousFileChannel lock = null;
        DirectoryLock held = null;
        try {
            if (gate.tryLock() == null) return null;
            lock = open(directory.resolve("store.lock"));
            if (lock.tryLock() == null) return null;
            try (OutputStream holder =
                    new FileOutputStream(holderFile(directory).toFile())) {
                holder.write((owner + " (process " + ProcessHandle.current().pid() + ")\n").getBytes(UTF_8));
            }
            held = new DirectoryLock(gate, lock);
            return held;
        } finally {
            if (held == null) {
                try (gate) {
                    if (lock != null) lock.close();
                }
            }
        }
    }

    private static AsynchronousFileChannel open(Path file) throws IOException {
        return AsynchronousFileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    }

    private static Path holderFile(Path directory) {
        return directory.resolve("holder.txt");
    }

    private static String holder(Path directory) {
        try (InputStream in = new FileInputStream(holderFile(directory).toFile())) {
            String text = new String(in.readNBytes(MAX_HOLDER_BYTES), UTF_8).strip();
            return text.isEmpty() ? "an owner that is just starting" : text.replaceAll("\\p{Cntrl}", "?");
        } catch (IOException e) {
            return "an owner that left no name";
        }
    }

    @Override
    public void close() throws IOException {
        try (gate) {
            lock.close();
        }
    }
}
