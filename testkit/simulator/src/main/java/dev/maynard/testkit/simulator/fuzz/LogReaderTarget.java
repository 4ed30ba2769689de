package dev.maynard.testkit.simulator.fuzz;

import static dev.maynard.dtm.internal.journal.Journal.LOG_NAME;

import dev.maynard.dtm.internal.journal.JournalRecord;
import dev.maynard.dtm.internal.journal.RecordCodec;
import dev.maynard.dtm.internal.operator.StoppedLog;
import dev.maynard.log.CorruptLogException;
import dev.maynard.log.internal.directory.DirectoryStore;
import dev.maynard.log.internal.directory.Inspection;
import dev.maynard.log.internal.store.Change;
import dev.maynard.log.internal.store.Log;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * What must hold of the log reader for any bytes: it gives records or a clear error, opening and inspecting agree, a
 * log that opens goes on working, and one that does not can be salvaged. The input's first byte says what the rest is:
 * one record, or edits to a sound log, after which the checksums are left broken or are repaired.
 */
public final class LogReaderTarget {
    public static final int MAX_INPUT_BYTES = 4096;

    /** How the reader took an input. */
    public enum Reading {
        RECORD_DECODED,
        RECORD_REFUSED,
        OPENED,
        SALVAGED,
        BEYOND_SALVAGE,
        FROM_A_LATER_RELEASE
    }

    private LogReaderTarget() {}

    /** Jazzer's entry point. */
    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        read(input);
    }

    /** Throws if the reader breaks a rule. */
    public static Reading read(byte[] input) throws IOException {
        if (input.length == 0) return decode(input);
        int mode = input[0] & 3;
        if (mode == 0) return decode(Arrays.copyOfRange(input, 1, input.length));

        LogImage image = new LogImage();
        image.edit(ByteBuffer.wrap(input).position(1));
        if (image.isEmpty()) return Reading.BEYOND_SALVAGE;
        if (mode > 1) image.repairChecksums();
        try (DirectoryStore store = image.install()) {
            Inspection found;
            try {
                found = store.inspect(LOG_NAME);
            } catch (IOException e) {
                require(String.valueOf(e.getMessage()).contains("format version"), "Inspection gave up: " + e);
                return Reading.FROM_A_LATER_RELEASE;
            }
            if (mode == 1) requireNothingInvented(found.records(), image.written);
            report(store);
            if (isNearlySpent(found.epoch()) || isNearlySpent(found.nextPosition())) return Reading.BEYOND_SALVAGE;
            return openOrSalvage(store, found);
        }
    }

    /** The format's counters end at 2^62. No log gets there, but a forged one can be a step short of it. */
    private static boolean isNearlySpent(long counter) {
        return counter <= 1L << 62 && counter > (1L << 62) - (1L << 42);
    }

    private static Reading decode(byte[] bytes) throws IOException {
        JournalRecord record;
        try {
            record = RecordCodec.decode(bytes);
        } catch (IOException e) {
            requireClear(e);
            return Reading.RECORD_REFUSED;
        }
        require(
                record.equals(RecordCodec.decode(RecordCodec.encode(record))),
                "A record changes when it is rewritten.");
        return Reading.RECORD_DECODED;
    }

    private static void report(DirectoryStore store) {
        try {
            StoppedLog log = StoppedLog.read(store);
            require(
                    log.transactions().size() + log.auditTrail().size()
                            <= log.records().size(),
                    "Reports are made up.");
        } catch (IOException e) {
            requireClear(e);
        }
    }

    private static Reading openOrSalvage(DirectoryStore store, Inspection found) throws IOException {
        Log log;
        try {
            log = store.open(LOG_NAME);
        } catch (CorruptLogException e) {
            require(!found.damage().isEmpty(), "Inspection finds no damage in a log that is refused: " + e);
            return salvage(store, found);
        }
        require(found.damage().isEmpty(), "A log opens in spite of " + found.damage());
        requireWorking(store, log, found);
        return Reading.OPENED;
    }

    private static Reading salvage(DirectoryStore store, Inspection found) throws IOException {
        try {
            store.salvage(LOG_NAME, epoch -> List.of());
        } catch (IOException e) {
            requireClear(e);
            require(found.id() == null, "Salvage gave up on a log whose id is known: " + e);
            return Reading.BEYOND_SALVAGE;
        }
        requireWorking(store, store.open(LOG_NAME), found);
        return Reading.SALVAGED;
    }

    private static void requireWorking(DirectoryStore store, Log log, Inspection found) throws IOException {
        require(log.epoch() > 0, "The log opens in epoch " + log.epoch());
        NavigableMap<Long, byte[]> expected = new TreeMap<>(found.records());
        requireHolds(log, expected);
        byte[] record = {1, 2, 3};
        long position = log.force(Change.add(record));
        require(position >= 0 && expected.ceilingKey(position) == null, "A new record got position " + position + ".");
        expected.put(position, record);
        Log again = store.open(LOG_NAME);
        require(again.epoch() > log.epoch(), "The epoch has not risen.");
        requireHolds(again, expected);
    }

    private static void requireHolds(Log log, NavigableMap<Long, byte[]> expected) throws IOException {
        NavigableMap<Long, byte[]> shown = new TreeMap<>();
        log.replay(shown::put);
        require(shown.size() == expected.size(), "The log shows " + shown.keySet() + ", not " + expected.keySet());
        requireNothingInvented(shown, expected);
    }

    private static void requireNothingInvented(Map<Long, byte[]> shown, Map<Long, byte[]> written) {
        shown.forEach((position, record) ->
                require(Arrays.equals(record, written.get(position)), "Record " + position + " was never written."));
    }

    private static void requireClear(IOException e) {
        require(e.getMessage() != null && e.getMessage().endsWith("."), "An error does not explain itself: " + e);
    }

    private static void require(boolean rule, String otherwise) {
        if (!rule) throw new AssertionError(otherwise);
    }
}
