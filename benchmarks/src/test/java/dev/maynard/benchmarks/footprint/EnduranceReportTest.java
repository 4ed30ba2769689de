package dev.maynard.benchmarks.footprint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.benchmarks.footprint.EnduranceMain.Stage;
import java.util.List;
import org.junit.jupiter.api.Test;

class EnduranceReportTest {
    @Test
    void eachBrokenBoundIsAFailureEvenIfALaterStageRecovers() {
        List<Stage> stages = List.of(new Stage(1, 1, 17 << 20), new Stage(1, 1, 1 << 20));

        assertThat(EnduranceReport.of(stages, 33 << 20, false, List.of()).failures())
                .satisfiesExactly(
                        log -> assertThat(log).startsWith("The log grew"),
                        heap -> assertThat(heap).startsWith("A collection left"),
                        stuck -> assertThat(stuck).contains("stuck transaction"));
    }
}
