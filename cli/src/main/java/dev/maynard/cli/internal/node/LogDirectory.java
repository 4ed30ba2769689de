package dev.maynard.cli.internal.node;

import dev.maynard.cli.internal.terminal.Failure;
import dev.maynard.cli.internal.terminal.Failure.Kind;
import dev.maynard.dtm.TransactionService;
import dev.maynard.dtm.internal.branch.Failures;
import dev.maynard.dtm.internal.environment.Clock;
import dev.maynard.dtm.internal.journal.Journal;
import dev.maynard.dtm.internal.operator.StoppedLog;
import dev.maynard.dtm.operations.Operations;
import dev.maynard.log.StoreInUseException;
import dev.maynard.log.internal.directory.DirectoryStore;
import dev.maynard.log.internal.directory.StoppedDirectory;
import dev.maynard.log.internal.disk.LocalDisk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** A stopped node's log directory. Each method holds its lock, and only for as long as it runs. */
public final class LogDirectory {
    /** Long enough for another run of this command to let go, and short enough to refuse a live node quickly. */
    private static final Duration LOCK_WAIT = Duration.ofMillis(300);

    private static final String HOLDER = "the maynard command";
    private static final String FOLDER = Journal.LOG_NAME + ".log";

    private final Path path;

    /**
     * What a salvage did.
     *
     * @param damaged the log as it was found
     * @param copy the folder that keeps the damaged files
     */
    public record Salvage(StoppedLog damaged, Path copy) {}

    /** Refuses a directory that holds no log, before opening a store there could make one. */
    public LogDirectory(Path directory) {
        path = directory.toAbsolutePath();
        if (DirectoryStore.holdsLog(path, Journal.LOG_NAME) && !files().isEmpty()) return;
        String why;
        if (!Files.isDirectory(path)) why = path + " is not a directory, or this user cannot see it.";
        else if (path.endsWith(FOLDER)) why = path + " is one level too deep.";
        else if (!Files.isReadable(path)) why = "This user may not read " + path + ".";
        else why = path + " holds no transaction log.";
        throw new Failure(
                Kind.NOT_FOUND,
                why + " Give --log the node's log directory (maynard.log.directory), which holds the folder " + FOLDER
                        + ". Nothing was changed.");
    }

    public Path path() {
        return path;
    }

    /** Reads the log, sound or not, and changes none of its files. */
    public StoppedLog read() {
        try (DirectoryStore store = DirectoryStore.open(path, HOLDER, LOCK_WAIT)) {
            return StoppedLog.read(store);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    public long storedBytes() {
        return files().stream().mapToLong(file -> file.toFile().length()).sum();
    }

    /** Reads a log that is fit for {@link #salvage}. */
    public StoppedLog readForSalvage() {
        requireOwner();
        return requireDamage(read());
    }

    public Salvage salvage(String operator, String reason) {
        requireOwner();
        try (DirectoryStore store = DirectoryStore.open(path, HOLDER, LOCK_WAIT)) {
            // Read again under this lock: someone may have salvaged it while the operator was being asked.
            StoppedLog damaged = requireDamage(StoppedLog.read(store));
            return new Salvage(damaged, StoppedLog.salvage(store, Clock.SYSTEM, operator, reason));
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Locks the directory until the result is closed. */
    public StoppedDirectory hold() {
        requireOwner();
        try {
            return new StoppedDirectory(new LocalDisk(), path, HOLDER, LOCK_WAIT);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Opens the log with a service that has no resources, and so can record an order but carry none out. */
    <T> T change(Function<Operations, T> order) {
        requireOwner();
        try (TransactionService service = TransactionService.builder()
                .nodeName(HOLDER)
                .logDirectory(path)
                .logLockWait(LOCK_WAIT)
                .start()) {
            return order.apply(service.operations());
        } catch (UncheckedIOException e) {
            throw failure(e.getCause() == null ? new IOException(e) : e.getCause());
        }
    }

    private StoppedLog requireDamage(StoppedLog log) {
        if (!log.files().damage().isEmpty()) return log;
        throw new Failure(
                Kind.REFUSED,
                "The log in " + path + " is sound, so there is nothing to salvage. Salvaging it would only stop"
                        + " recovery from rolling back undecided branches. Nothing was changed.");
    }

    /** Root can write to any log, but the node could then not write to the files that root has made. */
    private void requireOwner() {
        if (!"root".equals(System.getProperty("user.name"))) return;
        try {
            String owner = Files.getOwner(path.resolve(FOLDER)).getName();
            if (owner.equals("root")) return;
            throw new Failure(
                    Kind.DENIED,
                    "The log in " + path + " belongs to " + owner + ", who could not use files that root adds to it."
                            + " Run this command as " + owner + ". Nothing was changed.");
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private List<Path> files() {
        try (Stream<Path> files = Files.list(path.resolve(FOLDER))) {
            return files.toList();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private Failure failure(IOException e) {
        if (e instanceof StoreInUseException inUse) {
            String holder = "The log directory " + path + " is in use by " + inUse.holder() + ".";
            return new Failure(
                    Kind.IN_USE, holder + " Reach a running node with --url, or stop it and use --log then.", e);
        }
        if (e instanceof AccessDeniedException || e.getCause() instanceof AccessDeniedException) {
            return new Failure(
                    Kind.DENIED,
                    "This user may not lock and open the log in " + path + ". Run the command as the node's user, or"
                            + " look at a copy of the directory.",
                    e);
        }
        return new Failure(Kind.UNAVAILABLE, Failures.sentence(e), e);
    }
}
