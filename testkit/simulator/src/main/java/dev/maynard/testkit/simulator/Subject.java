package dev.maynard.testkit.simulator;

import dev.maynard.testkit.simulator.chance.Census;
import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.nodes.NodesSimulation;
import dev.maynard.testkit.simulator.queues.QueueSimulation;
import dev.maynard.testkit.simulator.run.Simulation;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a seed simulates. */
enum Subject {
    TRANSACTIONS,
    QUEUES,
    NODES;

    /** Runs a seed, and returns the first rule that it saw broken. */
    Optional<String> run(long seed, Census census, @Nullable Consumer<String> transcript) {
        return switch (this) {
            case TRANSACTIONS -> Simulation.run(seed, census, transcript);
            case QUEUES -> QueueSimulation.run(seed, census, transcript);
            case NODES -> NodesSimulation.run(seed, census, transcript);
        };
    }

    /** The counts of the events that can happen in it. */
    Map<Event, Long> counts(Census census) {
        Map<Event, Long> counts = census.counts();
        counts.keySet().removeIf(event -> !has(event));
        return counts;
    }

    private boolean has(Event event) {
        return switch (this) {
            case TRANSACTIONS -> !event.isOfQueues() && !event.isOfNodes();
            case QUEUES -> event.isOfQueues() || QueueSimulation.SHARED_EVENTS.contains(event);
            case NODES -> event.isOfNodes() || NodesSimulation.SHARED_EVENTS.contains(event);
        };
    }
}
