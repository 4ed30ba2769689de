package dev.maynard.testkit.simulator.fuzz;

import dev.maynard.dtm.internal.branch.BranchState;
import dev.maynard.dtm.internal.branch.Incarnation;
import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.journal.Journal;
import dev.maynard.dtm.internal.journal.JournalRecord;
import dev.maynard.dtm.internal.journal.RecordCodec;
import dev.maynard.dtm.operations.AuditRecord;
import dev.maynard.log.internal.directory.DirectoryStore;
import dev.maynard.log.internal.disk.Disk;
import dev.maynard.log.internal.disk.DiskFile;
import dev.maynard.log.internal.store.Change;
import dev.maynard.log.internal.store.Log;
import dev.maynard.testkit.simulator.disk.SimulatedDisk;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/** The files of a log with several segments and every kind of record, and the edits that an input makes to them. */
final class LogImage {
    private static final Path FOLDER = SimulatedDisk.ROOT.resolve(Journal.LOG_NAME + ".log");
    private static final String MANIFEST = "manifest";
    private static final int SEGMENT_BYTES = 384;
    private static final int EDIT_HEAD_BYTES = 4;

    private final Map<String, byte[]> files = new TreeMap<>();

    /** Every record that the sound log ever held, by position. */
    final Map<Long, byte[]> written = new HashMap<>();

    LogImage() throws IOException {
        Disk disk = new SimulatedDisk(new SplittableRandom(1)).mount();
        Log log = open(disk).open(Journal.LOG_NAME);
        for (JournalRecord record : records(new Incarnation(log.id(), log.epoch(), 7))) {
            byte[] bytes = RecordCodec.encode(record);
            long position = log.appendLazily(Change.add(bytes));
            written.put(position, bytes);
            if (position == 6) log.appendLazily(Change.release(2));
            if (position % 3 != 1) log.flush();
        }
        log.flush();
        for (String name : disk.list(FOLDER)) {
            try (DiskFile file = disk.open(FOLDER.resolve(name))) {
                files.put(name, file.read(0, (int) file.size()));
            }
        }
    }

    private static List<JournalRecord> records(Incarnation origin) {
        Site site = new Site("orders", "db", false);
        List<JournalRecord> records = new ArrayList<>();
        records.add(new JournalRecord.History(List.of(new JournalRecord.Opening(origin.epoch(), origin.nonce()))));
        for (BranchState state : List.of(BranchState.PREPARED, BranchState.SUSPECT, BranchState.HAZARD)) {
            List<JournalRecord.Part> parts = List.of(new JournalRecord.Part(1, site, state));
            records.add(new JournalRecord.Decided(new TransactionId(origin, records.size()), true, false, 0, parts));
        }
        records.add(new JournalRecord.LastResourceUse(site, 1, 1));
        records.add(new JournalRecord.Uncertain(1));
        for (AuditRecord.Action action : AuditRecord.Action.values()) {
            records.add(new JournalRecord.Audit(new AuditRecord(Instant.EPOCH, action, "id", "operator", "reason")));
        }
        return records;
    }

    static DirectoryStore open(Disk disk) throws IOException {
        return DirectoryStore.open(
                disk, SimulatedDisk.ROOT, "fuzzer", Duration.ZERO, new SplittableRandom(2), SEGMENT_BYTES);
    }

    /** Reads edits until the input ends: {@code byte file and kind | short offset | byte length | bytes}. */
    void edit(ByteBuffer input) {
        while (input.remaining() >= EDIT_HEAD_BYTES && !files.isEmpty()) {
            int choice = Byte.toUnsignedInt(input.get());
            String name = List.copyOf(files.keySet()).get(choice % 16 % files.size());
            byte[] file = files.getOrDefault(name, new byte[0]);
            int offset = Short.toUnsignedInt(input.getShort()) % (file.length + 1);
            int length = Byte.toUnsignedInt(input.get());
            switch (choice / 16) {
                case 15 -> files.remove(name);
                case 14 -> files.put(name, Arrays.copyOf(file, offset));
                case 13 -> files.put(name, overwrite(new byte[0], 0, take(input, input.remaining())));
                case 12 -> files.put(name, overwrite(file, offset, take(input, input.remaining())));
                case 11 -> files.put(name, overwrite(file, offset, new byte[length]));
                case 10 ->
                    files.put(
                            name,
                            overwrite(
                                    file,
                                    offset,
                                    Arrays.copyOfRange(file, Math.min(length, file.length), file.length)));
                case 9 -> files.put(name, overwrite(file, offset, extreme(length)));
                default -> files.put(name, overwrite(file, offset, take(input, 1 + length % 8)));
            }
        }
    }

    /** A number at the edge of overflow, which chance would not hit. */
    private static byte[] extreme(int choice) {
        long number = (choice % 2 == 0 ? Long.MAX_VALUE : -1) - choice / 2 % 4;
        return ByteBuffer.allocate(Long.BYTES).putLong(number).array();
    }

    private static byte[] take(ByteBuffer input, int most) {
        byte[] bytes = new byte[Math.min(most, input.remaining())];
        input.get(bytes);
        return bytes;
    }

    private static byte[] overwrite(byte[] file, int offset, byte[] bytes) {
        // Repeated edits must not make the files grow without bound.
        int length = Math.min(bytes.length, LogReaderTarget.MAX_INPUT_BYTES - offset);
        byte[] changed = Arrays.copyOf(file, Math.max(file.length, offset + length));
        System.arraycopy(bytes, 0, changed, offset, length);
        return changed;
    }

    void repairChecksums() {
        files.forEach((name, file) -> {
            if (name.equals(MANIFEST)) Checksums.repairManifest(file);
            else Checksums.repairSegment(file);
        });
    }

    boolean isEmpty() {
        return files.isEmpty();
    }

    /** A store on a new disk that holds these files. */
    DirectoryStore install() throws IOException {
        Disk disk = new SimulatedDisk(new SplittableRandom(1)).mount();
        disk.createDirectories(FOLDER);
        for (Map.Entry<String, byte[]> entry : files.entrySet()) {
            try (DiskFile file = disk.create(FOLDER.resolve(entry.getKey()))) {
                file.write(0, entry.getValue(), entry.getValue().length);
            }
        }
        return open(disk);
    }
}
