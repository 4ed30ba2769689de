package dev.maynard.benchmarks.load;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Linux's count of the cache flushes that a disk has completed. It sees a sync however it was asked for (a channel, a
 * mapped file, native asynchronous I/O), which no count inside the JVM does. It also sees every other process's.
 */
public record FlushCounter(Path statistics) {
    private static final int FLUSHES_FIELD = 15;
    private static final int TRIAL_SYNCS = 10;

    /** The counter of the disk that holds this directory, if there is one and a trial shows that syncs move it. */
    public static Optional<FlushCounter> under(Path directory) throws IOException {
        if (!directory.getFileSystem().supportedFileAttributeViews().contains("unix")) {
            return Optional.empty();
        }
        long number = (Long) Files.getAttribute(directory, "unix:dev");
        long major = (number >> 8) & 0xfff;
        long minor = (number & 0xff) | ((number >> 12) & 0xfff00);
        Path device = Path.of("/sys/dev/block", major + ":" + minor);
        // Flushes are counted for whole disks only.
        Path statistics = device.resolve(Files.exists(device.resolve("partition")) ? "../stat" : "stat");
        if (!Files.isReadable(statistics) || fields(statistics).length <= FLUSHES_FIELD) {
            return Optional.empty();
        }
        FlushCounter counter = new FlushCounter(statistics.toRealPath());
        return counter.seesSyncsIn(directory) ? Optional.of(counter) : Optional.empty();
    }

    public long read() {
        try {
            return Long.parseLong(fields(statistics)[FLUSHES_FIELD]);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private boolean seesSyncsIn(Path directory) throws IOException {
        try (FileChannel file = FileChannel.open(directory.resolve("trial"), CREATE_NEW, WRITE, DELETE_ON_CLOSE)) {
            long before = read();
            for (int i = 0; i < TRIAL_SYNCS; i++) {
                file.write(ByteBuffer.allocate(1), 0);
                file.force(false);
            }
            return read() - before >= TRIAL_SYNCS;
        }
    }

    private static String[] fields(Path statistics) throws IOException {
        return Files.readString(statistics).strip().split("\\s+", -1);
    }
}
