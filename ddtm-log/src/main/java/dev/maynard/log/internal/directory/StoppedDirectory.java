package dev.maynard.log.internal.directory;

import dev.maynard.log.CorruptLogException;
import dev.maynard.log.internal.disk.Disk;
import dev.maynard.log.internal.disk.DiskFile;
import dev.maynard.log.internal.store.Log.RecordVisitor;
import dev.maynard.log.internal.store.LogNames;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A directory that no node is using, locked so that its logs can be read, and sent on to a shared store. */
public final class StoppedDirectory implements Closeable {
    /** Keeps the manifest once a {@link Forwarding} has its name. */
    private static final String LAST_MANIFEST = "manifest.moved";

    private final Disk disk;
    private final Path path;
    private final Closeable lock;

    /**
     * A log, apart from its records.
     *
     * @param nextPosition above every position that it has ever had
     */
    public record Head(UUID id, long epoch, long nextPosition) {}

    /** @throws dev.maynard.log.StoreInUseException if a node has the directory */
    public StoppedDirectory(Disk disk, Path path, String owner, Duration wait) throws IOException {
        this.disk = disk;
        this.path = path.toAbsolutePath();
        this.lock = disk.lock(this.path, owner, wait);
    }

    /** Where a log has gone, or null if it has not. It takes no lock. */
    public static @Nullable Forwarding forwarding(Disk disk, Path directory, String name) throws IOException {
        return Forwarding.read(disk, folder(disk, directory, name).manifest());
    }

    public @Nullable Forwarding forwarding(String name) throws IOException {
        return forwarding(disk, path, name);
    }

    public Path path() {
        return path;
    }

    public boolean holds(String name) throws IOException {
        return disk.list(path).contains(name + ".log")
                && folder(disk, path, name).holdsLog();
    }

    /** From here on no node can open the log, though {@link #read} still reads it. */
    public void forward(String name, Forwarding forwarding) throws IOException {
        LogFolder folder = folder(disk, path, name);
        if (forwarding(name) == null) {
            folder.readManifest().write(disk, folder.path().resolve(LAST_MANIFEST));
        }
        forwarding.write(disk, folder.manifest());
    }

    /**
     * Shows each live record once, in no set order, and changes no file. It holds one segment in memory at a time.
     *
     * @throws CorruptLogException before it shows any record
     */
    public Head read(String name, RecordVisitor visitor) throws IOException {
        LogFolder folder = folder(disk, path, name);
        Manifest manifest = forwarding(name) == null
                ? folder.readManifest()
                : Manifest.read(disk, folder.path().resolve(LAST_MANIFEST));
        Map<Long, Extent> live = new HashMap<>();
        long nextPosition = manifest.nextPosition();
        for (Manifest.Entry entry : manifest.segments()) {
            Survey survey = new Survey(folder.segment(entry.number()), entry.number(), live);
            SegmentScan.of(contents(folder, manifest, entry), entry.salt(), entry.sealedLength(), survey);
            if (survey.corruption != null) throw survey.corruption;
            nextPosition = Math.max(nextPosition, survey.nextPosition);
        }
        Map<Long, Map<Long, Extent>> bySegment = new HashMap<>();
        live.forEach((position, extent) -> bySegment
                .computeIfAbsent(extent.segment(), number -> new LinkedHashMap<>())
                .put(position, extent));
        for (Manifest.Entry entry : manifest.segments()) {
            Map<Long, Extent> records = bySegment.get(entry.number());
            if (records == null) continue;
            byte[] bytes = contents(folder, manifest, entry);
            for (Map.Entry<Long, Extent> record : records.entrySet()) {
                Extent extent = record.getValue();
                visitor.visit(record.getKey(), Arrays.copyOfRange(bytes, extent.from(), extent.to()));
            }
        }
        return new Head(manifest.id(), manifest.epoch(), nextPosition);
    }

    private byte[] contents(LogFolder folder, Manifest manifest, Manifest.Entry entry) throws IOException {
        Path segment = folder.segment(entry.number());
        try (DiskFile file = disk.open(segment)) {
            byte[] bytes = folder.contents(entry.number(), file);
            SegmentFormat.Header header = SegmentFormat.Header.decode(bytes);
            if (header != null && header.belongsTo(manifest.id(), entry)) return bytes;
        } catch (NoSuchFileException e) {
            throw LogFolder.missing(segment);
        }
        throw new CorruptLogException(segment.toString(), 0, "the header is damaged, or belongs to another log");
    }

    private static LogFolder folder(Disk disk, Path directory, String name) {
        Path folder = directory.resolve(LogNames.checked(name) + ".log");
        return new LogFolder(disk, folder, new SecureRandom(), DirectoryStore.SEGMENT_BYTES);
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }

    private record Extent(long segment, int from, int to) {}

    private static final class Survey implements SegmentScan.Sink {
        private final Path file;
        private final long segment;
        private final Map<Long, Extent> live;
        private long nextPosition;
        private @Nullable CorruptLogException corruption;

        Survey(Path file, long segment, Map<Long, Extent> live) {
            this.file = file;
            this.segment = segment;
            this.live = live;
        }

        @Override
        public void added(long position, int offset, int length) {
            int from = offset + SegmentFormat.ENTRY_HEAD_BYTES;
            live.put(position, new Extent(segment, from, from + length));
        }

        @Override
        public void released(long position) {
            live.remove(position);
        }

        @Override
        public void nextPositionIsAtLeast(long position) {
            nextPosition = Math.max(nextPosition, position);
        }

        @Override
        public void corrupt(int from, int to, String problem) {
            if (corruption == null) corruption = new CorruptLogException(file.toString(), from, problem);
        }
    }
}
