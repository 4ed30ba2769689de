package dev.maynard.testkit.simulator.run;

import dev.maynard.log.CorruptLogException;
import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.chance.Fate;
import dev.maynard.testkit.simulator.disk.DiskFaults;
import dev.maynard.testkit.simulator.disk.SimulatedDisk;
import dev.maynard.testkit.simulator.resources.Estate;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The computer that the node runs on, one process after another, and the faults of its disk. */
final class Machine implements DiskFaults {
    final SimulatedDisk disk;

    /** Small, so that a few transactions fill a segment. */
    final int segmentBytes;

    private final Fate fate;
    private final Estate estate;
    private final Consumer<Node> pause;
    private @Nullable Node node;
    private boolean diskFull;

    Machine(Fate fate, Estate estate, Consumer<Node> pause) {
        this.fate = fate;
        this.estate = estate;
        this.pause = pause;
        this.disk = new SimulatedDisk(fate.newRandom());
        this.segmentBytes = 256 << fate.below(4);
    }

    /** The process that is running, if one is. */
    @Nullable
    Node node() {
        return node;
    }

    /** Starts a process, which may fail to open its log. */
    void start() {
        fate.say("the node starts");
        try {
            node = new Node(fate, estate, segmentBytes, pause, disk.mount(this, this::died));
            node.registerResources();
        } catch (IOException e) {
            fate.count(Event.START_FAILED);
            fate.say("the node cannot start:", e);
            disk.kill();
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof CorruptLogException) fate.violated(e.toString());
            }
        }
    }

    private void died() {
        if (node != null) node.die();
        node = null;
        estate.reap();
    }

    /** Gives the process a chance to die. */
    void threaten(Event kill, Event powerCut) {
        if (fate.strikes(kill)) disk.kill();
        else if (fate.strikes(powerCut)) disk.cutPower();
    }

    void stir() {
        if (diskFull && fate.oneIn(4)) freeSpace();
        else if (!diskFull) diskFull = fate.strikes(Event.DISK_FULL);
        if (fate.strikes(Event.CACHE_EVICTED)) disk.evict();
    }

    void freeSpace() {
        if (diskFull) fate.say("the disk has room again");
        diskFull = false;
    }

    @Override
    public Fault at(Operation operation, Path path) {
        Fault fault = choose(operation);
        if (fault != Fault.NONE) fate.say("disk:", operation, path, "->", fault);
        else if (operation == Operation.SYNC) fate.say("disk:", operation, path);
        else if (operation == Operation.DELETE && path.toString().endsWith(".segment"))
            fate.count(Event.SEGMENT_DELETED);
        return fault;
    }

    private Fault choose(Operation operation) {
        if (diskFull && operation.needsSpace()) return Fault.ERROR;
        // A process that is starting does many operations, and must get through them often enough to do some work.
        if (node == null && !fate.oneIn(4)) return Fault.NONE;
        if (operation == Operation.SYNC && fate.strikes(Event.FAILED_SYNC)) return Fault.ERROR;
        if (operation == Operation.WRITE && fate.strikes(Event.FAILED_WRITE)) return Fault.ERROR;
        if (fate.strikes(Event.DISK_ERROR)) return Fault.ERROR;
        if (fate.strikes(Event.KILL_AT_DISK)) return Fault.KILL;
        return fate.strikes(Event.POWER_CUT_AT_DISK) ? Fault.POWER_CUT : Fault.NONE;
    }
}
