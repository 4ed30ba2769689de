package dev.maynard.log.internal.directory;

import static java.util.Objects.requireNonNull;

import dev.maynard.log.CorruptLogException;
import dev.maynard.log.internal.disk.DiskFile;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Opens a log's folder for a new owner:
 *
 * <ol>
 *   <li>Read the manifest and every segment. Any corruption ends the attempt, with nothing changed.
 *   <li>Write the last batch again, and sync it. We may have read it from the page cache alone, where a killed process
 *       or a failed sync left it; after a failed sync, only a new write makes the kernel try again.
 *   <li>Start a new segment, with a manifest that raises the epoch and seals the old one short of any torn tail.
 *   <li>Delete the segments that the manifest does not list.
 * </ol>
 */
final class LogOpening {
    private final LogFolder folder;
    private final List<Segment> segments = new ArrayList<>();
    private final RecordIndex index = new RecordIndex();
    private long nextPosition;

    private LogOpening(LogFolder folder) {
        this.folder = folder;
    }

    static DirectoryLog open(LogFolder folder) throws IOException {
        LogOpening opening = new LogOpening(folder);
        try {
            return opening.run();
        } catch (IOException | RuntimeException e) {
            SegmentChain.closeAll(opening.segments);
            throw e;
        }
    }

    private DirectoryLog run() throws IOException {
        Manifest found = folder.holdsLog() ? folder.readManifest() : create();
        nextPosition = found.nextPosition();
        for (Manifest.Entry entry : found.segments()) load(found.id(), entry);
        // The manifest's name may be in the cache alone, and a segment must never outlast it.
        folder.disk().syncDirectory(folder.path());
        Manifest identity = new Manifest(found.id(), found.epoch() + 1, nextPosition, List.of());
        SegmentChain chain = new SegmentChain(folder, folder.manifest(), identity, segments, index);
        chain.startSegment(found.lastSegmentNumber() + 1);
        List<Long> listed = segments.stream().map(segment -> segment.number).toList();
        for (long number : folder.segmentNumbers()) {
            if (!listed.contains(number)) folder.disk().delete(folder.segment(number));
        }
        return new DirectoryLog(folder, identity, chain, index);
    }

    private Manifest create() throws IOException {
        folder.disk().createDirectories(folder.path());
        // An earlier attempt may have made these folders, and died before their names were durable.
        Path store = requireNonNull(folder.path().getParent());
        folder.disk().syncDirectory(store);
        try {
            if (store.getParent() != null) folder.disk().syncDirectory(store.getParent());
        } catch (IOException e) {
            // The store may be a mount point in a directory that is read-only, or not ours.
            LoggerFactory.getLogger(LogOpening.class).debug("Cannot sync the directory above {}", store, e);
        }
        UUID id = new UUID(folder.random().nextLong(), folder.random().nextLong());
        Manifest manifest = new Manifest(id, 0, 1, List.of());
        manifest.write(folder.disk(), folder.manifest());
        return manifest;
    }

    private void load(UUID id, Manifest.Entry entry) throws IOException {
        Path path = folder.segment(entry.number());
        DiskFile file;
        try {
            file = folder.disk().open(path);
        } catch (NoSuchFileException e) {
            throw LogFolder.missing(path);
        }
        Segment segment = new Segment(path, file, entry.number(), entry.salt(), 0);
        segments.add(segment);
        byte[] bytes = folder.contents(entry.number(), file);
        segment.storedBytes = bytes.length;
        SegmentFormat.Header header = SegmentFormat.Header.decode(bytes);
        if (header == null || !header.belongsTo(id, entry)) {
            throw new CorruptLogException(path.toString(), 0, "the header is damaged, or belongs to another log");
        }
        Indexer indexer = new Indexer(segment);
        SegmentScan scan = SegmentScan.of(bytes, entry.salt(), entry.sealedLength(), indexer);
        if (indexer.corruption != null) throw indexer.corruption;
        segment.length = scan.end();
        if (entry.sealedLength() != Manifest.UNSEALED) return;

        if (scan.hasTornTail()) {
            LoggerFactory.getLogger(LogOpening.class)
                    .info("Cutting a write that a crash left unfinished, in {} at offset {}", path, scan.end());
        }
        byte[] lastBatch = Arrays.copyOfRange(bytes, scan.lastBatchStart(), scan.end());
        if (lastBatch.length > 0) {
            file.write(scan.lastBatchStart(), lastBatch, lastBatch.length);
            file.sync();
        } else {
            segments.remove(segment);
            file.close();
        }
    }

    private final class Indexer implements SegmentScan.Sink {
        private final Segment segment;
        private @Nullable CorruptLogException corruption;

        Indexer(Segment segment) {
            this.segment = segment;
        }

        @Override
        public void added(long position, int offset, int length) {
            index.put(position, segment, offset, length);
        }

        @Override
        public void released(long position) {
            index.remove(position);
        }

        @Override
        public void nextPositionIsAtLeast(long position) {
            nextPosition = Math.max(nextPosition, position);
        }

        @Override
        public void corrupt(int from, int to, String problem) {
            if (corruption == null) corruption = new CorruptLogException(segment.path.toString(), from, problem);
        }
    }
}
