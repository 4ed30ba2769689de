package dev.maynard.samples.bank.tpca.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SearchTest {
    @ParameterizedTest
    @CsvSource({"1000, 1000", "1000, 999", "1000, 640", "20000, 37", "2, 1", "1, 1"})
    void findsTheHighestSizeThatPassesToWithinThreePercent(int limit, int capacity) {
        for (double overloaded : new double[] {0, capacity * 0.9, capacity * 2}) {
            List<Integer> tried = new ArrayList<>();

            int found = Search.highest(limit, size -> {
                tried.add(size);
                return new Search.Trial(size <= capacity, overloaded);
            });

            assertThat(found).isBetween((int) (capacity / 1.03), capacity);
            assertThat(tried).doesNotHaveDuplicates().hasSizeLessThan(18).allMatch(size -> size >= 1 && size <= limit);
        }
    }

    @Test
    void endsAtOneBranchWhenNothingPasses() {
        assertThat(Search.highest(500, size -> new Search.Trial(false, 100))).isEqualTo(1);
    }
}
