package dev.maynard.testkit.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class SimulateCommandTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    private int run(String arguments) {
        out.getBuffer().setLength(0);
        return new CommandLine(new SimulateCommand())
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(arguments.split(" "));
    }

    private JsonNode json(String arguments) {
        assertThat(run(arguments + " --json")).isZero();
        return new JsonMapper().readTree(out.toString());
    }

    @Test
    void theSameSeedsGiveTheSameCountsOnAnyNumberOfThreads() {
        JsonNode alone = json("--from 40 --seeds 60 --threads 1");
        JsonNode together = json("--from 40 --seeds 60 --threads 3");

        assertThat(alone.get("seeds").asInt()).isEqualTo(60);
        assertThat(alone.get("failure").isNull()).isTrue();
        assertThat(alone.get("events").get("told committed").asInt()).isPositive();
        assertThat(together.get("events")).isEqualTo(alone.get("events"));
    }

    @Test
    void oneSeedIsReplayedAsATranscript() {
        assertThat(run("--seed 7")).isZero();

        assertThat(out.toString()).contains("the node starts", "the faults stop", "Seed 7 passes.");
    }

    @ParameterizedTest
    @CsvSource({
        "--seeds 0, --seeds must be from 1",
        "--seeds many, 'many'",
        "--from -1, --from must be from 0",
        "--threads 100000, --threads must be from 1 to 1024",
        "--seed 1 --seeds 5, --seed cannot be given together with --seeds",
        "--nodes --queues, --nodes cannot be given together with --queues",
        "fuzz --seconds 0, --seconds must be from 1"
    })
    void badUsageIsRefusedByName(String arguments, String message) {
        assertThat(run(arguments)).isEqualTo(2);

        assertThat(err.toString()).contains(message);
        assertThat(out.toString()).isEmpty();
    }
}
