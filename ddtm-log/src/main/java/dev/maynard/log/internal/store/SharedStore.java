package dev.maynard.log.internal.store;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;

/**
 * A store that many processes use at once, each as one member. It fences, and reports what it sees. Who is dead and who
 * takes which log is for the members to judge. A call that throws may have taken effect, or may yet.
 */
public interface SharedStore extends LogStore {
    /** Random, and new each time the store is opened. */
    UUID member();

    /**
     * Shows that this member lives, and gives the roster without its tombstones. If the link to the store has broken
     * since the last beat, this one fails, even if the store is back.
     */
    Roster beat() throws IOException;

    /** A log of any standing. */
    Optional<Roster.Entry> find(UUID log) throws IOException;

    /** Makes an empty log that this member holds. */
    Log create(String kind, UUID id, byte[] note) throws IOException;

    /** Opens a log as {@link #open} does, but only if it has not been claimed or released since it was seen. */
    Optional<Log> claim(Roster.Entry seen, byte[] note) throws IOException;

    /** Replaces a log's note, unless this opening has been fenced. */
    void annotate(Log log, byte[] note) throws IOException;

    /** Closes a log and leaves it vacant, unless this opening has been fenced. */
    void release(Log log, byte[] note, boolean drained) throws IOException;

    /** Takes a member off the roster, unless it has beaten since it was seen. Its next beat puts it back. */
    void dismiss(Roster.Member seen) throws IOException;

    /** Deletes the tombstones that are older than this by the store's clock. */
    void expire(Duration age) throws IOException;
}
