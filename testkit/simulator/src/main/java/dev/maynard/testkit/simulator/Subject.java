package dev.maynard.testkit.simulator;

import dev.maynard.testkit.simulator.chance.Census;
import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.queues.QueueSimulation;
import dev.maynard.testkit.simulator.run.Simulation;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a seed simulates. */
enum Subject {
    TRANSACTIONS,
    QUEUES;

    /** Runs a seed, and returns the first rule that it saw broken. */
    Optional<String> run(long seed, Census census, @Nullable Consumer<String> transcript) {
        return this == QUEUES
                ? QueueSimulation.run(seed, census, transcript)
                : Simulation.run(seed, census, transcript);
    }

    /** The counts of the events that can happen in it. */
    Map<Event, Long> counts(Census census) {
        Map<Event, Long> counts = census.counts();
        counts.keySet()
                .removeIf(event -> event.isOfQueues()
                        ? this != QUEUES
                        : this == QUEUES && !QueueSimulation.SHARED_EVENTS.contains(event));
        return counts;
    }
}
