package dev.maynard.samples.bank.plan.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;

/** The paper gives ratios and trends, but no failure or repair times. */
class AvailabilityTest {
    private static Availability of(Tier... tiers) {
        return new Availability(List.of(tiers));
    }

    private static Tier processors(int count, int needed) {
        return new Tier("processor", count, needed, 1000, 8, 20);
    }

    private static double cluster(int processors, int controllers, int disks) {
        return of(
                        processors(processors, 1),
                        new Tier("controller", controllers, 1, 9000, 8, 5),
                        new Tier("disk", disks, 1, 14_000, 8, 5))
                .downtimeMinutes();
    }

    /** The times were chosen to fit these ratios, so this shows that the model can yield them, and no more. */
    @Test
    void fittedTimesGiveThePapersFourConfigurations() {
        double baseline = cluster(1, 1, 1);

        assertThat(cluster(2, 1, 1) / baseline).isCloseTo(0.16, within(0.005));
        assertThat(cluster(2, 2, 1) / baseline).isCloseTo(0.07, within(0.005));
        assertThat(cluster(2, 2, 2) / baseline).isBetween(0.007, 0.01);
    }

    @Test
    void failuresAreTheSumOverEveryStateThatIsDown() {
        double down = 0;
        for (int broken = 0; broken < 1 << 7; broken++) {
            int nodes = Integer.bitCount(broken & 0b11111);
            int disks = Integer.bitCount(broken >> 5);
            double chance =
                    Math.pow(0.1, nodes) * Math.pow(0.9, 5 - nodes) * Math.pow(0.2, disks) * Math.pow(0.8, 2 - disks);
            if (5 - nodes < 3 || disks == 2) down += chance;
        }

        assertThat(of(new Tier("node", 5, 3, 90, 10, 0), new Tier("disk", 2, 1, 40, 10, 0))
                        .failureMinutes())
                .isCloseTo(down * 525_600, within(1e-6));
    }

    @Test
    void oneSpareDoesNearlyAllThatSparesCan() {
        for (int needed = 1; needed <= 4; needed++) {
            double none = of(processors(needed, needed)).failureMinutes();
            double one = of(processors(needed + 1, needed)).failureMinutes();
            double two = of(processors(needed + 2, needed)).failureMinutes();

            assertThat(of(processors(needed + 1, needed + 1)).failureMinutes()).isGreaterThan(none);
            assertThat(one - two).isPositive().isLessThan((none - one) / 40);
        }
    }

    @Test
    void reconfigurationGrowsInLineWithItsFrequencyAndLengthAndNeedsASpare() {
        // Two parts that each fail once a year, with a pause of a minute.
        assertThat(of(new Tier("node", 2, 1, 8760, 4, 60)).reconfigurationMinutes())
                .isCloseTo(2, within(1e-4));
        assertThat(of(new Tier("node", 2, 1, 876, 4, 360)).reconfigurationMinutes())
                .isCloseTo(120, withinPercentage(0.1));
        assertThat(of(new Tier("node", 1, 1, 8760, 4, 60)).reconfigurationMinutes())
                .isZero();
    }
}
