package dev.maynard.testkit.simulator.sweep;

import dev.maynard.log.CorruptLogException;
import dev.maynard.log.internal.directory.DirectoryStore;
import dev.maynard.testkit.simulator.disk.DiskFaults;
import dev.maynard.testkit.simulator.disk.SimulatedDisk;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.SplittableRandom;

/** A real store on a disk that goes wrong at one numbered operation, and perhaps again in the recovery from that. */
final class Trial implements DiskFaults {
    static final int NEVER = -1;
    private static final int SEGMENT_BYTES = 200;

    final SimulatedDisk disk;
    private final Plan plan;
    private final SplittableRandom random;
    private DirectoryStore store;
    private Mishap unfolding;
    private boolean armed;
    private int operations;
    private int recoveryOperations;
    private boolean recovering;
    private boolean recovered;
    private int struck;

    /** The second operation counts from the start of the recovery. */
    record Plan(long seed, int at, Mishap first, int againAt, Mishap second) {}

    /** Something to do with the store. */
    interface Step {
        void run(DirectoryStore store) throws IOException;
    }

    Trial(Plan plan) {
        this.plan = plan;
        this.random = new SplittableRandom(plan.seed());
        this.disk = new SimulatedDisk(random.split());
    }

    /** Operations count from now on. */
    void arm() {
        armed = true;
    }

    void disarm() {
        armed = false;
    }

    @Override
    public Fault at(Operation operation, Path path) {
        if (!armed) return Fault.NONE;
        if (operations++ == plan.at()) return strike(plan.first());
        if (recovering && recoveryOperations++ == plan.againAt()) return strike(plan.second());
        return Fault.NONE;
    }

    private Fault strike(Mishap mishap) {
        struck++;
        unfolding = mishap;
        return mishap.fault;
    }

    /** Runs a step, in a new process if the last is dead. Returns whether it ran with no mishap. */
    boolean attempt(Step step) {
        int before = struck;
        try {
            if (store == null) {
                store = DirectoryStore.open(
                        disk.mount(this, () -> store = null),
                        SimulatedDisk.ROOT,
                        "sweep",
                        Duration.ZERO,
                        random,
                        SEGMENT_BYTES);
            }
            step.run(store);
        } catch (IOException e) {
            if (struck == before || e instanceof CorruptLogException) throw new AssertionError(e);
        }
        if (unfolding != null) unfolding.sequel.accept(disk);
        unfolding = null;
        return struck == before;
    }

    /** Repeats a step until it meets no mishap. */
    void recover(Step step) {
        recovering = !recovered;
        boolean done;
        do {
            done = attempt(step);
        } while (!done);
        recovering = false;
        recovered = true;
    }

    /** Whether the second mishap is behind us, so that the rest of a script would only repeat other trials. */
    boolean isSpent() {
        return recovered && plan.againAt() != NEVER;
    }

    boolean isUntouched() {
        return struck == 0;
    }

    int operations() {
        return operations;
    }

    int recoveryOperations() {
        return recoveryOperations;
    }
}
