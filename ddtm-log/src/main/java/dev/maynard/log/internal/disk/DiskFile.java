package dev.maynard.log.internal.disk;

import java.io.Closeable;
import java.io.IOException;

/** An open file. Safe for many threads. */
public interface DiskFile extends Closeable {
    long size() throws IOException;

    /** Reads exactly so many bytes, or throws {@link java.io.EOFException}. */
    byte[] read(long offset, int length) throws IOException;

    /** Writes {@code bytes[0..length)}, and grows the file if need be. */
    void write(long offset, byte[] bytes, int length) throws IOException;

    /** Makes the bytes and the size durable. */
    void sync() throws IOException;
}
