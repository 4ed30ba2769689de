package dev.maynard.samples.bank.tpca.acid;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.samples.bank.tpca.result.Finding;
import dev.maynard.samples.bank.tpca.terminal.Outcome.Told;
import dev.maynard.samples.bank.tpca.terminal.Slip;
import java.util.List;
import org.junit.jupiter.api.Test;

class DurabilityTest {
    private static final Slip ANSWERED = new Slip("t-1", 1, 1, 1, 100);
    private static final Slip CUT_OFF = new Slip("t-2", 2, 1, 1, 200);
    private static final Told TOLD = new Told("t-", 1, 100, 1, 0, 0, List.of(ANSWERED), List.of(CUT_OFF));

    private static String judge(Told told, long before, int prepared, Slip... history) {
        Finding finding =
                Durability.compare(new Check("Durability", "Crash"), told, before, List.of(history), prepared);
        return finding.verdict() + ": " + finding.detail();
    }

    @Test
    void aRequestThatWasCutOffMayHaveCommittedOrNot() {
        assertThat(judge(TOLD, 1, 0, ANSWERED)).startsWith("PASSED");
        assertThat(judge(TOLD, 1, 0, ANSWERED, CUT_OFF)).startsWith("PASSED");
    }

    @Test
    void whatIsLostDuplicatedChangedOrLeftPreparedFails() {
        assertThat(judge(TOLD, 1, 0, CUT_OFF)).startsWith("FAILED").contains("1 lost");
        assertThat(judge(TOLD, 1, 0, ANSWERED, ANSWERED)).startsWith("FAILED").contains("1 duplicated");
        assertThat(judge(TOLD, 1, 0, ANSWERED, new Slip("t-2", 2, 1, 1, 201)))
                .startsWith("FAILED")
                .contains("sent: 1");
        assertThat(judge(TOLD, 1, 1, ANSWERED)).startsWith("FAILED").contains("prepared: 1");
        assertThat(judge(new Told("t-", 1, 100, 1, 1, 1, List.of(ANSWERED), List.of(CUT_OFF)), 1, 0, ANSWERED))
                .startsWith("FAILED")
                .contains("never got an answer");
    }

    @Test
    void aCrashThatMetNoLoadProvesNothing() {
        assertThat(judge(TOLD, 0, 0, ANSWERED)).startsWith("FAILED");
        assertThat(judge(new Told("t-", 1, 100, 0, 0, 0, List.of(ANSWERED), List.of()), 1, 0, ANSWERED))
                .startsWith("FAILED");
    }
}
