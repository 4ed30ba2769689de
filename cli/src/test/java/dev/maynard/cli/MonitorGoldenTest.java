package dev.maynard.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The command reads the endpoint's golden answers, and prints its own golden output. */
class MonitorGoldenTest {
    @Test
    void theJsonOutputKeepsItsFormat() throws IOException {
        JsonNode golden = new JsonMapper().readTree(getClass().getResourceAsStream("/golden/monitor-output-v1.json"));
        try (StandIn node = new StandIn()) {
            node.on("GET /actuator/monitor", 200, answer("applications"));
            node.on("GET /actuator/monitor/running", 200, answer("running"));
            node.on("GET /actuator/monitor/audit", 200, answer("audit"));
            node.on("POST /actuator/monitor/applications/shop", 200, answer("application"));
            node.on("POST /actuator/monitor/running/7", 200, answer("cancelled"));
            node.on("POST /actuator/monitor/definitions", 200, answer("jars"));

            assertThat(golden.properties())
                    .hasSize(7)
                    .allSatisfy(run -> assertThat(node.operator()
                                    .run(("monitor " + run.getKey() + " --json").split(" "))
                                    .exits(0)
                                    .json())
                            .isEqualTo(run.getValue()));
        }
    }

    private static String answer(String name) throws IOException {
        return Files.readString(
                Path.of("../spring-boot-starter/src/test/resources/golden/monitor-v1-" + name + ".json"));
    }
}
