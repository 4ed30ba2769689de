package dev.maynard.testkit.simulator.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.testkit.simulator.chance.Census;
import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.chance.Fate;
import dev.maynard.testkit.simulator.disk.DiskFaults.Fault;
import dev.maynard.testkit.simulator.disk.DiskFaults.Operation;
import dev.maynard.testkit.simulator.disk.SimulatedDisk;
import dev.maynard.testkit.simulator.queues.QueueSimulation;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Runs one faultless history of the queues again and again, with each mishap at each of its disk operations. */
class QueueSweepTest {
    private static final long SEED = 176;
    private static final int STEPS = 70;
    private static final int NEVER = -1;

    @Test
    void theQueuesMatchTheirModelWhereverTheDiskFails() {
        Census census = new Census();
        int operations = play(census, NEVER, Mishap.KILL);
        for (Event event : List.of(
                Event.ITEM_REDELIVERED,
                Event.ITEM_SENT_TO_ERROR_QUEUE,
                Event.QUEUE_BRANCH_RECOVERED,
                Event.SEGMENT_DELETED)) {
            assertThat(census.counts().get(event)).as(event.toString()).isPositive();
        }
        for (int at = 0; at < operations; at++) {
            for (Mishap mishap : Mishap.values()) play(census, at, mishap);
        }
        System.out.println("Swept the queues: " + operations + " operations");
    }

    /** Returns how many disk operations the history made. */
    private static int play(Census census, int at, Mishap mishap) {
        Fate fate = new Fate(SEED, census, null);
        fate.calmDown();
        SimulatedDisk disk =
                new SimulatedDisk(new SplittableRandom(31L * at + mishap.name().hashCode()));
        AtomicInteger operations = new AtomicInteger();
        AtomicBoolean armed = new AtomicBoolean(true);
        QueueSimulation simulation = new QueueSimulation(
                fate,
                disk,
                (operation, path) -> armed.get() && operation != Operation.READ && operations.getAndIncrement() == at
                        ? mishap.fault
                        : Fault.NONE);
        for (int step = 0; step < STEPS && (at == NEVER || operations.get() <= at); step++) simulation.step();
        armed.set(false);
        if (at != NEVER) {
            simulation.befall(mishap.sequel);
            for (int step = 0; step < 3; step++) simulation.step();
        }
        simulation.finish();
        assertThat(fate.violation()).as("%s at operation %d", mishap, at).isNull();
        return operations.get();
    }
}
