package dev.maynard.samples.bank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.samples.bank.books.Region;
import dev.maynard.samples.bank.storage.Premises;
import dev.maynard.samples.bank.storage.Premises.IfAbsent;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DirectoryTest {
    @TempDir
    Path directory;

    private static void load(Path data) {
        Premises.embedded(data, IfAbsent.LOAD).close();
    }

    private static void assertRefused(Run run, String... message) {
        assertThat(run.status()).as(run.err()).isEqualTo(2);
        assertThat(run.err()).contains(message);
    }

    @Test
    void aNewBankIsStoredInFormat2() throws Exception {
        Path golden = GoldenBank.restoreTo(directory.resolve("golden"), 2);
        Path fresh = directory.resolve("fresh");
        String columns = "select concat_ws(' ', table_name, column_name, data_type, character_maximum_length,"
                + " numeric_precision, numeric_scale, is_nullable) from information_schema.columns"
                + " where table_schema = 'PUBLIC' order by table_name, ordinal_position";

        load(fresh);

        assertThat(Sql.column(Sql.h2(fresh, Region.WEST), columns))
                .isNotEmpty()
                .isEqualTo(Sql.column(Sql.h2(golden, Region.WEST), columns));
        assertThat(Files.readString(fresh.resolve("bank.id")).replaceAll("bank=.*", ""))
                .isEqualTo(Files.readString(golden.resolve("bank.id")).replaceAll("bank=.*", ""));
    }

    @Test
    void aLaterFormatIsRefused() throws Exception {
        Sql.execute(Sql.h2(GoldenBank.restoreTo(directory), Region.WEST), "update bank_label set format = 3");

        assertRefused(Run.bank("verify", "--data", directory), "format 3", "reads formats 1 to 2");
    }

    @Test
    void verifyMakesNothingWhereThereIsNoBank() {
        assertRefused(Run.bank("verify", "--data", directory), "There is no bank in " + directory);
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void aFirstLoadThatWasCutOffIsNoBankUntilItIsFinished() throws Exception {
        load(directory);
        Files.delete(directory.resolve("bank.id"));
        Sql.execute(
                Sql.h2(directory, Region.WEST),
                "update bank_label set loaded = false",
                "drop table account, history",
                "delete from teller",
                "delete from branch");

        assertRefused(Run.bank("verify", "--data", directory), "was cut off");
        load(directory);

        assertThat(Run.bank("verify", "--data", directory).status()).isZero();
    }

    @Test
    void aLostDatabaseIsNotSilentlyOpenedAfresh() throws Exception {
        GoldenBank.restoreTo(directory);

        Files.delete(directory.resolve("west.mv.db"));
        assertThatThrownBy(() -> load(directory)).hasMessageContaining("holds half of a bank");

        Files.delete(directory.resolve("east.mv.db"));
        assertThatThrownBy(() -> load(directory)).hasMessageContaining("a bank that is not in its H2 files");
    }

    @Test
    void aSecondCommandIsToldWhoHoldsTheDirectory() throws Exception {
        try (Premises first = Premises.embedded(directory.resolve("bank"), IfAbsent.LOAD)) {
            assertRefused(
                    Run.bankProcess(directory, "verify", "--data", first.directory()),
                    "Another bank command (process " + ProcessHandle.current().pid() + ")");
        }
        assertThat(Run.bank("verify", "--data", directory.resolve("bank")).status())
                .isZero();
    }

    @Test
    void aPathCannotCarrySettingsToH2() {
        assertRefused(Run.bank("demo", "--data", directory.resolve("a;MODE=MySQL")), "semicolon");
    }
}
