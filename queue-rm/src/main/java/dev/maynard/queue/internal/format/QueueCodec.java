package dev.maynard.queue.internal.format;

import dev.maynard.queue.internal.format.QueueRecord.ItemHead;
import dev.maynard.queue.internal.format.QueueRecord.Mark;
import dev.maynard.queue.internal.format.QueueRecord.Prepared;
import dev.maynard.queue.internal.format.QueueRecord.QueueDefinition;
import dev.maynard.queue.internal.format.QueueRecord.SetDefinition;
import dev.maynard.queue.internal.format.QueueRecord.Stage;
import dev.maynard.queue.internal.format.QueueRecord.Uncommitted;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueuedItem.Failure;
import dev.maynard.queue.operations.QueueSet;
import dev.maynard.queue.operations.QueueSettings;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The bytes of the queues' records, in {@link Fields}. Each starts with the format's version and its kind, a byte each.
 *
 * <pre>
 * 1 item         text queue | byte priority | long put | long available | long expires | text key
 *                | int headers | for each: text name, text value | the body, to the end
 * 2 mark         long item | text queue | byte stage | int deliveries | long available | long expires | text origin
 *                | flag failed | if so: text queue, text reason, int deliveries, long at
 * 3 uncommitted  int items
 * 4 prepared     int format | bytes transaction | bytes qualifier | int items | longs earlier | longs taken
 * 5 queue        text name | flag insertion stopped | flag removal stopped | text redirect | flag has settings
 *                | if so: the components of {@link QueueSettings} in order, with durations as long milliseconds
 * 6 set          text name | int queue weight | int item weight | int members | for each: text name, int priority
 * </pre>
 */
public final class QueueCodec {
    private static final int VERSION = 1;

    private static final int ITEM = 1;
    private static final int MARK = 2;
    private static final int UNCOMMITTED = 3;
    private static final int PREPARED = 4;
    private static final int QUEUE = 5;
    private static final int SET = 6;

    private static final int USUAL_BYTES = 128;
    private static final List<Stage> STAGES = List.of(Stage.RESTING, Stage.HELD, Stage.OUT, Stage.REJECTED);

    private QueueCodec() {}

    public static byte[] encode(ItemHead head, Map<String, String> headers, byte[] body) {
        Fields out = start(ITEM).putText(head.queue()).putByte(head.priority());
        out.putLong(head.putAt()).putLong(head.availableAt()).putLong(head.expiresAt());
        out.putText(head.key()).putInt(headers.size());
        headers.forEach((name, value) -> out.putText(name).putText(value));
        return out.endWith(body);
    }

    public static byte[] encode(Mark mark) {
        Fields out = start(MARK).putLong(mark.item()).putText(mark.queue());
        out.putByte(STAGES.indexOf(mark.stage())).putInt(mark.deliveries());
        out.putLong(mark.availableAt()).putLong(mark.expiresAt()).putText(mark.origin());
        Failure failure = mark.failure();
        out.putFlag(failure != null);
        if (failure != null) {
            out.putText(failure.queue()).putText(failure.reason());
            out.putInt(failure.deliveries()).putLong(failure.at().toEpochMilli());
        }
        return out.end();
    }

    public static byte[] encode(Uncommitted uncommitted) {
        return start(UNCOMMITTED).putInt(uncommitted.items()).end();
    }

    public static byte[] encode(Prepared prepared) {
        BranchName branch = prepared.branch();
        Fields out = start(PREPARED).putInt(branch.getFormatId());
        out.putBytes(branch.getGlobalTransactionId()).putBytes(branch.getBranchQualifier());
        out.putInt(prepared.items()).putLongs(prepared.earlier()).putLongs(prepared.taken());
        return out.end();
    }

    public static byte[] encode(QueueDefinition queue) {
        Fields out = start(QUEUE).putText(queue.name());
        out.putFlag(queue.insertionStopped()).putFlag(queue.removalStopped()).putText(queue.redirect());
        QueueSettings settings = queue.settings();
        out.putFlag(settings != null);
        if (settings != null) {
            out.putLong(settings.maxDepth()).putInt(settings.maxBodyBytes());
            out.putInt(settings.maxDeliveries()).putText(settings.errorQueue());
            out.putLong(settings.backOff().toMillis())
                    .putLong(settings.maxBackOff().toMillis());
            out.putFlag(settings.keepsExpired());
            out.putLong(settings.alertDepth()).putLong(settings.alertAge().toMillis());
        }
        return out.end();
    }

    public static byte[] encode(SetDefinition definition) {
        QueueSet set = definition.set();
        Fields out = start(SET).putText(definition.name());
        out.putInt(set.queueWeight())
                .putInt(set.itemWeight())
                .putInt(set.members().size());
        set.members().forEach((name, priority) -> out.putText(name).putInt(priority));
        return out.end();
    }

    private static Fields start(int kind) {
        return Fields.writing(USUAL_BYTES).putByte(VERSION).putByte(kind);
    }

    /** Any record. Of an item, only the head is read. */
    public static QueueRecord decode(byte[] record) throws IOException {
        Fields in = Fields.reading(record);
        try {
            int kind = kindOf(in);
            return switch (kind) {
                case ITEM -> head(in);
                case MARK -> mark(in);
                case UNCOMMITTED -> new Uncommitted(in.getInt());
                case PREPARED -> prepared(in);
                case QUEUE -> queue(in);
                case SET -> set(in);
                default -> throw new IOException("A record in the queues' log is of the unknown kind " + kind + ".");
            };
        } catch (BufferUnderflowException | IllegalArgumentException e) {
            throw malformed(e);
        }
    }

    public static StoredItem decodeItem(byte[] record) throws IOException {
        Fields in = Fields.reading(record);
        try {
            if (kindOf(in) != ITEM) throw new IllegalArgumentException("It should be an item.");
            ItemHead head = head(in);
            Map<String, String> headers = new LinkedHashMap<>();
            for (int left = in.getInt(); left > 0; left--) headers.put(in.getText(), in.getText());
            return new StoredItem(head, Collections.unmodifiableMap(headers), record, in.offset());
        } catch (BufferUnderflowException | IllegalArgumentException e) {
            throw malformed(e);
        }
    }

    public static Mark decodeMark(byte[] record) throws IOException {
        if (decode(record) instanceof Mark mark) return mark;
        throw malformed(new IllegalArgumentException("It should be a mark."));
    }

    private static int kindOf(Fields in) throws IOException {
        int version = in.getByte();
        if (version != VERSION) {
            throw new IOException("A record in the queues' log has format " + version + ", and this release reads only "
                    + VERSION + ". Start the release that wrote it, or a later one.");
        }
        return in.getByte();
    }

    private static ItemHead head(Fields in) {
        String queue = in.getText();
        int priority = in.getByte();
        if (priority > Item.MAX_PRIORITY) throw new IllegalArgumentException("No priority is " + priority + ".");
        return new ItemHead(queue, priority, in.getLong(), in.getLong(), in.getLong(), in.getTextOrNull());
    }

    private static Mark mark(Fields in) {
        long item = in.getLong();
        String queue = in.getText();
        int stage = in.getByte();
        if (stage >= STAGES.size()) throw new IllegalArgumentException("No stage is " + stage + ".");
        return new Mark(
                item,
                queue,
                STAGES.get(stage),
                in.getInt(),
                in.getLong(),
                in.getLong(),
                in.getTextOrNull(),
                in.getFlag() ? failure(in) : null);
    }

    private static Failure failure(Fields in) {
        return new Failure(in.getText(), in.getText(), in.getInt(), Instant.ofEpochMilli(in.getLong()));
    }

    private static Prepared prepared(Fields in) {
        BranchName branch = new BranchName(in.getInt(), in.getBytes(), in.getBytes());
        return new Prepared(branch, in.getInt(), in.getLongs(), in.getLongs());
    }

    private static QueueDefinition queue(Fields in) {
        QueueDefinition queue = new QueueDefinition(in.getText(), null, in.getFlag(), in.getFlag(), in.getTextOrNull());
        if (!in.getFlag()) return queue;
        return queue.withSettings(new QueueSettings(
                in.getLong(),
                in.getInt(),
                in.getInt(),
                in.getText(),
                Duration.ofMillis(in.getLong()),
                Duration.ofMillis(in.getLong()),
                in.getFlag(),
                in.getLong(),
                Duration.ofMillis(in.getLong())));
    }

    private static SetDefinition set(Fields in) {
        String name = in.getText();
        int queueWeight = in.getInt();
        int itemWeight = in.getInt();
        Map<String, Integer> members = new TreeMap<>();
        for (int left = in.getInt(); left > 0; left--) members.put(in.getText(), in.getInt());
        return new SetDefinition(name, new QueueSet(members, queueWeight, itemWeight));
    }

    private static IOException malformed(RuntimeException cause) {
        return new IOException("A record in the queues' log is malformed: " + cause, cause);
    }
}
