package dev.maynard.samples.bank.tpca.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.samples.bank.books.Chart;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CustomersTest {
    private static final long SEED = 1991;
    private static final Chart CHART = Chart.tpca(7, 1);

    private final Customers customers = new Customers(
            Script.timed(new Script.Floor(70, 7, 100_000), false, 10, 0, 900), new SplittableRandom(SEED));

    @Test
    void eachTerminalHasItsOwnTellerAndFifteenInAHundredAccountsAreRemote() {
        List<Slip> slips =
                IntStream.range(0, 7000).mapToObj(i -> customers.next(i % 70)).toList();

        assertThat(slips.stream().map(Slip::teller).distinct()).hasSize(70);
        assertThat(slips.stream().map(Slip::reference)).doesNotHaveDuplicates();
        assertThat(slips)
                .as("seed %d", SEED)
                .allMatch(slip -> slip.branch() == CHART.branchOfTeller(slip.teller()))
                .allMatch(slip -> slip.account() >= 1 && slip.account() <= CHART.accounts())
                .allMatch(slip -> customers.isRemote(slip) == (CHART.branchOf(slip.account()) != slip.branch()))
                .filteredOn(customers::isRemote)
                .hasSize(1050);
    }

    @Test
    void thinkTimesAreExponentialAndCutOffAtTenMeans() {
        double[] seconds = DoubleStream.generate(() -> customers.thinkNanos() / 1e9)
                .limit(100_000)
                .sorted()
                .toArray();

        assertThat(Arrays.stream(seconds).average().orElseThrow())
                .as("seed %d", SEED)
                .isBetween(9.98, 10.02);
        assertThat(seconds[50_000]).isBetween(6.9, 7.0);
        assertThat(seconds[99_999]).isBetween(80.0, 100.0);
    }
}
