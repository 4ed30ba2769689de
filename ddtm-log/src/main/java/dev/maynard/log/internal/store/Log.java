package dev.maynard.log.internal.store;

import java.io.Closeable;
import java.io.IOException;
import java.util.UUID;

/**
 * One owner's hold on a durable set of records. Safe for many threads, and deaf to interrupts, whose flag it keeps.
 *
 * <p>Each record gets a position above zero, which rises with each append and stays the record's address for as long as it lives.
 * It lives until a later change releases it, and the store then takes its space back. Changes become durable whole and
 * in order: a crash loses only some last ones, none of them forced. The positions of lost records may be given out
 * again.
 *
 * <p>Once an append has failed the log is stopped. Open it again, to go on and to learn what was written.
 */
public interface Log extends Closeable {
    /** Random, chosen when the log was created. */
    UUID id();

    /** Higher than that of every earlier owner. */
    long epoch();

    /**
     * Makes a change durable, and with it every earlier one. Callers that arrive together share a sync.
     *
     * @return the position of the change's first record; the others follow it one by one
     */
    long force(Change change) throws AppendException;

    /** Like {@link #force}, but the change waits in memory for the next force or flush. */
    long appendLazily(Change change) throws AppendException;

    /**
     * Like {@link #force}, but the change need only outlast this process. A power cut may still take it, until the next
     * force or flush. A store that has no cheaper way forces it.
     */
    default long appendPromptly(Change change) throws AppendException {
        return force(change);
    }

    /** Makes lazy changes durable and takes space back. A log has no thread, so its owner calls this now and then. */
    void flush() throws AppendException;

    /** Whether a flush would take space back. Each takes only a little, so that no append waits long behind it. */
    default boolean hasSpaceToTakeBack() {
        return false;
    }

    /**
     * The record at a position.
     *
     * @throws java.util.NoSuchElementException if there is none, or its release has been written
     */
    byte[] read(long position) throws IOException;

    /** Shows each durable live record, in order of position. */
    void replay(RecordVisitor visitor) throws IOException;

    /** Returns only if, at some moment during the call, this owner was neither fenced nor stopped. */
    void confirmOwnership() throws NotWrittenException;

    /** Like {@link #confirmOwnership}, from what this owner knows already. It never blocks. */
    default void requireRunning() throws NotWrittenException {
        confirmOwnership();
    }

    LogStatistics statistics();

    /**
     * How many more bytes the log can take, and still leave the store the room that releasing records needs. It may be
     * negative. A store that cannot tell gives {@link Long#MAX_VALUE}.
     */
    default long spareBytes() {
        return Long.MAX_VALUE;
    }

    /** Flushes, if the log still works, and stops it. */
    @Override
    void close() throws IOException;

    /** Receives a log's records. */
    interface RecordVisitor {
        void visit(long position, byte[] record) throws IOException;
    }
}
