package dev.maynard.samples.bank.crash;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.samples.bank.Run;
import dev.maynard.samples.bank.storage.Premises;
import dev.maynard.samples.bank.storage.Premises.IfAbsent;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.FileSystemUtils;

class DemoTest {
    @TempDir
    Path directory;

    @Test
    void aKillBetweenThePhasesLosesNothing() throws Exception {
        Run run = Run.bankProcess(directory, "demo", "--transfers", 200, "--data", "kept", "--json");

        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.number("committed")).isEqualTo(200);
        assertThat(run.number("overdrafts"))
                .as("rollbacks beside other H2 writers")
                .isZero();
        assertThat(run.number("transfers")).isEqualTo(run.number("committed"));
        assertThat(run.number("lost")).isZero();
        assertThat(run.number("duplicated")).isZero();
        assertThat(run.flag("balanced")).isTrue();
        assertThat(run.number("inDoubtAtFault")).isGreaterThanOrEqualTo(2);
        assertThat(run.number("recoveredCommits")).isPositive();
        assertThat(run.number("recoveredRollbacks")).isGreaterThanOrEqualTo(2);
        assertThat(run.number("recoveryMillis")).isPositive();
        assertThat(run.err()).contains("kill -9").doesNotContain("Hibernate", "Spring", "WARN", "\r", "\033");
        assertThat(Run.bank("verify", "--data", directory.resolve("kept")).status())
                .isZero();
    }

    @Test
    void theDemoFailsWithoutItsLogAndVerifyMendsTheBooksOnceItIsBack() throws Exception {
        Path data = directory.resolve("bank");
        Path log = data.resolve("log");
        Path hidden = directory.resolve("hidden");
        Run run;
        try (Premises premises = Premises.embedded(data, IfAbsent.LOAD)) {
            run = Run.of(console -> new Demo(premises, console, 100, location -> Files.move(log, hidden)).run(1));
        }

        assertThat(run.status()).as(run.err()).isEqualTo(1);
        assertThat(run.flag("balanced")).isFalse();
        assertThat(run.number("halfTransfers")).isPositive();
        assertThat(run.number("leftPrepared")).isGreaterThanOrEqualTo(2);

        FileSystemUtils.deleteRecursively(log);
        Files.move(hidden, log);
        Run verify = Run.bank("verify", "--data", data);

        assertThat(verify.status()).as(verify.out() + verify.err()).isZero();
        assertThat(verify.err()).contains("Recovery committed");
    }
}
