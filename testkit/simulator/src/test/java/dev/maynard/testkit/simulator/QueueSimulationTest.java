package dev.maynard.testkit.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.testkit.simulator.chance.Census;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class QueueSimulationTest {
    private static final int SEEDS = 600;

    @Test
    void theQueuesMatchTheirModelThroughEveryFault() {
        Campaign.Result result = new Campaign(Subject.QUEUES, 1, SEEDS, done -> {}).run(1);

        assertThat(result.failure())
                .as("Replay it with bin/simulate --queues --seed")
                .isNull();
        assertThat(Subject.QUEUES.counts(result.census()))
                .allSatisfy(
                        (event, count) -> assertThat(count).as(event.toString()).isPositive());
    }

    @Test
    void aSeedAlwaysGivesTheSameTranscript() {
        for (long seed = 1; seed <= 30; seed++) {
            assertThat(transcript(seed)).as("seed %d", seed).isNotEmpty().isEqualTo(transcript(seed));
        }
    }

    private static List<String> transcript(long seed) {
        List<String> lines = new ArrayList<>();
        Subject.QUEUES.run(seed, new Census(), lines::add);
        return lines;
    }
}
