package dev.maynard.dtm.internal.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.dtm.internal.branch.BranchState;
import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.journal.JournalRecord.Audit;
import dev.maynard.dtm.internal.journal.JournalRecord.Decided;
import dev.maynard.dtm.internal.journal.JournalRecord.History;
import dev.maynard.dtm.internal.journal.JournalRecord.LastResourceUse;
import dev.maynard.dtm.internal.journal.JournalRecord.Opening;
import dev.maynard.dtm.internal.journal.JournalRecord.Part;
import dev.maynard.dtm.internal.journal.JournalRecord.Uncertain;
import dev.maynard.dtm.operations.AuditRecord;
import dev.maynard.dtm.operations.AuditRecord.Action;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The bytes of the journal's records, and of a last resource's marker, which is a Decided record. Numbers are
 * big-endian. Text is an unsigned short length, then UTF-8. A list runs to the end of its record.
 *
 * <pre>
 * record:            byte version | byte kind | body
 * 1 Decided:         transaction id | byte flags (1 commit, 2 forgotten) | long millis | part...
 *   part:            short number | byte state | site
 *   site:            byte messages | text resource | text server
 * 2 History:         (long epoch | int nonce)...
 * 3 LastResourceUse: site | long first epoch | long last epoch
 * 4 Uncertain:       long epoch
 * 5 Audit:           long millis | byte action | text transaction | text operator | text reason
 * </pre>
 */
public final class RecordCodec {
    private static final byte VERSION = 1;
    private static final byte DECIDED = 1;
    private static final byte HISTORY = 2;
    private static final byte LAST_RESOURCE_USE = 3;
    private static final byte UNCERTAIN = 4;
    private static final byte AUDIT = 5;
    private static final int MAX_TEXT_BYTES = 0xFFFF;

    // A value's code is its place in its list, so these only ever grow at the end.
    private static final List<BranchState> STATES = List.of(
            BranchState.PREPARED,
            BranchState.SUSPECT,
            BranchState.FINISHED,
            BranchState.HEURISTIC_COMMIT,
            BranchState.HEURISTIC_ROLLBACK,
            BranchState.HEURISTIC_MIXED,
            BranchState.HAZARD);
    private static final List<Action> ACTIONS =
            List.of(Action.FORCE_COMMIT, Action.FORCE_ROLLBACK, Action.FORGET, Action.SALVAGE);

    private RecordCodec() {}

    @SuppressWarnings("ByteBufferBackingArray") // The buffer is allocated by start().
    public static byte[] encode(JournalRecord record) {
        ByteBuffer bytes;
        if (record instanceof Decided decided) {
            int room = TransactionId.BYTES + 9;
            for (Part part : decided.parts()) room += 3 + room(part.site());
            bytes = start(DECIDED, room);
            decided.id().write(bytes);
            bytes.put((byte) ((decided.commit() ? 1 : 0) | (decided.forgotten() ? 2 : 0)));
            bytes.putLong(decided.epochMillis());
            for (Part part : decided.parts()) {
                put(bytes.putShort((short) part.number()).put(code(STATES, part.state())), part.site());
            }
        } else if (record instanceof History history) {
            bytes = start(HISTORY, 12 * history.openings().size());
            for (Opening opening : history.openings())
                bytes.putLong(opening.epoch()).putInt(opening.nonce());
        } else if (record instanceof LastResourceUse use) {
            bytes = start(LAST_RESOURCE_USE, room(use.site()) + 16);
            put(bytes, use.site());
            bytes.putLong(use.firstEpoch()).putLong(use.lastEpoch());
        } else if (record instanceof Uncertain uncertain) {
            bytes = start(UNCERTAIN, 8).putLong(uncertain.beforeEpoch());
        } else {
            AuditRecord action = ((Audit) record).action();
            bytes = start(AUDIT, 9 + room(action.transactionId()) + room(action.operator()) + room(action.reason()));
            bytes.putLong(action.at().toEpochMilli()).put(code(ACTIONS, action.action()));
            put(bytes, action.transactionId());
            put(bytes, action.operator());
            put(bytes, action.reason());
        }
        return bytes.hasRemaining() ? Arrays.copyOf(bytes.array(), bytes.position()) : bytes.array();
    }

    /** Refuses what it does not understand: a skipped commit record would turn into a rollback. */
    public static JournalRecord decode(byte[] record) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(record);
        try {
            byte version = bytes.get();
            if (version != VERSION) throw fromLaterRelease("format version " + version);
            JournalRecord decoded = body(bytes.get(), bytes);
            if (bytes.hasRemaining()) throw new IOException("A transaction log record is longer than its contents.");
            return decoded;
        } catch (BufferUnderflowException e) {
            throw new IOException("A transaction log record ends before its contents do.", e);
        }
    }

    private static JournalRecord body(byte kind, ByteBuffer bytes) throws IOException {
        return switch (kind) {
            case DECIDED -> decided(bytes);
            case HISTORY -> {
                List<Opening> openings = new ArrayList<>();
                while (bytes.hasRemaining()) openings.add(new Opening(bytes.getLong(), bytes.getInt()));
                yield new History(openings);
            }
            case LAST_RESOURCE_USE -> new LastResourceUse(site(bytes), bytes.getLong(), bytes.getLong());
            case UNCERTAIN -> new Uncertain(bytes.getLong());
            case AUDIT -> {
                Instant at = Instant.ofEpochMilli(bytes.getLong());
                yield new Audit(
                        new AuditRecord(at, value(ACTIONS, bytes.get()), text(bytes), text(bytes), text(bytes)));
            }
            default -> throw fromLaterRelease("kind " + kind);
        };
    }

    private static Decided decided(ByteBuffer bytes) throws IOException {
        TransactionId id = TransactionId.read(bytes);
        byte flags = bytes.get();
        if ((flags & ~3) != 0) throw fromLaterRelease("flags " + flags);
        long millis = bytes.getLong();
        List<Part> parts = new ArrayList<>();
        while (bytes.hasRemaining()) {
            int number = Short.toUnsignedInt(bytes.getShort());
            BranchState state = value(STATES, bytes.get());
            parts.add(new Part(number, site(bytes), state));
        }
        return new Decided(id, (flags & 1) != 0, (flags & 2) != 0, millis, parts);
    }

    private static ByteBuffer start(byte kind, int room) {
        return ByteBuffer.allocate(2 + room).put(VERSION).put(kind);
    }

    private static int room(Site site) {
        return 1 + room(site.resource()) + room(site.server());
    }

    private static int room(String text) {
        return 2 + 3 * text.length();
    }

    private static void put(ByteBuffer bytes, Site site) {
        bytes.put((byte) (site.messages() ? 1 : 0));
        put(bytes, site.resource());
        put(bytes, site.server());
    }

    private static void put(ByteBuffer bytes, String text) {
        byte[] encoded = text.getBytes(UTF_8);
        if (encoded.length > MAX_TEXT_BYTES) {
            throw new IllegalArgumentException("A text of " + encoded.length + " bytes does not fit a log record.");
        }
        bytes.putShort((short) encoded.length).put(encoded);
    }

    private static Site site(ByteBuffer bytes) {
        boolean messages = bytes.get() != 0;
        return new Site(text(bytes), text(bytes), messages);
    }

    private static String text(ByteBuffer bytes) {
        byte[] encoded = new byte[Short.toUnsignedInt(bytes.getShort())];
        bytes.get(encoded);
        return new String(encoded, UTF_8);
    }

    private static <T> byte code(List<T> values, T value) {
        int code = values.indexOf(value);
        if (code < 0) throw new IllegalArgumentException(value + " is never stored.");
        return (byte) code;
    }

    private static <T> T value(List<T> values, byte code) throws IOException {
        if (code < 0 || code >= values.size()) throw fromLaterRelease("code " + code);
        return values.get(code);
    }

    private static IOException fromLaterRelease(String what) {
        return new IOException("A transaction log record has " + what
                + ", which this release does not know. Use the release that wrote it, or a later one.");
    }
}
