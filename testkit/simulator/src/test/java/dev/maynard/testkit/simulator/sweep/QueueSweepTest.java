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
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Runs faultless histories of the queues again and again, with each mishap at each of their disk operations. */
class QueueSweepTest {
    private static final List<Event> WANTED = List.of(
            Event.ITEM_REDELIVERED,
            Event.ITEM_SENT_TO_ERROR_QUEUE,
            Event.QUEUE_BRANCH_RECOVERED,
            Event.EARLY_PUTS_SYNCED,
            Event.ITEM_MOVED_BACK,
            Event.SEGMENT_DELETED);
    private static final int HISTORIES = 2;
    private static final int STEPS = 70;
    private static final int NEVER = -1;

    @Test
    void theQueuesMatchTheirModelWhereverTheDiskFails() {
        long[] seeds = LongStream.rangeClosed(1, 5000)
                .filter(QueueSweepTest::isEventful)
                .limit(HISTORIES)
                .toArray();
        assertThat(seeds).hasSize(HISTORIES);
        for (long seed : seeds) sweep(seed);
    }

    private static void sweep(long seed) {
        Census census = new Census();
        int operations = play(seed, census, NEVER, Mishap.KILL);
        for (int at = 0; at < operations; at++) {
            for (Mishap mishap : Mishap.values()) play(seed, census, at, mishap);
        }
        System.out.println("Swept the queues: seed " + seed + ", " + operations + " operations");
    }

    /** Any change in how the queues use the disk changes every seed's history, so no one seed stays a good choice. */
    private static boolean isEventful(long seed) {
        Census census = new Census();
        play(seed, census, NEVER, Mishap.KILL);
        return WANTED.stream().allMatch(event -> census.counts().getOrDefault(event, 0L) > 0);
    }

    /** Returns how many disk operations the history made. */
    private static int play(long seed, Census census, int at, Mishap mishap) {
        Fate fate = new Fate(seed, census, null);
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
        assertThat(fate.violation())
                .as("seed %d, %s at operation %d", seed, mishap, at)
                .isNull();
        return operations.get();
    }
}
