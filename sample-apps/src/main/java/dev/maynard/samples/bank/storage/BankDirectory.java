package dev.maynard.samples.bank.storage;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Text;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Properties;
import java.util.UUID;

/** A directory that one command holds at a time. Its deed ties it, and so the transaction log in it, to one bank. */
final class BankDirectory implements AutoCloseable {
    private static final String FORMAT = "1";
    private static final String DEED = "bank.id";

    private final Path path;
    private final FileChannel lock;

    /** Which bank the directory serves, and whether the databases are files in it. */
    record Deed(UUID bank, boolean embedded) {}

    private BankDirectory(Path path, FileChannel lock) {
        this.path = path;
        this.lock = lock;
    }

    static boolean hasDeed(Path path) {
        return Files.exists(path.resolve(DEED));
    }

    /** Makes the directory if need be, and locks it. */
    static BankDirectory hold(Path path) {
        try {
            Path lockFile = Files.createDirectories(path).resolve("bank.lock");
            FileChannel lock = FileChannel.open(lockFile, CREATE, WRITE);
            if (!tryLock(lock)) {
                lock.close();
                throw new BadInputException("Another bank command (process "
                        + Files.readString(lockFile, ISO_8859_1).strip() + ") is using " + path
                        + ". Run this one when it has ended.");
            }
            lock.truncate(0).write(ByteBuffer.wrap((ProcessHandle.current().pid() + "\n").getBytes(ISO_8859_1)));
            return new BankDirectory(path, lock);
        } catch (IOException e) {
            throw new BadInputException("Cannot keep a bank in " + path + ": " + Text.reason(e)
                    + ". Give --data a directory you can write.");
        }
    }

    private static boolean tryLock(FileChannel file) throws IOException {
        try {
            return file.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }

    Path path() {
        return path;
    }

    Optional<Deed> deed() {
        if (!hasDeed(path)) return Optional.empty();
        Path file = path.resolve(DEED);
        try (Reader reader = Files.newBufferedReader(file, ISO_8859_1)) {
            Properties deed = new Properties();
            deed.load(reader);
            if (!deed.getProperty("format", "").equals(FORMAT)) {
                throw new BadInputException(file + " is not in format " + FORMAT
                        + ", which this program reads. Use the version that made it, or another directory.");
            }
            return Optional.of(new Deed(
                    UUID.fromString(deed.getProperty("bank", "")), Boolean.parseBoolean(deed.getProperty("embedded"))));
        } catch (IOException | IllegalArgumentException e) {
            throw new BadInputException("Cannot read " + file + ": " + Text.reason(e) + ". Restore or remove it.");
        }
    }

    void write(Deed deed) {
        String text = "format=" + FORMAT + "\nbank=" + deed.bank() + "\nembedded=" + deed.embedded() + "\n";
        try {
            Path draft = Files.writeString(path.resolve(DEED + ".new"), text, CREATE, TRUNCATE_EXISTING, WRITE, SYNC);
            Files.move(draft, path.resolve(DEED), ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        try {
            lock.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
