package dev.maynard.samples.bank.plan.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.PriorityQueue;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The paper prints its model's results but not its inputs, so the checks are closed forms and a simulation. */
class QueueingModelTest {
    private static final long SEED = 1991;

    @ParameterizedTest
    @CsvSource({"0.001", "1", "13.9", "500"})
    void oneProcessorAloneIsTheTextbookQueue(double cpuMillis) {
        QueueingModel model = new QueueingModel(1, 0, 1, cpuMillis, 0);

        // Responses are exponential with rate (mu - lambda), so 90% are within 2 s while that is ln(10) / 2 or more.
        assertThat(model.maxQualifiedTps(0.9, 2000)).isCloseTo(1000 / cpuMillis - Math.log(10) / 2, within(1e-4));
    }

    @Test
    void theChanceOfWaitingIsErlangs() {
        assertThat(new QueueingModel(1, 0, 2, 1000, 0).chanceOfWaiting(1)).isCloseTo(1.0 / 3, within(1e-12));
        assertThat(new QueueingModel(1, 0, 3, 1000, 0).chanceOfWaiting(2)).isCloseTo(4.0 / 9, within(1e-12));
    }

    @Test
    void fourEqualStagesInAnIdleSystemAreAnErlangDistribution() {
        QueueingModel model = new QueueingModel(1, 10, 1, 10, 20);

        assertThat(model.shareWithin(0, 30)).isCloseTo(1 - Math.exp(-3) * (1 + 3 + 4.5 + 4.5), within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({"10, 100, 1, 13, 400, 60", "1, 0, 2, 1, 3, 1600", "3, 2, 8, 5, 0.1, 1200"})
    void agreesWithASimulationOfTheNetwork(
            int frontEnds, double frontEndMillis, int processors, double cpuMillis, double delayMillis, double tps) {
        QueueingModel model = new QueueingModel(frontEnds, frontEndMillis, processors, cpuMillis, delayMillis);

        double[] times = simulate(model, tps, 300_000);

        assertThat(model.meanMillis(tps))
                .as("seed %d", SEED)
                .isCloseTo(Arrays.stream(times).average().orElseThrow(), withinPercentage(3));
        for (double share : new double[] {0.5, 0.9}) {
            assertThat(model.percentileMillis(tps, share))
                    .as("seed %d", SEED)
                    .isCloseTo(times[(int) (share * times.length)], withinPercentage(3));
        }
    }

    @ParameterizedTest
    @CsvSource({"10, 100, 1, 13, 400", "1, 0, 64, 0.01, 300", "2, 30, 1000, 200, 0"})
    void atTheMaximumThePercentileIsTheLimit(
            int frontEnds, double frontEndMillis, int processors, double cpuMillis, double delayMillis) {
        QueueingModel model = new QueueingModel(frontEnds, frontEndMillis, processors, cpuMillis, delayMillis);

        double highest = model.maxQualifiedTps(0.9, 2000);

        assertThat(highest).isPositive().isLessThan(model.saturationTps());
        assertThat(model.percentileMillis(highest, 0.9)).isCloseTo(2000, withinPercentage(0.01));
    }

    @Test
    void noRateQualifiesWhenAnIdleSystemIsTooSlow() {
        assertThat(new QueueingModel(1, 0, 4, 1, 1500).maxQualifiedTps(0.9, 2000))
                .isZero();
    }

    /** Unlike {@code nextExponential}, this gives the same numbers on every Java. */
    private static double exponential(Random random) {
        return -Math.log(1 - random.nextDouble());
    }

    /** Sorted response times. Every queue serves in order of arrival. */
    private static double[] simulate(QueueingModel model, double tps, int count) {
        Random random = new Random(SEED);
        double[] frontEndFree = new double[model.frontEnds()];
        double[][] sentAndForwarded = new double[count][];
        double now = 0;
        for (int i = 0; i < count; i++) {
            now += exponential(random) * 1000 / tps;
            int chosen = random.nextInt(frontEndFree.length);
            frontEndFree[chosen] = Math.max(now, frontEndFree[chosen]) + exponential(random) * model.frontEndMillis();
            sentAndForwarded[i] = new double[] {now, frontEndFree[chosen]};
        }
        Arrays.sort(sentAndForwarded, (a, b) -> Double.compare(a[1], b[1]));
        PriorityQueue<Double> processorFree = new PriorityQueue<>();
        for (int i = 0; i < model.processors(); i++) processorFree.add(0.0);
        double[] times = new double[count];
        for (int i = 0; i < count; i++) {
            double done =
                    Math.max(sentAndForwarded[i][1], processorFree.remove()) + exponential(random) * model.cpuMillis();
            processorFree.add(done);
            double delay = (exponential(random) + exponential(random)) * model.delayMillis() / 2;
            times[i] = done + delay - sentAndForwarded[i][0];
        }
        Arrays.sort(times);
        return times;
    }
}
