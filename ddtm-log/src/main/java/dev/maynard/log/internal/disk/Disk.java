package dev.maynard.log.internal.disk;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The file operations that the directory store needs. A file's bytes are durable only after {@link DiskFile#sync}, and
 * a new, renamed or deleted name only after {@link #syncDirectory}. An interrupt disturbs none of them.
 */
public interface Disk {
    /** Makes a directory and its missing parents, durably. */
    void createDirectories(Path directory) throws IOException;

    /** The names in a directory, sorted; none if there is no such directory. */
    List<String> list(Path directory) throws IOException;

    /** Makes an empty file, in place of any that has the name. */
    DiskFile create(Path file) throws IOException;

    /** Opens a file to read and write, or throws {@link java.nio.file.NoSuchFileException}. */
    DiskFile open(Path file) throws IOException;

    /** Renames a file within its directory in one step, in place of any that has the new name. */
    void rename(Path from, Path to) throws IOException;

    /** Deletes a file, if it is there. */
    void delete(Path file) throws IOException;

    void syncDirectory(Path directory) throws IOException;

    /** The size of the volume that holds a directory, or null if that is not known. */
    default @Nullable Space space(Path directory) {
        return null;
    }

    /** A volume's size, and how much of it this process can still use. */
    record Space(long totalBytes, long usableBytes) {}

    /**
     * Holds a directory until the result is closed or the process dies.
     *
     * @throws dev.maynard.log.StoreInUseException if another holder keeps it for longer than the wait
     */
    Closeable lock(Path directory, String owner, Duration wait) throws IOException;
}
