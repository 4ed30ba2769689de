package dev.maynard.log.internal.directory;

import static java.util.Objects.requireNonNull;

import dev.maynard.log.internal.disk.Disk;
import dev.maynard.log.internal.disk.DiskFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;

/**
 * Makes a sound log from what is left of a corrupt one. The new manifest takes the old one's place last, so a crash
 * leaves either the corrupt log or the whole salvaged one, with its owner's notes of what is uncertain.
 */
final class LogSalvage {
    /** Lost files may have held later epochs and positions than any that is left, and neither may be used twice. */
    private static final long EPOCH_MARGIN = 1000;

    private static final long POSITION_MARGIN = 1L << 40;
    private static final int COPY_BYTES = 1024 * 1024;

    private LogSalvage() {}

    /** The epoch that the salvaged log is written in. Every earlier owner had a lower one. */
    static long epochAfter(Inspection found) {
        return found.epoch() + EPOCH_MARGIN;
    }

    /** Returns the folder that keeps a copy of the damaged files. */
    static Path salvage(LogFolder folder, Inspection found, List<byte[]> notes) throws IOException {
        UUID id = found.id();
        if (id == null) {
            throw new IOException("Nothing of the log in " + folder.path() + " can be read, not even its id. Move the"
                    + " folder away. The node then starts a new log, and lists the old one's branches as foreign.");
        }
        long epoch = epochAfter(found);
        Path copy = keepCopy(folder);

        SortedMap<Long, byte[]> records = new TreeMap<>(found.records());
        long nextPosition = found.nextPosition() + POSITION_MARGIN;
        for (byte[] note : notes) records.put(nextPosition++, note);
        List<Long> numbers = folder.segmentNumbers();
        long number = (numbers.isEmpty() ? 0 : numbers.get(numbers.size() - 1)) + LogFolder.SALVAGE_GAP;

        Path draft = folder.path().resolve(Manifest.FILE_NAME + ".salvaged");
        Manifest identity = new Manifest(id, epoch, nextPosition, List.of());
        SegmentChain chain = new SegmentChain(folder, draft, identity, new ArrayList<>(), new RecordIndex());
        try {
            chain.startSegment(number);
            long[] positions =
                    records.keySet().stream().mapToLong(Long::longValue).toArray();
            chain.copyIn(positions, position -> requireNonNull(records.get(position)));
            // Sealed, so that new damage to the notes cannot pass for a torn tail.
            chain.startNextSegment();
        } finally {
            chain.close();
        }
        folder.disk().rename(draft, folder.manifest());
        folder.disk().syncDirectory(folder.path());
        return copy;
    }

    private static Path keepCopy(LogFolder folder) throws IOException {
        Disk disk = folder.disk();
        Path copy;
        int attempt = 1;
        do {
            copy = folder.path().resolveSibling(folder.path().getFileName() + ".damaged-" + attempt++);
        } while (!disk.list(copy).isEmpty());
        disk.createDirectories(copy);
        for (String name : disk.list(folder.path())) {
            if (!name.equals(Manifest.FILE_NAME) && SegmentFormat.numberOf(name) == 0) continue;
            try (DiskFile from = disk.open(folder.path().resolve(name));
                    DiskFile to = disk.create(copy.resolve(name))) {
                long size = from.size();
                for (long offset = 0; offset < size; offset += COPY_BYTES) {
                    byte[] bytes = from.read(offset, (int) Math.min(COPY_BYTES, size - offset));
                    to.write(offset, bytes, bytes.length);
                }
                to.sync();
            }
        }
        disk.syncDirectory(copy);
        return copy;
    }
}
