package dev.maynard.samples.bank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.maynard.samples.bank.audit.Sums;
import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.storage.Location;
import dev.maynard.samples.bank.storage.Site;
import dev.maynard.samples.bank.storage.Table;
import dev.maynard.testkit.server.PostgresServer;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TpcaLoadTest {
    private final PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream());
    private final Console console = new Console(nowhere, nowhere, false, false);

    @TempDir
    Path data;

    @Test
    void aPrivateServerKeepsItsBankUntilALargerOneIsNeeded() throws Exception {
        List<String> pair = List.of("postgres", "postgres");
        try (Site site = Site.of(data, pair, console)) {
            Location bank = site.prepareTpca(2, console);
            String west = bank.west().url();

            assertThat(Sql.column(west, "select min(id) || '-' || max(id) || ' ' || count(*) from account"))
                    .containsExactly("100001-200000 100000");
            for (Table table : Table.values()) {
                String numbers = table == Table.BRANCH ? "4" : "8";
                assertThat(Sql.column(west, "select distinct length(filler) + " + numbers + " from " + table))
                        .containsExactly("100");
            }
            assertThat(Sql.column(
                            west,
                            "select setting from pg_settings where name in"
                                    + " ('fsync', 'synchronous_commit', 'full_page_writes')"))
                    .containsExactly("on", "on", "on");
            Sql.execute(west, "update account set balance = 7 where id = 100001", "create table theirs (n integer)");
        }

        try (Site site = Site.of(data, pair, console)) {
            Location reused = site.prepareTpca(1, console);
            assertThat(reused.chart()).isEqualTo(Chart.tpca(2, 2));
            assertThat(Sums.of(reused).consistent()).isFalse();

            Location larger = site.prepareTpca(3, console);
            assertThat(larger.chart()).isEqualTo(Chart.tpca(3, 2));
            assertThat(Sums.of(larger).consistent()).isTrue();
            assertThat(Sql.column(larger.west().url(), "select count(*) from theirs"))
                    .containsExactly("0");
        }
    }

    @Test
    void aTableOfTheSameNameFurtherAlongTheSearchPathIsLeftAlone() throws Exception {
        try (PostgresServer server = PostgresServer.start()) {
            String url = server.createDatabase("shared");
            // The usual path is the user's own schema, and then the public one.
            Sql.execute(url, "create table account as select 7 as n", "create schema postgres");

            try (Site site = Site.of(data, List.of(url), console)) {
                assertThat(Sums.of(site.prepareTpca(1, console)).consistent()).isTrue();
            }

            assertThat(Sql.column(url, "select n from public.account")).containsExactly("7");
        }
    }

    @Test
    void aBankTooLargeForTheDiskIsRefusedBeforeAnyLoading() throws Exception {
        assumeTrue(Files.getFileStore(data).getUsableSpace() < 500e9, "This disk could hold the largest bank.");
        try (Site site = Site.of(data, List.of(), console)) {
            assertThatThrownBy(() -> site.prepareTpca(Chart.MAX_BRANCHES, console))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContainingAll("600.00 GB", "Nothing was loaded");
        }
    }

    @Test
    void theSmallBankIsNeverReplaced() throws Exception {
        try (Site site = Site.of(GoldenBank.restoreTo(data), List.of(), console)) {
            assertThatThrownBy(() -> site.prepareTpca(1, console)).hasMessageContaining("left alone");
        }
        assertThat(Run.bank("verify", "--data", data, "--json").number("transfers"))
                .isOne();
    }
}
