package dev.maynard.samples.bank;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.samples.bank.books.Region;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VerifyTest {
    @TempDir
    Path data;

    @BeforeEach
    void restore() throws Exception {
        GoldenBank.restoreTo(data);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aBankStoredInAnyFormatBalances(int format) throws Exception {
        Run run = Run.bank("verify", "--data", GoldenBank.restoreTo(data.resolve("other"), format), "--json");

        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.flag("balanced")).isTrue();
        assertThat(run.number("transfers")).isEqualTo(1);
        assertThat(run.out()).contains("\"total\":2000000.00");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        update account set balance = balance + 0.01 where id = 7 | The accounts hold 2,000,000.01
        update account set balance = balance + 5 * (2 * id - 15) where id in (7, 8) | account 7 is 995.00, but its history gives 1,000.00
        update teller set balance = 0 where id = 3 | teller 3 is 0.00
        update branch set balance = 0 where id = 3 | branch 3 is 0.00
        delete from account where id = 9 | account 9 is missing
        insert into account values (5000, 50, 0, null) | account 5000, which is not one of its own
        update account set branch_id = 4 where id = 9 | account 9 names branch 4
        delete from history | Only half of transfer
        update history set delta = -12 | differ by 0.50
        update history set teller_id = 2 | names another's teller
        update history set transfer_id = null | belongs to no transfer
        insert into history select random_uuid(), transfer_id, 1, 1, 1, delta, 0, null from history | more than once
        drop table history | The east tables cannot be read
        """)
    void tamperedBooksFail(String tampering, String finding) throws Exception {
        Sql.execute(Sql.h2(data, Region.EAST), tampering);

        Run run = Run.bank("verify", "--data", data);

        assertThat(run.status()).as(run.err()).isEqualTo(1);
        assertThat(run.out()).contains("do NOT balance", finding);
    }
}
