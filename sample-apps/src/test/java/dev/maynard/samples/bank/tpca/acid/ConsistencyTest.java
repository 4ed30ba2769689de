package dev.maynard.samples.bank.tpca.acid;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.samples.bank.storage.Location;
import dev.maynard.samples.bank.storage.Premises;
import dev.maynard.samples.bank.tpca.result.Finding.Verdict;
import dev.maynard.samples.bank.tpca.terminal.Outcome.Told;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConsistencyTest {
    private static final List<String> DEPOSIT = List.of(
            "update account set balance = balance + 5 where id = 1",
            "update teller set balance = balance + 5 where id = 1",
            "update branch set balance = balance + 5 where id = 1",
            "insert into history values (random_uuid(), null, 1, 1, 1, 5, 0, 'run-1')");

    @TempDir
    Path directory;

    @Test
    void everyPartOfATransactionIsMissedAndSoIsAWholeOne() throws SQLException {
        try (Premises premises = Premises.embedded(directory, Premises.IfAbsent.LOAD);
                Connection east = premises.location().east().connect();
                Connection west = premises.location().west().connect();
                Statement statement = east.createStatement()) {
            Location books = premises.location();
            assertThat(west.isClosed()).as("held open, for speed").isFalse();
            assertThat(history(books, 1, 500, 0)).as("a lost commit").isEqualTo(Verdict.FAILED);

            for (String part : DEPOSIT) {
                statement.execute(part);
                assertThat(Consistency.sums(books).verdict())
                        .as("after %s", part)
                        .isEqualTo(part.startsWith("insert") ? Verdict.PASSED : Verdict.FAILED);
            }
            assertThat(history(books, 1, 500, 0)).isEqualTo(Verdict.PASSED);
            assertThat(history(books, 1, 501, 0)).as("another amount").isEqualTo(Verdict.FAILED);
            assertThat(history(books, 0, 0, 0))
                    .as("a row that nobody was told of")
                    .isEqualTo(Verdict.FAILED);
            assertThat(history(books, 0, 0, 1)).as("a row whose reply was lost").isEqualTo(Verdict.PASSED);

            statement.execute(
                    "update teller set balance = balance + case id when 1 then 1 else -1 end where id in (1, 11)");
            assertThat(Consistency.sums(books).detail()).endsWith("differ from their tellers: 2.");
        }
    }

    private static Verdict history(Location books, long committed, long cents, long unknown) throws SQLException {
        Told told = new Told("run-", committed, cents, unknown, 0, 0, List.of(), List.of());
        return Consistency.history(books, List.of(told)).verdict();
    }
}
