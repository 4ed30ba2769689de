package dev.maynard.benchmarks.footprint;

import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** Looks at a directory fifty times a second, and keeps the greatest size that its files added up to. */
final class PeakSize implements AutoCloseable {
    private final ScheduledExecutorService watcher = Executors.newSingleThreadScheduledExecutor();
    private final AtomicLong peak = new AtomicLong();
    private final File directory;

    @SuppressWarnings("FutureReturnValueIgnored") // a look cannot fail
    PeakSize(Path directory) {
        this.directory = directory.toFile();
        watcher.scheduleWithFixedDelay(this::bytes, 0, 20, TimeUnit.MILLISECONDS);
    }

    long bytes() {
        return peak.accumulateAndGet(size(directory), Math::max);
    }

    // Unlike Files, File counts a file that has just been deleted as empty.
    private static long size(File file) {
        File[] children = file.listFiles();
        return children == null
                ? file.length()
                : Arrays.stream(children).mapToLong(PeakSize::size).sum();
    }

    @Override
    public void close() {
        watcher.shutdownNow();
    }
}
