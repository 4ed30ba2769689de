package dev.maynard.benchmarks.commit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.benchmarks.contender.Contender;
import dev.maynard.benchmarks.load.Lap;
import dev.maynard.benchmarks.load.Lap.Meter;
import dev.maynard.benchmarks.load.Work;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RowTest {
    /** One lap of one second for each rate. */
    private static Score score(Contender contender, Map<Meter, Long> meters, long... rates) {
        return Score.of(
                contender,
                LongStream.of(rates)
                        .mapToObj(rate -> new Lap(List.of(rate), rate, 1_000_000_000, 1000, meters))
                        .toList());
    }

    private static Row rowOf(Work work, int threads, List<Score> scores) {
        return Row.of(work, threads, scores, Target.of(work));
    }

    @Test
    void theRatioIsOfMediansAndAgainstNarayanasBetterSetting() {
        Row row = rowOf(
                Work.TWO_PHASE,
                16,
                List.of(
                        score(Contender.MAYNARD, Map.of(), 9000, 300, 100),
                        score(Contender.NARAYANA, Map.of(), 100, 100, 500),
                        score(Contender.NARAYANA_ASYNC, Map.of(), 200, 200, 10),
                        score(Contender.LIMIT, Map.of(), 1000, 1000, 1000)));

        assertThat(row.peerRate()).isEqualTo(200);
        assertThat(row.ratio()).isEqualTo(1.5);
        assertThat(row.target()).isEqualTo(1.7);
        assertThat(row.targetMet()).isFalse();
    }

    @Test
    void whatWasNotMeasuredIsNull() {
        Row row = rowOf(Work.TWO_PHASE, 3, List.of(score(Contender.MAYNARD, Map.of(), 100)));

        assertThat(row).extracting(Row::ratio, Row::target, Row::syncsPerCommit).containsOnlyNulls();
        assertThat(row.unsynced()).isEmpty();
    }

    @Test
    void aContenderThatSyncsTooSeldomFailsTheRun() {
        Row row = rowOf(
                Work.TWO_PHASE,
                10,
                List.of(
                        score(Contender.MAYNARD, Map.of(Meter.DISK_FLUSHES, 40L), 1000),
                        score(Contender.NARAYANA, Map.of(Meter.DISK_FLUSHES, 100L), 1000)));

        assertThat(row.unsynced()).singleElement().asString().startsWith("maynard made 0.04 syncs");
    }
}
