package dev.maynard.log.internal.directory;

import java.util.List;
import java.util.SortedMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What a log's files hold, read without changing them and without stopping at damage.
 *
 * @param id null if no file that names it is left
 * @param records the live records that can be read, by position
 * @param tornTail whether a crash left a last write unfinished, which is no damage
 */
public record Inspection(
        @Nullable UUID id,
        long epoch,
        long nextPosition,
        SortedMap<Long, byte[]> records,
        boolean tornTail,
        List<Damage> damage) {

    /** A stretch of a file that once was durable and cannot be read. Its length is 0 where that is not known. */
    public record Damage(String file, long offset, long length, String problem) {}
}
