package dev.maynard.log.internal.directory;

import dev.maynard.log.CorruptLogException;
import dev.maynard.log.internal.directory.Inspection.Damage;
import dev.maynard.log.internal.disk.DiskFile;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Reads all that can be read of a log, for checking and salvage. */
final class LogInspector {
    private final LogFolder folder;
    private final SortedMap<Long, byte[]> records = new TreeMap<>();
    private final List<Damage> damage = new ArrayList<>();
    private @Nullable UUID id;
    private long epoch;
    private long nextPosition = 1;
    private boolean tornTail;

    private LogInspector(LogFolder folder) {
        this.folder = folder;
    }

    static Inspection inspect(LogFolder folder) throws IOException {
        return new LogInspector(folder).run();
    }

    private Inspection run() throws IOException {
        Manifest manifest = readManifest();
        if (manifest == null) {
            for (long number : folder.segmentNumbers()) scan(number, null);
        } else {
            id = manifest.id();
            epoch = manifest.epoch();
            nextPosition = manifest.nextPosition();
            for (Manifest.Entry entry : manifest.segments()) scan(entry.number(), entry);
        }
        return new Inspection(id, epoch, nextPosition, records, tornTail, damage);
    }

    private @Nullable Manifest readManifest() throws IOException {
        try {
            return folder.readManifest();
        } catch (CorruptLogException e) {
            damage.add(
                    new Damage(folder.manifest().toString(), 0, 0, "the manifest is missing, damaged or out of date"));
            return null;
        }
    }

    private void scan(long number, Manifest.@Nullable Entry listed) throws IOException {
        String path = folder.segment(number).toString();
        byte[] bytes;
        try (DiskFile file = folder.disk().open(folder.segment(number))) {
            bytes = folder.contents(number, file);
        } catch (NoSuchFileException | CorruptLogException e) {
            damage.add(new Damage(path, 0, 0, "the file is missing, or longer than any segment"));
            return;
        }
        SegmentFormat.Header header = SegmentFormat.Header.decode(bytes);
        Manifest.Entry entry = listed;
        if (entry == null && header != null) {
            entry = new Manifest.Entry(number, header.salt(), Manifest.UNSEALED);
            if (id == null) id = header.id();
        }
        if (header == null || entry == null || id == null || !header.belongsTo(id, entry)) {
            damage.add(new Damage(
                    path, 0, SegmentFormat.HEADER_BYTES, "the header is damaged, or belongs to another log"));
            if (listed == null) return;
            entry = listed;
        } else {
            epoch = Math.max(epoch, header.epoch());
        }
        SegmentScan scan = SegmentScan.of(bytes, entry.salt(), entry.sealedLength(), new Collector(path, bytes));
        tornTail |= entry.sealedLength() == Manifest.UNSEALED && scan.hasTornTail();
    }

    private final class Collector implements SegmentScan.Sink {
        private final String path;
        private final byte[] bytes;

        Collector(String path, byte[] bytes) {
            this.path = path;
            this.bytes = bytes;
        }

        @Override
        public void added(long position, int offset, int length) {
            int start = offset + SegmentFormat.ENTRY_HEAD_BYTES;
            records.put(position, Arrays.copyOfRange(bytes, start, start + length));
        }

        @Override
        public void released(long position) {
            records.remove(position);
        }

        @Override
        public void nextPositionIsAtLeast(long position) {
            nextPosition = Math.max(nextPosition, position);
        }

        @Override
        public void corrupt(int from, int to, String problem) {
            damage.add(new Damage(path, from, Math.max(0, to - from), problem));
        }
    }
}
