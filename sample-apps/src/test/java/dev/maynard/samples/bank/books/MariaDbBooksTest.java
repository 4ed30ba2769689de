package dev.maynard.samples.bank.books;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.samples.bank.Sql;
import dev.maynard.samples.bank.audit.Audit;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.storage.Premises;
import dev.maynard.samples.bank.storage.Site;
import dev.maynard.testkit.server.MariaDbServer;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MariaDbBooksTest {
    @Test
    void aTpcaBankLoadsAndTakesEveryKindOfEntry(@TempDir Path data) throws Exception {
        MariaDbServer.assumeInstalled();
        Console console = new Console(System.out, System.err, false, false);
        try (MariaDbServer server = MariaDbServer.start();
                Site site = Site.of(data, List.of(server.createDatabase("bank")), console)) {
            Chart chart = site.prepareTpca(1, console).chart();
            Bookkeeper books = new Bookkeeper(chart, List.of(server.dataSource("bank")));

            assertThat(books.post(7, 3, 1, new BigDecimal("-1200"), "r1")).isEqualByComparingTo("-200");
            assertThat(books.writeOff(7)).isEqualByComparingTo("200");
            assertThat(books.open(1, "Zoë 𠮷田", "zoe@example.com", BigDecimal.TEN))
                    .isEqualTo(100_001);
            assertThat(books.transfer(Transfer.of(100_001, 7, BigDecimal.ONE))).isEqualByComparingTo("9");

            assertThat(Sql.column(server.url("bank"), "select name from bank_customer"))
                    .containsExactly("Zoë 𠮷田");
            try (Premises premises = site.open(Premises.IfAbsent.REFUSE)) {
                assertThat(Audit.of(premises).findings().first()).isEmpty();
            }
        }
    }
}
