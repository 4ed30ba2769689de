package dev.maynard.samples.bank.nodes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.samples.bank.nodes.Effects.Line;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The node drills' checker can fail. */
class EffectsTest {
    private static final Payment PAYMENT = new Payment(1, 1001, 7);
    private static final Line DEBIT = new Line(1, -7);
    private static final Line CREDIT = new Line(1001, 7);

    private static Effects told(Reply reply, Line... history) {
        return Effects.of(Map.of(PAYMENT, reply), List.of(history));
    }

    @Test
    void oneDebitAndOneCreditPass() {
        assertThat(told(Reply.REPLAYED, DEBIT, CREDIT))
                .isEqualTo(new Effects(1, 1, 0, 0, 0, 0))
                .matches(Effects::eachHadOne);
    }

    @Test
    void anythingElseIsCountedAndFails() {
        assertThat(List.of(
                        told(Reply.COMMITTED, DEBIT),
                        told(Reply.COMMITTED, DEBIT, CREDIT, DEBIT, CREDIT),
                        told(Reply.COMMITTED, DEBIT, CREDIT, new Line(2, 7)),
                        told(Reply.REFUSED, DEBIT, CREDIT),
                        told(Reply.NONE, DEBIT, CREDIT)))
                .containsExactly(
                        new Effects(1, 0, 1, 0, 0, 0),
                        new Effects(1, 0, 0, 1, 0, 0),
                        new Effects(1, 0, 0, 0, 1, 0),
                        new Effects(0, 0, 0, 0, 2, 0),
                        new Effects(0, 0, 0, 0, 0, 1))
                .noneMatch(Effects::eachHadOne);
    }
}
