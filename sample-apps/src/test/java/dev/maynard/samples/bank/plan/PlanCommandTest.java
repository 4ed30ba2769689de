package dev.maynard.samples.bank.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.maynard.samples.bank.Run;
import dev.maynard.samples.bank.tpca.result.Costs;
import dev.maynard.samples.bank.tpca.result.Level.Purpose;
import dev.maynard.samples.bank.tpca.result.TpcaResult.Mode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class PlanCommandTest {
    /** The warehouse workload of the 1987 paper, on one VAX 8700 and on four. */
    private static final String WAREHOUSE = "cluster --nodes 8 --node-tps 10.5 --locks 26 --measured 4=34.5";

    @TempDir
    Path directory;

    private static Run run(String line) {
        return Run.bank((Object[]) ("plan " + line).split(" "));
    }

    private static JsonNode plan(String line) {
        Run run = run(line + " --json");
        assertThat(run.status()).as(run.err()).isZero();
        return run.json();
    }

    private static double figure(JsonNode json, String key) {
        return json.required(key).doubleValue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"throughput", "size", "availability", "cluster"})
    void eachToolHasHelpAndOwnsUpToItsDefaults(String tool) {
        assertThat(run(tool + " --help").out()).startsWith("Usage: bank plan " + tool);
        assertThat(run(tool).out()).contains(" default ");
    }

    @Test
    void oneNodeAndFourPredictThePapersEight() {
        JsonNode eight = plan(WAREHOUSE);

        assertThat(figure(eight, "tps")).isCloseTo(66, withinPercentage(2));
        assertThat(figure(eight, "speedup")).isCloseTo(6.3, within(0.1));
        assertThat(figure(eight.get("sizes").get(3), "tps")).isCloseTo(34.5, within(1e-9));
    }

    /** Four nodes did 220 I/Os a second at 34.5 tps, and the twelve disks peaked at 320. */
    @Test
    void twelveDisksHoldThePapersEightNodesBack() {
        JsonNode eight = plan(WAREHOUSE + " --ios 6.38 --shared-iops 320");

        assertThat(eight.get("limitedBy").stringValue()).isEqualTo("disks");
        assertThat(figure(eight, "tps")).isCloseTo(47.5, withinPercentage(6));
        assertThat(eight.get("sizes").get(3).get("limitedBy").stringValue()).isEqualTo("processors");
    }

    @Test
    void twentyTpsNeedsThePapersRows() {
        JsonNode size = plan("size --tps 20");

        assertThat(figure(size, "branches")).isEqualTo(20);
        assertThat(figure(size, "terminals")).isEqualTo(200);
        assertThat(figure(size, "accounts")).isEqualTo(2_000_000);
        assertThat(figure(size, "historyRows")).isEqualTo(20 * 2_592_000);
    }

    @Test
    void sizingFollowsTheFormulas() {
        JsonNode size = plan("size --tps 100 --ios 4 --io-cpu-ms 3.5 --intensity 1.5 --form-ms 2 --field-ms 0.5"
                + " --fields 10 --form-scale 2 --disk-iops 40 --disk-gb 1 --overhead 1 --cached 50 --terminal-kb 100"
                + " --base-mb 64");

        assertThat(figure(size, "cpuMillis")).isEqualTo(4 * 3.5 * 1.5 + 2 * (2 + 0.5 * 10));
        // Each of these needs is a whole number at 70%, which must not be rounded up by one more.
        assertThat(figure(size, "backEndProcessors")).isEqualTo(3);
        assertThat(figure(size, "frontEndProcessors")).isEqualTo(2);
        assertThat(figure(size, "processors")).isEqualTo(5);
        assertThat(figure(size, "highestLoadFactorMillis")).isCloseTo(3.5 / 3, within(1e-9));
        assertThat(figure(size, "disks")).isEqualTo(15);
        assertThat(figure(size, "storageBytes")).isEqualTo(1_000_110_000 + 12_960_000_000L);
        assertThat(figure(size, "memoryBytes")).isEqualTo(64e6 + 1000 * 100e3 + 1_000_110_000 / 2.0);
        assertThat(figure(plan("size --tps 100 --overhead 1 --disk-gb 1"), "disks"))
                .isEqualTo(14);
    }

    @Test
    void aTierAddsItsDowntimeToTheNodes() {
        JsonNode year = plan("availability --nodes 2 --mtbf-hours 999 --repair-hours 1 --failover-seconds 0"
                + " --tier database=1,9999,1,30");

        assertThat(figure(year, "downtimeMinutes")).isCloseTo(525_600 * (1e-6 + 1e-4), within(1e-3));
    }

    @Test
    void aSavedSearchIsHeldAgainstItsLightRun() throws IOException {
        MadeUp search = new MadeUp();
        search.levels.set(1, MadeUp.level(Purpose.STEADY, 900, 900, 14, new Costs(0.1, 0.6, 0.9, null, null, null)));
        Path saved = search.savedIn(directory);

        JsonNode throughput = plan("throughput --from " + saved);

        assertThat(figure(throughput, "saturationTps")).isCloseTo(1000, within(1e-6));
        assertThat(figure(throughput, "predictionErrorPercent")).isEqualTo(11.0);
        assertThat(figure(throughput.at("/inputs/delay-ms"), "value")).isCloseTo(3, within(0.1));
        assertThat(figure(plan("size --ios 7 --from " + saved), "cpuMillis")).isCloseTo(1.5, within(1e-9));
        JsonNode whatIf = plan("throughput --processors 8 --from " + saved);
        assertThat(figure(whatIf, "saturationTps")).isCloseTo(4000, within(1e-6));
        assertThat(whatIf.has("predictionErrorPercent")).isFalse();
    }

    @Test
    void aRateThatIsNoMaximumIsNoTestOfThePrediction() {
        MadeUp chosen = new MadeUp();
        chosen.mode = Mode.FIXED;
        MadeUp capped = new MadeUp();
        capped.levels.remove(0);
        MadeUp slow = new MadeUp();
        slow.levels.set(1, MadeUp.level(Purpose.STEADY, 900, 900, 3000, MadeUp.COSTS));

        for (MadeUp run : List.of(chosen, capped, slow)) {
            Prediction prediction = Prediction.of(run.result()).orElseThrow();
            assertThat(prediction.errorPercent()).isEmpty();
            assertThat(prediction.sentence()).contains("no test");
        }
    }

    @Test
    void aPredictionFromAFewTransactionsSaysSo() {
        MadeUp run = new MadeUp();
        assertThat(Prediction.of(run.result()).orElseThrow().sentence()).doesNotContain("is rough");

        run.levels.set(4, MadeUp.level(Purpose.LIGHT, 1, 3, 5, MadeUp.COSTS));

        assertThat(Prediction.of(run.result()).orElseThrow().sentence()).endsWith("only 3 transactions.");
    }

    @Test
    void aBankThatRanElsewhereGivesNoServiceTimes() throws IOException {
        MadeUp remote = new MadeUp();
        Costs unseen = new Costs(0.2, null, null, null, null, null);
        remote.levels =
                List.of(MadeUp.level(Purpose.STEADY, 9, 9, 5, unseen), MadeUp.level(Purpose.LIGHT, 1, 9, 5, unseen));
        Path saved = remote.savedIn(directory);

        assertThat(run("throughput --from " + saved).err()).contains("Give --cpu-ms");
        assertThat(run("size --from " + saved).err()).contains("Give --io-cpu-ms");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "throughput --cpu-ms 0.001 --processors 100000 --limit-ms 3600000 --percentile 1",
                "throughput --cpu-ms 3600000 --delay-ms 3600000 --limit-ms 0.001 --percentile 99.999",
                "size --tps 1e8 --ios 1e6 --io-cpu-ms 0.000001 --utilization 1",
                "availability --nodes 100000 --needed 1 --mtbf-hours 0.01 --repair-hours 100000",
                "availability --nodes 100000 --needed 99990 --mtbf-hours 1e9 --repair-hours 0.0001",
                "cluster --nodes 100000 --locks 0"
            })
    void theEndsOfTheRangesGiveNumbers(String line) {
        assertThat(plan(line).toString()).doesNotContain("NaN", "Infinity", ":-");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        throughput --cpu-ms 0                         | --cpu-ms must be a number from 0.001
        throughput --cpu-ms NaN                       | not 'NaN'
        throughput --cpu-ms 5d                        | not '5d'
        throughput --processors 1.5                   | whole number
        throughput --from nowhere.json                | no such file
        size --tps 1,500                              | decimals with a point
        size --tps 1e8 --ios 1e6 --io-cpu-ms 1000     | needs over 1,000,000,000 processors
        size --tps 1e999                              | --tps must be
        availability --nodes 2 --needed 3             | --nodes is only 2
        availability --tier database                  | NAME=COUNT
        availability --tier database=2,x,4,30         | MTBF_HOURS of --tier 'database'
        cluster --measured 4                          | NODES=TPS
        cluster --measured 4=10                       | needs --node-tps
        cluster --node-tps 10 --measured 1=10         | NODES of --measured
        cluster --node-tps 10 --measured 4=41         | above 4 times
        """)
    void badInputIsNamed(String line, String message) {
        Run run = run(line + " --json");

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.json().required("error").stringValue()).contains(message);
    }
}
