package dev.maynard.testkit.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.testkit.simulator.chance.Census;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class NodesSimulationTest {
    private static final int SEEDS = 70;

    @Test
    void survivorsFinishWhatLostNodesLeaveThroughEveryFault() {
        Campaign.Result result = new Campaign(Subject.NODES, 1, SEEDS, done -> {}).run(2);

        assertThat(result.failure())
                .as("Replay it with bin/simulate --nodes --seed")
                .isNull();
        assertThat(Subject.NODES.counts(result.census())).doesNotContainValue(0L);
    }

    @Test
    void aSeedGivesTheSameRunWhicheverThreadsCarryIt() {
        for (long seed = 1; seed <= 3; seed++) {
            List<String> first = new ArrayList<>();
            List<String> second = new ArrayList<>();
            Subject.NODES.run(seed, new Census(), first::add);
            Subject.NODES.run(seed, new Census(), second::add);

            assertThat(second)
                    .as("seed %d", seed)
                    .anyMatch(line -> line.contains("the faults stop"))
                    .isEqualTo(first);
        }
    }
}
