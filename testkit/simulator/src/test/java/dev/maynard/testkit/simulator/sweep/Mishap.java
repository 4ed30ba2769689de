package dev.maynard.testkit.simulator.sweep;

import dev.maynard.testkit.simulator.disk.DiskFaults.Fault;
import dev.maynard.testkit.simulator.disk.SimulatedDisk;
import java.util.function.Consumer;

/** What happens at one disk operation, and then before the process can react to it. */
enum Mishap {
    KILL(Fault.KILL, disk -> {}),
    POWER_CUT(Fault.POWER_CUT, disk -> {}),
    ERROR(Fault.ERROR, disk -> {}),
    ERROR_THEN_EVICTION(Fault.ERROR, SimulatedDisk::evict),
    ERROR_THEN_KILL(Fault.ERROR, SimulatedDisk::kill),
    ERROR_THEN_POWER_CUT(Fault.ERROR, SimulatedDisk::cutPower);

    final Fault fault;

    @SuppressWarnings("ImmutableEnumChecker") // Each is a stateless lambda.
    final Consumer<SimulatedDisk> sequel;

    Mishap(Fault fault, Consumer<SimulatedDisk> sequel) {
        this.fault = fault;
        this.sequel = sequel;
    }
}
