package dev.maynard.log.internal.disk;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.locks.ReentrantLock;

/**
 * A real file. {@code FileChannel} is of no use here, because an interrupt closes it for every thread. {@code
 * RandomAccessFile} ignores interrupts but can only sync the time stamps too, which costs a journal commit. So data
 * goes through that, and syncs through an asynchronous channel, whose {@code force} runs on the caller's thread.
 */
final class LocalFile implements DiskFile {
    private final RandomAccessFile data;
    private final AsynchronousFileChannel syncs;
    private final ReentrantLock pointerLock = new ReentrantLock();

    /** Where the file pointer is, or -1 if that is not known. It saves a system call on each append. */
    private long pointer = -1;

    /** Opens a file that exists. */
    LocalFile(Path file) throws IOException {
        syncs = AsynchronousFileChannel.open(file, StandardOpenOption.WRITE);
        try {
            data = new RandomAccessFile(file.toFile(), "rw");
        } catch (IOException e) {
            syncs.close();
            throw e;
        }
    }

    @Override
    public long size() throws IOException {
        return syncs.size();
    }

    @Override
    public byte[] read(long offset, int length) throws IOException {
        byte[] bytes = new byte[length];
        pointerLock.lock();
        try {
            seek(offset);
            data.readFully(bytes);
            pointer = offset + length;
            return bytes;
        } finally {
            pointerLock.unlock();
        }
    }

    @Override
    public void write(long offset, byte[] bytes, int length) throws IOException {
        pointerLock.lock();
        try {
            seek(offset);
            data.write(bytes, 0, length);
            pointer = offset + length;
        } finally {
            pointerLock.unlock();
        }
    }

    private void seek(long offset) throws IOException {
        boolean there = pointer == offset;
        pointer = -1;
        if (!there) data.seek(offset);
    }

    @Override
    public void sync() throws IOException {
        syncs.force(false);
    }

    @Override
    public void close() throws IOException {
        try (syncs) {
            data.close();
        }
    }
}
