package dev.maynard.samples.bank.tpca.acid;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.samples.bank.tpca.result.Finding;
import dev.maynard.samples.bank.tpca.terminal.Counter;
import dev.maynard.samples.bank.tpca.terminal.MockBank;
import dev.maynard.samples.bank.tpca.terminal.MockBank.Flaw;
import dev.maynard.samples.bank.tpca.terminal.Script;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProbesTest {
    private static List<Finding> probe(Flaw flaw) throws IOException {
        try (MockBank bank = new MockBank(flaw)) {
            return new Probes(new Counter(bank.address()), new Script.Floor(20, 2, 100)).run();
        }
    }

    @Test
    void aSoundBankPasses() throws IOException {
        assertThat(probe(Flaw.NONE)).hasSize(4).allMatch(finding -> finding.verdict() == Finding.Verdict.PASSED);
    }

    @ParameterizedTest
    @CsvSource({
        "FORGETS_DEPOSITS, A committed transaction changes its account",
        "KEEPS_HALF_AN_ABORTED_TRANSFER, An aborted transaction changes nothing",
        "LOSES_UPDATES, Transactions on one account take turns",
        "SHOWS_UNCOMMITTED_WORK, Nobody sees the work of one that aborts",
        "IS_BUSY_AT_FIRST, A committed transaction changes its account"
    })
    void eachFlawIsFirstCaughtByItsOwnTest(Flaw flaw, String test) throws IOException {
        assertThat(probe(flaw))
                .filteredOn(finding -> finding.verdict() == Finding.Verdict.FAILED)
                .extracting(Finding::test)
                .startsWith(test);
    }
}
