package dev.maynard.testkit.simulator.disk;

import static java.util.Objects.requireNonNull;

import dev.maynard.log.StoreInUseException;
import dev.maynard.log.internal.disk.Disk;
import dev.maynard.log.internal.disk.DiskFile;
import dev.maynard.testkit.simulator.disk.DiskFaults.Fault;
import dev.maynard.testkit.simulator.disk.DiskFaults.Operation;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One process's use of a simulated disk, and the place where faults strike. */
final class Mount implements Disk {
    private final SimulatedDisk disk;
    private final DiskFaults faults;
    private final Runnable onDeath;
    private boolean dead;
    private @Nullable String lockHolder;

    Mount(SimulatedDisk disk, DiskFaults faults, Runnable onDeath) {
        this.disk = disk;
        this.faults = faults;
        this.onDeath = onDeath;
    }

    void die() {
        dead = true;
        onDeath.run();
    }

    /** Like the real disk's, it makes and then syncs, and trusts a directory that is there. */
    @Override
    public void createDirectories(Path path) throws IOException {
        Path parent = path.getParent();
        if (parent == null || find(path) != null) return;
        createDirectories(parent);
        CachedDirectory in = directory(parent);
        change(
                Operation.MAKE_DIRECTORY,
                path,
                () -> in.move(new CachedDirectory(disk.platter.random), null, name(path)));
        syncDirectory(parent);
    }

    @Override
    public List<String> list(Path path) throws IOException {
        look(Operation.LIST, path);
        return find(path) instanceof CachedDirectory directory ? directory.names() : List.of();
    }

    @Override
    public DiskFile create(Path path) throws IOException {
        if (find(path) != null) delete(path);
        CachedDirectory in = parentOf(path);
        CachedFile file = new CachedFile(disk.platter);
        change(Operation.CREATE, path, () -> in.move(file, null, name(path)));
        return new Handle(path, file);
    }

    @Override
    public DiskFile open(Path path) throws IOException {
        look(Operation.OPEN, path);
        return new Handle(path, file(path));
    }

    @Override
    public void rename(Path from, Path to) throws IOException {
        CachedDirectory in = parentOf(from);
        CachedFile file = file(from);
        change(Operation.RENAME, from, () -> in.move(file, name(from), name(to)));
    }

    @Override
    public void delete(Path path) throws IOException {
        CachedDirectory in = parentOf(path);
        change(Operation.DELETE, path, () -> {
            if (!(in.find(name(path)) instanceof CachedFile file)) return;
            in.move(file, name(path), null);
            file.free();
        });
    }

    @Override
    public void syncDirectory(Path path) throws IOException {
        change(Operation.SYNC_DIRECTORY, path, directory(path)::sync);
    }

    @Override
    public Closeable lock(Path path, String owner, Duration wait) throws IOException {
        look(Operation.LOCK, path);
        if (lockHolder != null) throw new StoreInUseException(path.toString(), lockHolder, true);
        lockHolder = owner;
        return () -> lockHolder = null;
    }

    private @Nullable Inode find(Path path) {
        Path parent = path.getParent();
        if (parent == null) return disk.root;
        return find(parent) instanceof CachedDirectory in ? in.find(name(path)) : null;
    }

    private CachedFile file(Path path) throws NoSuchFileException {
        if (find(path) instanceof CachedFile file) return file;
        throw new NoSuchFileException(path.toString());
    }

    private CachedDirectory directory(Path path) throws NoSuchFileException {
        if (find(path) instanceof CachedDirectory directory) return directory;
        throw new NoSuchFileException(path.toString());
    }

    private CachedDirectory parentOf(Path path) throws NoSuchFileException {
        return directory(requireNonNull(path.getParent()));
    }

    private static String name(Path path) {
        return String.valueOf(path.getFileName());
    }

    private void look(Operation operation, Path path) throws IOException {
        suffer(faultAt(operation, path));
    }

    private void change(Operation operation, Path path, Runnable effect) throws IOException {
        Fault fault = faultAt(operation, path);
        if (fault == Fault.NONE || disk.platter.random.nextBoolean()) effect.run();
        suffer(fault);
    }

    private Fault faultAt(Operation operation, Path path) throws IOException {
        if (dead) throw new Failure("The process is dead");
        return faults.at(operation, path);
    }

    private void suffer(Fault fault) throws IOException {
        if (fault == Fault.NONE) return;
        if (fault == Fault.KILL) disk.kill();
        if (fault == Fault.POWER_CUT) disk.cutPower();
        throw new Failure("Input/output error");
    }

    private final class Handle implements DiskFile {
        private final Path path;
        private final CachedFile file;
        private boolean closed;

        Handle(Path path, CachedFile file) {
            this.path = path;
            this.file = file;
        }

        @Override
        public long size() throws IOException {
            suffer(begin(Operation.SIZE));
            return file.size();
        }

        @Override
        public byte[] read(long offset, int length) throws IOException {
            suffer(begin(Operation.READ));
            return file.read(Math.toIntExact(offset), length);
        }

        @Override
        public void write(long offset, byte[] bytes, int length) throws IOException {
            Fault fault = begin(offset + length > file.size() ? Operation.GROW : Operation.WRITE);
            boolean whole = fault == Fault.NONE || disk.platter.random.nextInt(3) == 0;
            file.write(Math.toIntExact(offset), bytes, whole ? length : disk.platter.random.nextInt(length + 1));
            suffer(fault);
        }

        @Override
        public void sync() throws IOException {
            Fault fault = begin(Operation.SYNC);
            if (fault == Fault.ERROR) file.writeBackSome();
            else if (fault == Fault.NONE || disk.platter.random.nextInt(3) == 0) file.sync();
            suffer(fault);
        }

        @Override
        public void close() throws IOException {
            if (closed) return;
            closed = true;
            look(Operation.CLOSE, path);
        }

        private Fault begin(Operation operation) throws IOException {
            if (closed) throw new Failure("The file is closed");
            return faultAt(operation, path);
        }
    }

    /** It has no stack trace, which would cost more than the rest of the operation. */
    private static final class Failure extends IOException {
        private static final long serialVersionUID = 1L;

        Failure(String message) {
            super(message);
        }

        @Override
        public synchronized Throwable fillInStackTrace() {
            return this;
        }
    }
}
