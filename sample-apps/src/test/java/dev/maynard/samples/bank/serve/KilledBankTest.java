package dev.maynard.samples.bank.serve;

import static dev.maynard.samples.bank.serve.Terminal.KEY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.maynard.samples.bank.Sql;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.serve.Terminal.Answer;
import dev.maynard.samples.bank.storage.Site;
import dev.maynard.testkit.server.PostgresServer;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/**
 * One SIGKILL catches several requests, each held at its own point by PostgreSQL. A deferred trigger runs inside COMMIT
 * or PREPARE, so one that waits for the test's lock lets that statement end only after the bank has died.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@SuppressWarnings("NullAway.Init") // The fields are set before the first test.
class KilledBankTest {
    private static final String UNCOMMITTED = "{'account':1,'teller':1,'branch':1,'delta':10}";
    private static final String UNANSWERED = "{'account':101,'teller':11,'branch':2,'delta':10}";
    private static final String UNDECIDED = "{'from':201,'to':1201,'amount':10}";

    private final PostgresServer server = PostgresServer.start();
    private final String east = server.createDatabase("east");
    private final String west = server.createDatabase("west");
    private Site site;
    private ServedBank bank;
    private Terminal teller;
    private Rush rush;
    private String secondForm;

    @BeforeAll
    void killAndRestart(@TempDir Path data) throws Exception {
        site = Site.of(data, List.of(east, west), new Console(System.out, System.err, false, false));
        bank = ServedBank.launch(site, ServeTest.QUICK_START);
        Terminal before = Terminal.of("teller", bank);
        String firstForm = before.post("open-account", "{}").expect(201).location();
        secondForm = before.post(firstForm, "{'name':'A','email':'a@example.com','branch':15}")
                .expect(201)
                .location();
        Sql.execute(
                east,
                "create function hold() returns trigger language plpgsql"
                        + " as 'begin perform pg_advisory_xact_lock_shared(1); return null; end'",
                "create constraint trigger hold after insert on history initially deferred for each row"
                        + " when (new.account_id in (101, 201)) execute function hold()");

        try (Connection holder = DriverManager.getConnection(east);
                Statement locks = holder.createStatement()) {
            holder.setAutoCommit(false);
            locks.execute("select pg_advisory_xact_lock(1), id from branch where id = 1 for update");
            List<CompletableFuture<Answer>> held = List.of(
                    before.begin("debit-credit", UNCOMMITTED, KEY, "uncommitted"),
                    before.begin("debit-credit", UNANSWERED, KEY, "unanswered"),
                    before.begin("transfer", UNDECIDED, KEY, "undecided"));
            awaitCount("pg_stat_activity where wait_event_type = 'Lock'", held.size());
            rush = new Rush(before);
            rush.awaitCommits(20);
            assertThat(held).noneMatch(CompletableFuture::isDone);
            bank.kill();
            holder.rollback();
        }
        rush.awaitEnd();
        awaitCount("history where account_id = 101", 1);
        awaitCount("pg_stat_activity where wait_event = 'advisory' or query like 'PREPARE TRANSACTION%'", 0);
        assertThat(Sql.column(east, "select gid from pg_prepared_xacts")).isNotEmpty();
        bank.restart();
        teller = Terminal.of("teller", bank);
    }

    private void awaitCount(String rows, int count) {
        await().atMost(Duration.ofMinutes(1))
                .until(() -> Sql.column(east, "select count(*) from " + rows), List.of("" + count)::equals);
    }

    @AfterAll
    void stop() {
        try (server) {
            if (bank != null) bank.kill();
        }
    }

    @Test
    void theBankSaysWhatItRecoveredBeforeItSaysThatItIsOpen() {
        assertThat(String.join("\n", bank.process().lines()))
                .containsSubsequence("The bank last stopped in mid-commit", "The bank is open");
    }

    @Test
    void aRequestKilledBeforeItsCommitRunsOnceWhenRetried() {
        assertThat(teller.balance(1)).isEqualTo("1000.00");

        Answer retry =
                teller.post("debit-credit", UNCOMMITTED, KEY, "uncommitted").expect(200);
        Answer again =
                teller.post("debit-credit", UNCOMMITTED, KEY, "uncommitted").expect(200);

        assertThat(List.of(retry.replayed(), again.replayed())).containsExactly(false, true);
        assertThat(teller.balance(1)).isEqualTo("1010.00");
    }

    @Test
    void aRequestKilledAfterItsCommitGetsTheSavedReply() {
        teller.post("debit-credit", UNANSWERED).expect(200);

        Answer retry =
                teller.post("debit-credit", UNANSWERED, KEY, "unanswered").expect(200);

        assertThat(retry.json().required("balance").decimalValue()).isEqualByComparingTo("1010");
        assertThat(teller.balance(101)).isEqualTo("1020.00");
    }

    @Test
    void aKeyStillFitsNoOtherBody() {
        teller.post("debit-credit", UNANSWERED.replace("101", "102"), KEY, "unanswered")
                .expect(422);

        assertThat(teller.balance(102)).isEqualTo("1000.00");
    }

    @Test
    void aTransferKilledWhilePreparedRunsOnceThoughFiftyRetriesComeAtOnce() {
        List<CompletableFuture<Answer>> sent = IntStream.range(0, 50)
                .mapToObj(copy -> teller.begin("transfer", UNDECIDED, KEY, "undecided"))
                .toList();
        List<Answer> answers = sent.stream().map(CompletableFuture::join).toList();

        assertThat(answers).extracting(Answer::status).isSubsetOf(200, 409);
        assertThat(answers)
                .filteredOn(answer -> answer.status() == 200 && !answer.replayed())
                .hasSize(1);
        assertThat(List.of(teller.balance(201), teller.balance(1201))).containsExactly("990.00", "1010.00");
    }

    @Test
    void aConversationGoesOnAndItsLastStepSentTwiceOpensOneAccount() throws Exception {
        Answer opened = teller.post(secondForm, "{'deposit':5}").expect(200);

        assertThat(teller.post(secondForm, "{'deposit':5}").body()).isEqualTo(opened.body());
        assertThat(Sql.column(west, "select name from bank_customer")).containsExactly("A");
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void theTransfersThatWereUnderWayAreEachInTheBooksOnce() throws Exception {
        teller.post("transfer", UNDECIDED, KEY, "undecided").expect(200);
        rush.resend(teller);
        bank.close();

        rush.assertEachIsInTheBooksOnce(site, 1);
    }
}
