package dev.maynard.testkit.simulator.disk;

import dev.maynard.log.internal.disk.Disk;
import java.nio.file.Path;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** A machine's disk and page cache, which one process at a time uses. */
public final class SimulatedDisk {
    /** The one directory that is there from the start. */
    public static final Path ROOT = Path.of("/").toAbsolutePath();

    final Platter platter;
    final CachedDirectory root;
    private @Nullable Mount process;

    public SimulatedDisk(RandomGenerator random) {
        this.platter = new Platter(random);
        this.root = new CachedDirectory(random);
    }

    /** Starts a process, and kills the one before it. Once it is dead, all that it asks of the disk fails. */
    public Disk mount(DiskFaults faults, Runnable onDeath) {
        kill();
        process = new Mount(this, faults, onDeath);
        return process;
    }

    /** Starts a process that meets no faults. */
    public Disk mount() {
        return mount(DiskFaults.NONE, () -> {});
    }

    /** Ends the process. The cache keeps what it wrote. */
    public void kill() {
        Mount dying = process;
        process = null;
        if (dying != null) dying.die();
    }

    public void cutPower() {
        kill();
        root.losePower();
    }

    /** Drops the clean pages, and with them the writes that a failed sync left behind. */
    public void evict() {
        root.evict();
    }
}
