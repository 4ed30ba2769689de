package dev.maynard.samples.bank.crash;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.samples.bank.app.Answer;
import dev.maynard.samples.bank.audit.AuditReport;
import dev.maynard.samples.bank.audit.Findings;
import dev.maynard.samples.bank.books.Transfer;
import java.math.BigDecimal;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ReckoningTest {
    private final Transfer transfer = Transfer.of(1, 1001, BigDecimal.TEN);
    private final AuditReport untouchedBooks = new AuditReport(
            new AuditReport.Totals(BigDecimal.TEN, BigDecimal.ZERO, BigDecimal.TEN),
            new AuditReport.Counts(0, 0, 0, 0, 0),
            Map.of(),
            new Findings());

    @Test
    void booksThatBalanceStillFailIfAnAcknowledgedTransferIsMissing() {
        Reckoning reckoning = Reckoning.of(Map.of(transfer, Answer.COMMITTED), 0, 0, untouchedBooks);

        assertThat(reckoning.lost()).isEqualTo(1);
        assertThat(reckoning.passed()).isFalse();
    }

    @Test
    void aMissingAnswerOrAHeuristicOutcomeFailsButARefusalDoesNot() {
        assertThat(Reckoning.of(Map.of(transfer, Answer.OVERDRAFT), 0, 0, untouchedBooks)
                        .passed())
                .isTrue();
        assertThat(Reckoning.of(Map.of(), 1, 0, untouchedBooks).passed()).isFalse();
        assertThat(Reckoning.of(Map.of(), 0, 1, untouchedBooks).passed()).isFalse();
    }
}
