package dev.maynard.samples.bank.tpca.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.samples.bank.tpca.result.Slice;
import org.junit.jupiter.api.Test;

class TallyTest {
    private static final long SECOND = 1_000_000_000;
    private static final Slip SLIP = new Slip("t-1", 1, 1, 1, 250);

    @Test
    void onlyWhatStartsAndCommitsInTheIntervalAddsToTheRate() {
        Tally tally = new Tally(Script.timed(new Script.Floor(10, 1, 100), false, 10, 2, 4));
        tally.committed(SLIP, false, SECOND, 3 * SECOND, 0);
        tally.committed(SLIP, true, 3 * SECOND, 4 * SECOND, 9 * SECOND);
        tally.committed(SLIP, false, 5 * SECOND, 12 * SECOND, 0);

        Outcome outcome = tally.outcome(12 * SECOND);

        assertThat(outcome.measurement().tps()).isEqualTo(0.25);
        assertThat(outcome.measurement().traffic().meanCycleSeconds()).isEqualTo(10);
        assertThat(outcome.measurement().response().count()).isEqualTo(2);
        assertThat(outcome.measurement().response().maxMillis()).isBetween(7000.0, 7010.0);
        assertThat(outcome.measurement().series()).extracting(Slice::tps).containsExactly(0.0, 0.0, 0.0, 1.0, 1.0, 0.0);
        assertThat(outcome.told().cents()).isEqualTo(750);
        assertThat(tally.signal(Signal.Kind.TICK, 12 * SECOND).slow()).isEqualTo(2);
    }
}
