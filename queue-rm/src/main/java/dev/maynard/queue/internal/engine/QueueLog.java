package dev.maynard.queue.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.maynard.log.internal.store.AppendException;
import dev.maynard.log.internal.store.Change;
import dev.maynard.log.internal.store.FateUnknownException;
import dev.maynard.log.internal.store.Log;
import dev.maynard.queue.internal.format.QueueCodec;
import dev.maynard.queue.internal.format.QueueRecord.Mark;
import dev.maynard.queue.internal.format.StoredItem;
import dev.maynard.queue.item.QueueException;
import dev.maynard.queue.item.QueueException.Reason;
import java.io.IOException;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * One opening of the queues' log, in the queues' own terms. The first failure stops it for good, since memory may then
 * be ahead of the log or behind it.
 */
final class QueueLog {
    /** How much may be put before the store is asked again how much room it has. */
    private static final long ROOM_CHECK_BYTES = 1024 * 1024;

    private final Log log;
    private final Runnable onStop;
    private final AtomicReference<QueueException> stopped = new AtomicReference<>();
    private final AtomicLong knownRoom = new AtomicLong();

    QueueLog(Log log, Runnable onStop) {
        this.log = log;
        this.onStop = onStop;
    }

    UUID id() {
        return log.id();
    }

    /** Throws {@link Reason#OUTCOME_UNKNOWN} if the change may be durable all the same. */
    long force(Change change) {
        requireWorking();
        try {
            return append(log::force, change);
        } catch (FateUnknownException e) {
            fail(e);
            throw unknown(e);
        } catch (AppendException e) {
            throw failure(e);
        }
    }

    /** Forces the changes that were appended lazily. They are in the log's hands, so any failure leaves them open. */
    void forceAppended() {
        try {
            log.force(Change.NOTHING);
        } catch (AppendException e) {
            fail(e);
            throw unknown(e);
        }
    }

    long appendPromptly(Change change) {
        requireWorking();
        try {
            return append(log::appendPromptly, change);
        } catch (AppendException e) {
            throw failure(e);
        }
    }

    long appendLazily(Change change) {
        requireWorking();
        try {
            return append(log::appendLazily, change);
        } catch (AppendException e) {
            throw failure(e);
        }
    }

    private interface Appender {
        long append(Change change) throws AppendException;
    }

    private long append(Appender appender, Change change) throws AppendException {
        try {
            return appender.append(change);
        } catch (RuntimeException | Error e) {
            // As when the heap ran out. The change may be written all the same, and memory would never learn where.
            fail(e);
            throw e;
        }
    }

    /** The change that gives an item a new mark. */
    static Change marking(Entry entry, Mark mark) {
        byte[] record = QueueCodec.encode(mark);
        return entry.mark == Entry.NO_MARK ? Change.add(record) : Change.of(List.of(record), entry.mark);
    }

    /** Throws {@link NoSuchElementException} if the item has gone. */
    StoredItem readItem(long id) {
        try {
            return QueueCodec.decodeItem(log.read(id));
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Throws {@link NoSuchElementException} if the mark has been replaced. */
    Mark readMark(long position) {
        try {
            return QueueCodec.decodeMark(log.read(position));
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** The mark of an item that nobody else can change meanwhile. */
    Mark markOf(Entry entry) {
        return entry.mark == Entry.NO_MARK ? entry.firstMark() : readMark(entry.mark);
    }

    /** Refuses a put that would use up the room that takes need, for then nothing could ever free the disk. */
    void requireRoom(long bytes) {
        if (knownRoom.addAndGet(-bytes) >= 0) return;
        long spare = log.spareBytes() - bytes;
        knownRoom.set(Math.min(spare, ROOM_CHECK_BYTES));
        if (spare >= 0) return;
        throw new QueueException(
                Reason.FULL,
                "The disk that holds the queues is nearly full, so the item was not put. Takes still work."
                        + " Take or purge items, or free some space.");
    }

    /** Makes lazy changes durable, and takes some space back. */
    void flush() {
        try {
            log.flush();
        } catch (AppendException e) {
            throw failure(e);
        }
    }

    boolean hasSpaceToTakeBack() {
        return log.hasSpaceToTakeBack();
    }

    void confirmOwnership() {
        requireWorking();
        try {
            log.confirmOwnership();
        } catch (AppendException e) {
            throw failure(e);
        }
    }

    /** Why it has stopped, or null if it works. */
    @Nullable
    QueueException problem() {
        return stopped.get();
    }

    void requireWorking() {
        if (stopped.get() != null) throw refusal();
    }

    void fail(Throwable cause) {
        if (stopped.compareAndSet(null, unavailable(cause))) onStop.run();
    }

    /** Gives a newer reason why it stays stopped. */
    void explain(Throwable cause) {
        stopped.set(unavailable(cause));
    }

    void close() throws IOException {
        stopped.set(new QueueException(Reason.CLOSED, "The queue manager is closed."));
        onStop.run();
        log.close();
    }

    private QueueException failure(IOException cause) {
        fail(cause);
        return refusal();
    }

    private QueueException refusal() {
        QueueException why = requireNonNull(stopped.get());
        return new QueueException(why.reason(), String.valueOf(why.getMessage()), why.getCause());
    }

    private static QueueException unavailable(Throwable cause) {
        return new QueueException(
                Reason.UNAVAILABLE, "The queues are out of use until their log opens again. " + describe(cause), cause);
    }

    private static QueueException unknown(Throwable cause) {
        return new QueueException(
                Reason.OUTCOME_UNKNOWN,
                "The queues' log failed, and the change may or may not have been made. " + describe(cause),
                cause);
    }

    private static String describe(Throwable cause) {
        return cause instanceof IOException && cause.getMessage() != null ? cause.getMessage() : cause.toString();
    }
}
