package dev.maynard.samples.bank;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.samples.bank.books.Region;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PostTest {
    @TempDir
    Path directory;

    private Run post(String csv, Path data) throws Exception {
        return Run.bank("post", Files.writeString(directory.resolve("transfers.csv"), csv), "--data", data, "--json");
    }

    @Test
    void anOverdraftIsRolledBackInBothDatabasesAndTheOtherRowsGoOn() throws Exception {
        Path data = GoldenBank.restoreTo(directory.resolve("bank"));

        Run run = post("from,to,amount\n2,1002,0.10\n3,1003,1000.01\n1004,1005,1000\n", data);

        assertThat(run.status()).as(run.err()).isEqualTo(1);
        assertThat(run.out().strip())
                .isEqualTo("{\"rows\":3,\"posted\":2,"
                        + "\"overdrafts\":[{\"row\":3,\"message\":\"account 3 holds 1,000.00 and cannot pay 1,000.01\"}],"
                        + "\"balances\":[{\"account\":2,\"before\":1000.00,\"balance\":999.90},"
                        + "{\"account\":1002,\"before\":1000.00,\"balance\":1000.10},"
                        + "{\"account\":1004,\"before\":1000.00,\"balance\":0.00},"
                        + "{\"account\":1005,\"before\":1000.00,\"balance\":2000.00}]}");
        Run verify = Run.bank("verify", "--data", data, "--json");
        assertThat(verify.flag("balanced")).isTrue();
        assertThat(verify.number("transfers")).isEqualTo(3);
    }

    @Test
    void aFailureStopsThePostingAndSaysWhichRowsAreDone() throws Exception {
        Path data = GoldenBank.restoreTo(directory.resolve("bank"));
        Sql.execute(Sql.h2(data, Region.WEST), "alter table history add check (account_id <> 1003)");

        Run run = post("2,1002,1\n3,1003,1\n4,1004,1\n", data);

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.number("posted")).isEqualTo(1);
        assertThat(run.number("stoppedAtRow")).isEqualTo(2);
        assertThat(run.err()).contains("Row 2 failed", "It was rolled back", "below it were not tried");
        assertThat(Run.bank("verify", "--data", data).status()).isZero();
    }

    @Test
    void aBadRowIsNamedBeforeAnyBankIsOpened() throws Exception {
        Path data = directory.resolve("bank");

        Run run = post("1,1001,5\n2,1002,five\n", data);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("Nothing was posted", "row 2, column 3: amount 'five' is not a number");
        assertThat(run.json().at("/problems/0/row").intValue()).isEqualTo(2);
        assertThat(run.json().at("/problems/0/column").intValue()).isEqualTo(3);
        assertThat(data).doesNotExist();
    }
}
