package dev.maynard.log.internal.directory;

import dev.maynard.log.CorruptLogException;
import dev.maynard.log.internal.disk.Disk;
import dev.maynard.log.internal.disk.DiskFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.random.RandomGenerator;

/**
 * The folder of one log, and what its files are made with.
 *
 * @param segmentBytes a segment this long takes no more batches
 */
record LogFolder(Disk disk, Path path, RandomGenerator random, int segmentBytes) {
    /** Salvage numbers its segments at least this far past the others. It alone writes them before they are listed. */
    static final long SALVAGE_GAP = 1000;

    Path manifest() {
        return path.resolve(Manifest.FILE_NAME);
    }

    Path segment(long number) {
        return path.resolve(SegmentFormat.fileName(number));
    }

    /** The numbers of the segment files that are there, whether or not the manifest lists them. */
    List<Long> segmentNumbers() throws IOException {
        List<Long> numbers = new ArrayList<>();
        for (String name : disk.list(path)) {
            long number = SegmentFormat.numberOf(name);
            if (number > 0) numbers.add(number);
        }
        numbers.sort(null);
        return numbers;
    }

    /** Whether a log was ever created here. The manifest is written first, so segments without one mean damage. */
    boolean holdsLog() throws IOException {
        return disk.list(path).contains(Manifest.FILE_NAME) || !segmentNumbers().isEmpty();
    }

    /** Reads the manifest, and refuses one that is missing or older than the segments. */
    Manifest readManifest() throws IOException {
        Manifest manifest;
        try {
            manifest = Manifest.read(disk, manifest());
        } catch (NoSuchFileException e) {
            throw missing(manifest());
        } catch (IOException e) {
            Forwarding.refuse(disk, manifest());
            throw e;
        }
        // A segment is listed before its first batch is written.
        long last = manifest.lastSegmentNumber();
        for (long number : segmentNumbers()) {
            if (number > last && number < last + SALVAGE_GAP && hasBatch(number, manifest.id())) {
                throw new CorruptLogException(
                        manifest().toString(), 0, "the manifest is older than " + SegmentFormat.fileName(number));
            }
        }
        return manifest;
    }

    private boolean hasBatch(long number, UUID log) throws IOException {
        try (DiskFile file = disk.open(segment(number))) {
            byte[] bytes = contents(number, file);
            SegmentFormat.Header header = SegmentFormat.Header.decode(bytes);
            return header != null
                    && header.id().equals(log)
                    // After a power cut, a new file's blocks may still hold a deleted segment.
                    && header.number() == number
                    && SegmentFormat.entryAt(ByteBuffer.wrap(bytes), SegmentFormat.HEADER_BYTES, header.salt()) != null;
        }
    }

    static CorruptLogException missing(Path file) {
        return new CorruptLogException(file.toString(), 0, "the file is missing");
    }

    /** All the bytes of a segment. */
    byte[] contents(long number, DiskFile file) throws IOException {
        long size = file.size();
        if (size > SegmentFormat.MAX_FILE_BYTES) {
            throw new CorruptLogException(
                    segment(number).toString(), SegmentFormat.MAX_FILE_BYTES, "the file is longer than any segment");
        }
        return file.read(0, (int) size);
    }
}
