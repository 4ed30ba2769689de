package dev.maynard.log.internal.directory;

import dev.maynard.log.CorruptLogException;
import dev.maynard.log.StoreInUseException;
import dev.maynard.log.internal.disk.Disk;
import dev.maynard.log.internal.disk.LocalDisk;
import dev.maynard.log.internal.store.Log;
import dev.maynard.log.internal.store.LogNames;
import dev.maynard.log.internal.store.LogStore;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongFunction;
import java.util.random.RandomGenerator;

/**
 * Logs and registers in a directory that one owner holds at a time. A log is the folder {@code NAME.log}. A register is
 * the {@link WholeFile} {@code NAME.register}, whose body is its version and then its value.
 */
public final class DirectoryStore implements LogStore {
    /** The usual and largest length at which a segment is sealed. */
    public static final int SEGMENT_BYTES = 8 * 1024 * 1024;

    private static final String LOG_SUFFIX = ".log";
    private static final int REGISTER_MAGIC = 0x4D594C52; // MYLR

    private final Disk disk;
    private final Path directory;
    private final RandomGenerator random;
    private final int segmentBytes;
    private final Closeable directoryLock;

    private final ReentrantLock lock = new ReentrantLock();
    private final Map<String, DirectoryLog> opened = new TreeMap<>();
    private boolean closed;

    private DirectoryStore(Disk disk, Path directory, RandomGenerator random, int segmentBytes, Closeable held) {
        this.disk = disk;
        this.directory = directory;
        this.random = random;
        this.segmentBytes = segmentBytes;
        this.directoryLock = held;
    }

    /**
     * Takes a directory on the local disk, and makes it if need be.
     *
     * @param owner the name that a second owner is given when it is refused
     * @param wait how long another owner may take to let go
     */
    public static DirectoryStore open(Path directory, String owner, Duration wait) throws IOException {
        return open(new LocalDisk(), directory, owner, wait, new SecureRandom(), SEGMENT_BYTES);
    }

    /** The same on any disk. The random numbers give logs their ids, and must serve many threads. */
    public static DirectoryStore open(
            Disk disk, Path directory, String owner, Duration wait, RandomGenerator random, int segmentBytes)
            throws IOException {
        if (segmentBytes <= SegmentFormat.HEADER_BYTES || segmentBytes > SEGMENT_BYTES) {
            throw new IllegalArgumentException("A segment cannot be " + segmentBytes + " bytes long.");
        }
        Path absolute = directory.toAbsolutePath();
        try {
            disk.createDirectories(absolute);
            return new DirectoryStore(disk, absolute, random, segmentBytes, disk.lock(absolute, owner, wait));
        } catch (StoreInUseException e) {
            throw e;
        } catch (IOException e) {
            throw new IOException("Cannot use " + absolute + " as a log directory: " + e, e);
        }
    }

    /** Whether a local directory holds a log of this name. It touches nothing, so a mistyped path stays as it was. */
    public static boolean holdsLog(Path directory, String name) {
        return Files.isDirectory(directory.resolve(LogNames.checked(name) + LOG_SUFFIX));
    }

    @Override
    public List<String> list() throws IOException {
        return locked(() -> {
            List<String> names = new ArrayList<>();
            for (String entry : disk.list(directory)) {
                if (!entry.endsWith(LOG_SUFFIX)) continue;
                String name = entry.substring(0, entry.length() - LOG_SUFFIX.length());
                if (LogNames.isName(name) && isLog(name)) names.add(name);
            }
            names.sort(null);
            return names;
        });
    }

    /** The directory may be one that also holds an application's own {@code .log} files. */
    private boolean isLog(String name) throws IOException {
        try {
            return folder(name).holdsLog();
        } catch (NotDirectoryException e) {
            return false;
        }
    }

    @Override
    public Log open(String name) throws IOException {
        return locked(() -> {
            LogFolder folder = folder(name);
            fence(name);
            try {
                DirectoryLog log = LogOpening.open(folder);
                opened.put(name, log);
                return log;
            } catch (CorruptLogException e) {
                throw e;
            } catch (IOException e) {
                throw new IOException("Cannot open the log in " + folder.path() + ": " + e, e);
            }
        });
    }

    /** Reads a log that is not open, whatever its state, and changes nothing. */
    public Inspection inspect(String name) throws IOException {
        return locked(() -> {
            LogFolder folder = folder(name);
            if (!folder.holdsLog()) throw new NoSuchFileException(folder.path().toString(), null, "no log is there");
            return LogInspector.inspect(folder);
        });
    }

    /**
     * Replaces a log with one that has the same id, and every record that can still be read.
     *
     * @param notes gives records to add in the same step, from an epoch above that of every earlier owner
     * @return the folder that keeps a copy of the old files
     */
    public Path salvage(String name, LongFunction<List<byte[]>> notes) throws IOException {
        return locked(() -> {
            fence(name);
            Inspection found = inspect(name);
            return LogSalvage.salvage(folder(name), found, notes.apply(LogSalvage.epochAfter(found)));
        });
    }

    @Override
    public Optional<Register> read(String name) throws IOException {
        return locked(() -> {
            Path file = register(name);
            // A writer that died may have left its rename not yet durable.
            disk.syncDirectory(directory);
            ByteBuffer body;
            try {
                body = WholeFile.read(disk, file, REGISTER_MAGIC);
            } catch (NoSuchFileException e) {
                return Optional.empty();
            }
            if (body.remaining() < Long.BYTES) throw new CorruptLogException(file.toString(), 0, "it has no version");
            long version = body.getLong();
            byte[] value = new byte[body.remaining()];
            body.get(value);
            return Optional.of(new Register(version, value));
        });
    }

    @Override
    public boolean compareAndSet(String name, long expectedVersion, byte[] value) throws IOException {
        LogNames.checkRegisterValue(value);
        return locked(() -> {
            if (read(name).map(Register::version).orElse(0L) != expectedVersion) return false;
            ByteBuffer body = ByteBuffer.allocate(Long.BYTES + value.length);
            body.putLong(expectedVersion + 1).put(value);
            WholeFile.replace(disk, register(name), REGISTER_MAGIC, body.array());
            return true;
        });
    }

    @Override
    public void close() throws IOException {
        lock.lock();
        try {
            if (closed) return;
            closed = true;
            IOException failure = null;
            for (DirectoryLog log : opened.values()) {
                try {
                    log.close();
                } catch (IOException e) {
                    failure = e;
                }
            }
            directoryLock.close();
            if (failure != null) throw failure;
        } finally {
            lock.unlock();
        }
    }

    private void fence(String name) {
        DirectoryLog previous = opened.remove(name);
        if (previous != null) previous.fence();
    }

    private LogFolder folder(String name) {
        return new LogFolder(disk, directory.resolve(LogNames.checked(name) + LOG_SUFFIX), random, segmentBytes);
    }

    private Path register(String name) {
        return directory.resolve(LogNames.checked(name) + ".register");
    }

    private <T> T locked(Step<T> step) throws IOException {
        lock.lock();
        try {
            if (closed) throw new IOException("The log store in " + directory + " is closed.");
            return step.run();
        } finally {
            lock.unlock();
        }
    }

    private interface Step<T> {
        T run() throws IOException;
    }
}
