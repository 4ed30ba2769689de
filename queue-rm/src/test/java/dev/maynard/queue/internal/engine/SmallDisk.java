package dev.maynard.queue.internal.engine;

import dev.maynard.log.internal.disk.Disk;
import dev.maynard.log.internal.disk.DiskFile;
import dev.maynard.log.internal.disk.LocalDisk;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/** The local disk, with a size that a test sets, and which counts syncs in place of making them. */
final class SmallDisk implements Disk {
    private final Disk disk = new LocalDisk();
    private final Path root;
    long capacity = Long.MAX_VALUE;
    int syncs;

    SmallDisk(Path root) {
        this.root = root;
    }

    long used() {
        return size(root.toFile());
    }

    private static long size(File file) {
        File[] children = file.listFiles();
        return children == null
                ? file.length()
                : Arrays.stream(children).mapToLong(SmallDisk::size).sum();
    }

    @Override
    public Space space(Path directory) {
        return new Space(capacity, Math.max(0, capacity - used()));
    }

    @Override
    public DiskFile create(Path file) throws IOException {
        return limited(disk.create(file));
    }

    @Override
    public DiskFile open(Path file) throws IOException {
        return limited(disk.open(file));
    }

    private DiskFile limited(DiskFile file) {
        return new DiskFile() {
            @Override
            public void write(long offset, byte[] bytes, int length) throws IOException {
                long growth = offset + length - file.size();
                if (growth > 0 && growth > capacity - used()) throw new IOException("No space left on device");
                file.write(offset, bytes, length);
            }

            @Override
            public void sync() {
                syncs++;
            }

            @Override
            public long size() throws IOException {
                return file.size();
            }

            @Override
            public byte[] read(long offset, int length) throws IOException {
                return file.read(offset, length);
            }

            @Override
            public void close() throws IOException {
                file.close();
            }
        };
    }

    @Override
    public void createDirectories(Path directory) throws IOException {
        disk.createDirectories(directory);
    }

    @Override
    public List<String> list(Path directory) throws IOException {
        return disk.list(directory);
    }

    @Override
    public void rename(Path from, Path to) throws IOException {
        disk.rename(from, to);
    }

    @Override
    public void delete(Path file) throws IOException {
        disk.delete(file);
    }

    @Override
    public void syncDirectory(Path directory) {
        syncs++;
    }

    @Override
    public Closeable lock(Path directory, String owner, Duration wait) throws IOException {
        return disk.lock(directory, owner, wait);
    }
}
