package dev.maynard.samples.bank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.samples.bank.storage.Database;
import dev.maynard.samples.bank.storage.Premises;
import dev.maynard.samples.bank.storage.Premises.IfAbsent;
import dev.maynard.testkit.server.MariaDbServer;
import dev.maynard.testkit.server.PostgresServer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ServersTest {
    private final PostgresServer server = PostgresServer.start();

    @AfterAll
    void stop() {
        server.close();
    }

    private String database() {
        return server.createDatabase("bank_" + UUID.randomUUID().toString().replace("-", ""));
    }

    private static void load(String first, String second, Path data) {
        Premises.onServers(Database.server(first), Database.server(second), data, IfAbsent.LOAD)
                .close();
    }

    @Test
    void postgresAndMariaDbKeepOneBankWhicheverIsNamedFirst(@TempDir Path directory) throws Exception {
        MariaDbServer.assumeInstalled();
        try (MariaDbServer mariaDb = MariaDbServer.start()) {
            String east = database();
            String west = mariaDb.createDatabase("west");
            Path data = directory.resolve("bank");
            load(east, west, data);
            Path file = Files.writeString(directory.resolve("transfers.csv"), "1,1001,12.50\n");

            Run run = Run.bank("post", file, "--db", west, "--db", east, "--data", data);

            assertThat(run.status()).as(run.err()).isZero();
            assertThat(Sql.column(east, "select balance from account where id = 1"))
                    .containsExactly("987.50");
            assertThat(Sql.column(west, "select balance from account where id = 1001"))
                    .containsExactly("1012.50");
            assertThat(Run.bank("verify", "--db", east, "--db", west, "--data", data)
                            .status())
                    .isZero();
        }
    }

    @Test
    void withoutDataTheLogOutlivesTheCommand(@TempDir Path home) throws Exception {
        Database east = Database.server(database());
        Database west = Database.server(database());
        Path first;
        try (Premises premises = Premises.onServersWithLogUnder(east, west, home, IfAbsent.LOAD)) {
            first = premises.directory();
        }

        try (Premises again = Premises.onServersWithLogUnder(west, east, home, IfAbsent.REFUSE)) {
            assertThat(again.directory()).isEqualTo(first).startsWith(home).isNotEmptyDirectory();
        }
    }

    @Test
    void workLeftInDoubtByAnotherLogIsLeftAloneAndThatLogIsNamed(@TempDir Path directory) throws Exception {
        Database east = Database.server(database());
        Database west = Database.server(database());
        try (Premises first = Premises.onServers(east, west, directory.resolve("first"), IfAbsent.LOAD)) {
            first.takeOver();
        }
        Sql.execute(east.url(), "begin", "update branch set balance = balance", "prepare transaction '1_AQ==_AQ=='");

        try (Premises second = Premises.onServers(east, west, directory.resolve("second"), IfAbsent.LOAD)) {
            assertThatThrownBy(second::takeOver)
                    .hasMessageContainingAll("1 prepared transaction", "--data " + directory.resolve("first"));
        }
        Sql.execute(east.url(), "rollback prepared '1_AQ==_AQ=='");
    }

    @Test
    void oneDatabaseUnderTwoSpellingsIsRefusedAndLeftEmpty(@TempDir Path data) throws Exception {
        String url = database();

        assertThatThrownBy(() -> load(url, url + "&ApplicationName=other", data))
                .hasMessageContaining("are the same database");
        assertThat(Sql.column(url, "select tablename from pg_tables where schemaname = 'public'"))
                .isEmpty();
    }

    @Test
    void someoneElsesTablesAreLeftAlone(@TempDir Path data) throws Exception {
        String theirs = database();
        Sql.execute(theirs, "create table account (name text)");

        assertThatThrownBy(() -> load(database(), theirs, data))
                .hasMessageContaining("tables that the bank did not make (account)");
    }

    @Test
    void halvesAndLogsOfDifferentBanksAreNeverMixed(@TempDir Path directory) {
        String east = database();
        String west = database();
        String otherEast = database();
        String otherWest = database();
        Path data = directory.resolve("one");
        load(east, west, data);
        load(otherEast, otherWest, directory.resolve("other"));

        assertThatThrownBy(() -> load(east, otherWest, data)).hasMessageContaining("belong to different banks");
        assertThatThrownBy(() -> load(database(), west, data)).hasMessageContaining("holds half of a bank");
        assertThatThrownBy(() -> load(otherEast, otherWest, data)).hasMessageContaining("not in these databases");
        assertThat(Run.bank("demo", "--data", data).err()).contains("Name them with --db");
    }

    @Test
    void aServerThatCannotPrepareOrIsDownIsNamedWithoutItsPassword(@TempDir Path data) {
        try (PostgresServer stock = PostgresServer.start(Map.of("max_prepared_transactions", "0"))) {
            String url = stock.url("postgres") + "&password=s3cret";

            Run unfit = Run.bank("demo", "--db", database(), "--db", url, "--data", data);
            stock.stop();
            Run down = Run.bank("demo", "--db", database(), "--db", url, "--data", data);

            assertThat(unfit.status()).isEqualTo(2);
            assertThat(unfit.err()).contains("max_prepared_transactions = 0").doesNotContain("s3cret");
            assertThat(down.status()).isEqualTo(2);
            assertThat(down.err()).contains("Cannot use", ":" + stock.port()).doesNotContain("s3cret");
            assertThat(data).isEmptyDirectory();
        }
    }
}
