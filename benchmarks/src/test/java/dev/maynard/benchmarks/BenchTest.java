package dev.maynard.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.testkit.junit.Skip;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The shape of what the commands print. The runs are far too short to say anything about speed. */
class BenchTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    Path directory;

    private int bench(String line) {
        List<String> arguments = new ArrayList<>(List.of(line.split(" ")));
        arguments.addAll(List.of("--dir", directory.toString(), "--jvm-option=-XX:TieredStopAtLevel=1"));
        return Bench.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(arguments.toArray(String[]::new));
    }

    private JsonNode json(String line) {
        assertThat(bench(line + " --json")).as(err::toString).isZero();
        assertThat(directory).isEmptyDirectory();
        return new JsonMapper().readTree(out.toString());
    }

    @Test
    void commitReportsEveryContenderInOneJsonObject() {
        JsonNode report = json("commit --work two-phase --threads 1 --rounds 1 --seconds 0.2 --warm-up 0.1");

        assertThat(report.get("rows")).hasSize(1);
        JsonNode row = report.get("rows").get(0);
        assertThat(row.propertyNames()).contains("rate", "peerRate", "ratio", "target", "p99Micros", "syncsPerCommit");
        assertThat(row.get("work").asString()).isEqualTo("two-phase");
        assertThat(row.get("threads").asInt()).isEqualTo(1);
        assertThat(row.get("peer").asString()).isEqualTo("narayana");
        assertThat(row.get("contenders"))
                .extracting(score -> score.get("name").asString())
                .containsExactly("maynard", "narayana", "narayana-async", "atomikos", "limit");
        assertThat(report.at("/settings/narayana/store").asString()).isEqualTo("HornetqObjectStoreAdaptor");
        assertThat(report.at("/settings/narayana-async/asyncPrepare").asString())
                .isEqualTo("true");
        assertThat(report.at("/settings/atomikos/max_actives").asString()).isEqualTo("-1");
    }

    @Test
    void queueRunsBothProvidersAndAccountsForEveryMessage() {
        JsonNode report = json("queue --work send-receive --contender maynard,artemis --threads 1 --rounds 1"
                + " --seconds 0.2 --warm-up 0.1");

        assertThat(report.get("rows")).hasSize(1);
        JsonNode row = report.get("rows").get(0);
        assertThat(row.propertyNames()).contains("work", "threads", "rate", "peer", "peerRate", "ratio");
        assertThat(row.get("contenders"))
                .extracting(result -> result.get("name").asString())
                .containsExactly("maynard", "artemis");
        assertThat(report.get("messagesArrivedOnce").asLong()).isPositive();
        assertThat(report.at("/settings/artemis/journalSyncTransactional").asString())
                .isEqualTo("true");
    }

    @Test
    void monitorFindsEverySuccessInTheBooks() {
        JsonNode report = json(
                "monitor --work debit-credit --branches 2 --conversations 20 --rounds 1 --seconds 0.2 --warm-up 0.5");

        assertThat(report.get("rows"))
                .extracting(row -> row.get("work").asString())
                .containsExactly("debit-credit", "overload", "overload-no-pause");
        assertThat(report.at("/rows/0").propertyNames()).contains("threads", "rate", "peer", "peerRate", "ratio");
        assertThat(report.at("/idleConversations/conversations").asInt()).isEqualTo(20);
        assertThat(report.at("/idleConversations/after/busyConnections").asInt())
                .isZero();
    }

    @Test
    void enduranceCountsItsTransactionsAndFindsTheStuckOne() {
        JsonNode report = json("endurance --transactions 1234");

        assertThat(report.get("transactions").asLong()).isEqualTo(1234);
        assertThat(report.get("stuckTransactionKept").asBoolean()).isTrue();
        assertThat(report.get("peakLogBytes").asLong()).isPositive();
        assertThat(report.get("heapAfterGcBytes").asLong()).isPositive();
    }

    @Test
    void tpcaSetsTheSaturatedRateBesidePgbench() {
        int status = bench("tpca --branches 2 --rounds 1 --seconds 1 --warm-up 0 --json");
        Skip.unless(!err.toString().contains("pgbench is not on the PATH"), "bench tpca", "Install pgbench.");

        assertThat(status).as(err::toString).isZero();
        JsonNode row = new JsonMapper().readTree(out.toString()).at("/rows/0");
        assertThat(row.propertyNames()).contains("threads", "rate", "ratio");
        assertThat(row.get("work").asString()).isEqualTo("saturated");
        assertThat(row.get("peer").asString()).isEqualTo("pgbench");
        assertThat(row.get("peerRate").asDouble()).isPositive();
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void backlogReopensEveryItemAndRacesAnEmptyQueue() {
        JsonNode report = json("backlog --items 1500 --rounds 1");

        assertThat(report.get("rows"))
                .extracting(row -> row.get("work").asString() + " " + row.get("threads"))
                .containsExactly("put 1", "take 1", "put 16", "take 16");
        assertThat(report.get("fullDiskBytes").asLong()).isGreaterThan(1500 * 1024);
    }

    @Test
    void startupTimesEachJvm() {
        JsonNode report = json("startup --rounds 1");

        assertThat(report.get("millis")).containsExactly(report.get("medianMillis"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "commit --work three-phase | four-remote",
                "commit --threads 0 | between 1 and 1024",
                "commit --threads 65 | --threads for postgres",
                "commit --seconds NaN | --seconds must be",
                "commit --work one-phase --contender limit | no one-phase row",
                "queue --threads 65 | between 1 and 64",
                "monitor --branches 1 | --branches must be",
                "tpca --threads 0 | --threads must be",
                "endurance --transactions 0 | --transactions must be"
            })
    void badUsageIsRefusedBeforeAnythingIsMeasured(String line, String hint) {
        assertThat(bench(line)).isEqualTo(2);

        assertThat(err.toString().lines().findFirst()).get().asString().contains(hint);
        assertThat(out.toString()).isEmpty();
    }
}
