package dev.maynard.testkit.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.testkit.simulator.chance.Census;
import dev.maynard.testkit.simulator.run.Simulation;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SimulationTest {
    private static final int SEEDS = 10_000;

    @Test
    void thousandsOfSeedsBreakNoRuleAndMeetEveryFaultAndOutcome() {
        Campaign.Result result = new Campaign(Subject.TRANSACTIONS, 1, SEEDS, done -> {}).run(1);

        assertThat(result.failure()).as("Replay it with bin/simulate --seed").isNull();
        assertThat(result.seeds()).isEqualTo(SEEDS);
        assertThat(Subject.TRANSACTIONS.counts(result.census()))
                .allSatisfy(
                        (event, count) -> assertThat(count).as(event.toString()).isPositive());
    }

    @Test
    void aSeedAlwaysGivesTheSameTranscript() {
        for (long seed = 1; seed <= 100; seed++) {
            assertThat(transcript(seed)).as("seed %d", seed).isNotEmpty().isEqualTo(transcript(seed));
        }
        assertThat(transcript(1)).isNotEqualTo(transcript(2));
    }

    @Test
    void keepingATranscriptChangesNothingThatHappens() {
        Census silent = new Census();
        Census told = new Census();
        for (long seed = 1; seed <= 100; seed++) {
            Simulation.run(seed, silent, null);
            Simulation.run(seed, told, line -> {});
        }

        assertThat(told.counts()).isEqualTo(silent.counts());
    }

    private static List<String> transcript(long seed) {
        List<String> lines = new ArrayList<>();
        Simulation.run(seed, new Census(), lines::add);
        return lines;
    }
}
