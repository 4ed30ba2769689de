package dev.maynard.log.internal.store;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * The cluster's shared disk: named logs, and small compare-and-set registers. Safe for many threads. A name is 1 to 100
 * lower-case letters, digits and hyphens.
 */
public interface LogStore extends Closeable {
    /** The largest value of a register. */
    int MAX_REGISTER_BYTES = 64 * 1024;

    /** The names of the logs, in order. */
    List<String> list() throws IOException;

    /**
     * Opens a log, and creates it if there is none of that name. This fences its previous owner: the epoch rises, and
     * none of that owner's appends can land after this returns. Whatever the new owner reads is durable.
     */
    Log open(String name) throws IOException;

    /** A register's durable value, or empty if it was never set. */
    Optional<Register> read(String name) throws IOException;

    /**
     * Sets a register durably, if its version is still the expected one. After an exception, read it to learn whether
     * it was set.
     *
     * @param expectedVersion 0 for a register that was never set; each success adds one
     */
    boolean compareAndSet(String name, long expectedVersion, byte[] value) throws IOException;

    /** Closes the logs that were opened through this store, and gives it up. */
    @Override
    void close() throws IOException;

    /** A register's value and version. */
    @SuppressWarnings("ArrayRecordComponent") // Each read makes its own array.
    record Register(long version, byte[] value) {}
}
