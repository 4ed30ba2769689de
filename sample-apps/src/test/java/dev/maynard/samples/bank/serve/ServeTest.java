package dev.maynard.samples.bank.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.maynard.samples.bank.GoldenBank;
import dev.maynard.samples.bank.Run;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.serve.Terminal.Answer;
import dev.maynard.samples.bank.storage.Site;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** One {@code bank serve} process on H2, with a bank that was stored in format 1. Each test has accounts of its own. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@SuppressWarnings("NullAway.Init") // The fields are set before the first test.
class ServeTest {
    static final List<String> QUICK_START = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

    private static final String PAYMENT =
            "{'account':1008,'amount':8,'payee':'Acme','payeeBank':'123456780','payeeAccount':'1','urgent':false}";

    private Site site;
    private ServedBank bank;
    private Terminal teller;
    private int transfers = 1;

    @BeforeAll
    void start(@TempDir Path data) throws Exception {
        site = Site.of(GoldenBank.restoreTo(data), List.of(), new Console(System.out, System.err, false, false));
        bank = ServedBank.launch(site, QUICK_START);
        teller = Terminal.of("teller", bank);
    }

    @AfterAll
    void stop() {
        if (bank != null) bank.kill();
    }

    @Test
    void aDebitCreditAnswersWithItsFieldsAndTheBalance() {
        Answer answer = teller.post("debit-credit", "{'account':1,'teller':1,'branch':1,'delta':25.00}");

        assertThat(answer.expect(200).body())
                .isEqualTo("{\"account\":1,\"teller\":1,\"branch\":1,\"delta\":25.00,\"balance\":1012.50}");
        assertThat(teller.balance(1)).isEqualTo("1012.50");
    }

    @Test
    void theShortestPaddedAnswerIsAsLongAsTpcaAsks() {
        Answer answer = teller.post("debit-credit", "{'account':2,'teller':1,'branch':1,'delta':-1000,'padding':''}");

        assertThat(answer.expect(200).body().getBytes(UTF_8)).hasSizeGreaterThanOrEqualTo(200);
    }

    @Test
    void aTransferChangesBothDatabasesAndAnOverdraftNeither() {
        teller.post("transfer", "{'from':3,'to':1003,'amount':12.50}").expect(200);
        transfers++;
        Answer overdraft = teller.post("transfer", "{'from':3,'to':1003,'amount':987.51}");

        assertThat(overdraft.expect(422).body()).contains("Account 3 holds 987.50 and cannot pay 987.51.");
        assertThat(List.of(teller.balance(3), teller.balance(1003))).containsExactly("987.50", "1012.50");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        debit-credit | {'account':4,'teller':1,'branch':1}                           | 400 | delta
        debit-credit | {'account':4,'teller':1,'branch':1,'delta':0.001}             | 400 | delta
        debit-credit | {'account':4,'teller':1,'branch':1,'delta':1e12}              | 400 | delta
        debit-credit | {'account':4,'teller':1,'branch':1,'delta':1,'reference':'%'} | 400 | reference
        debit-credit | {'account':4,'teller':11,'branch':1,'delta':1}                | 422 | works at branch 2
        debit-credit | {'account':4,'teller':1,'branch':21,'delta':1}                | 422 | no branch 21
        debit-credit | {'account':2147483647,'teller':1,'branch':1,'delta':1}        | 422 | no account 2147483647
        transfer     | {'from':4,'to':1004,'amount':-1}                              | 400 | amount
        transfer     | {'from':4,'to':4,'amount':1}                                  | 422 | cannot pay itself
        transfer     | {'from':4,'to':999999,'amount':1}                             | 422 | no account 999999
        balance      | {'account':999999}                                            | 422 | no account 999999
        write-off    | {'account':4}                                                 | 403 | write-off
        """)
    void aBadRequestIsToldWhyAndChangesNothing(String task, String body, int status, String hint) {
        assertThat(teller.post(task, body).expect(status).body()).contains(hint);
        assertThat(teller.balance(4)).isEqualTo("1000.00");
    }

    @Test
    void twoFormsOpenAnAccount() {
        String first = teller.post("open-account", "{}").expect(201).location();
        teller.post(first, "{'name':'Zoë','email':'zoe@example.com','branch':21}")
                .expect(422);
        Answer second = teller.post(first, "{'name':'Zoë','email':'zoe@example.com','branch':12}")
                .expect(201);
        JsonNode opened =
                teller.post(second.location(), "{'deposit':50}").expect(200).json();

        assertThat(second.json().at("/shown/name").asString()).isEqualTo("Zoë");
        assertThat(opened.required("account").asInt()).isEqualTo(2012);
        assertThat(teller.balance(2012)).isEqualTo("50.00");
    }

    @Test
    void aSupervisorWritesOffADebtOnlyWithThePasswordGivenAgain() {
        Terminal supervisor = Terminal.of("supervisor", bank);
        supervisor
                .post("debit-credit", "{'account':5,'teller':1,'branch':1,'delta':-1200}")
                .expect(200);

        supervisor.post("write-off", "{'account':5}").expect(403);
        assertThat(teller.balance(5)).isEqualTo("-200.00");
        supervisor
                .post(
                        "write-off",
                        "{'account':5}",
                        "Maynard-Password",
                        Base64.getEncoder().encodeToString(bank.password().getBytes(UTF_8)))
                .expect(200);
        assertThat(teller.balance(5)).isEqualTo("0.00");
    }

    @Test
    void eachUserHasOnlyThatUsersRights() {
        Terminal auditor = Terminal.of("auditor", bank);
        Terminal operator = Terminal.of("operator", bank);

        new Terminal(bank.url(), "teller", "wrong").post("chart", "{}").expect(401);
        assertThat(teller.post("chart", "{}")
                        .expect(200)
                        .json()
                        .required("branches")
                        .asInt())
                .isEqualTo(20);
        assertThat(teller.get("/tasks").body()).contains("open-account").doesNotContain("write-off");
        assertThat(auditor.get("/tasks").body()).contains("open-account", "write-off");
        auditor.post("chart", "{}").expect(403);
        operator.post("chart", "{}").expect(403);
        operator.get("/actuator/monitor").expect(200);
        operator.get("/actuator/queues").expect(200);
        teller.get("/actuator/monitor").expect(403);
        teller.post("/tasks/funds/supervise", "{}").expect(403);
        teller.post("/tasks/funds/transmit", "{}").expect(403);
        assertThat(teller.get("/").expect(302).location()).endsWith("/forms/");
    }

    @Test
    void oneKeySentFiftyTimesAtOnceHasOneEffectAndFitsNoOtherBody() {
        String body = "{'account':6,'teller':1,'branch':1,'delta':1}";

        List<CompletableFuture<Answer>> sent = IntStream.range(0, 50)
                .mapToObj(copy -> teller.begin("debit-credit", body, Terminal.KEY, "fifty"))
                .toList();
        List<Answer> answers = sent.stream().map(CompletableFuture::join).toList();

        assertThat(answers).extracting(Answer::status).isSubsetOf(200, 409);
        assertThat(answers)
                .filteredOn(answer -> answer.status() == 200 && !answer.replayed())
                .hasSize(1);
        assertThat(teller.post("debit-credit", body.replace(":6", ":7"), Terminal.KEY, "fifty")
                        .expect(422)
                        .body())
                .containsIgnoringCase("key");
        assertThat(List.of(teller.balance(6), teller.balance(7))).containsExactly("1001.00", "1000.00");
    }

    @Test
    void aPortOrDirectoryInUseIsRefused() {
        Run port = Run.bank("serve", "--port", bank.url().getPort());
        Run directory = Run.bank("serve", "--port", 0, site.options().get(0));

        assertThat(List.of(port.status(), directory.status())).containsOnly(2);
        assertThat(port.err()).contains("Cannot listen on port " + bank.url().getPort(), "--port");
        assertThat(directory.err()).contains(Long.toString(bank.pid()));
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void rollbacksAndAKillLoseNoTransferNorThePaymentOnAScreen() throws Exception {
        String reference = teller.post("/tasks/funds/enter", PAYMENT)
                .expect(200)
                .json()
                .required("reference")
                .asString();
        String onScreen = Terminal.of("clerk", bank)
                .post("/tasks/funds/verify", "{}")
                .expect(201)
                .location();
        Rush rush = new Rush(teller);
        rush.awaitCommits(200);

        bank.kill();
        rush.awaitEnd();
        bank.restart();
        Terminal clerk = Terminal.of("clerk", bank);
        rush.resend(Terminal.of("teller", bank));
        clerk.post(onScreen, "{'decision':'ACCEPT'}").expect(200);
        await().atMost(Duration.ofMinutes(1))
                .until(() -> clerk.post("/tasks/funds/position", "{}").body().contains(reference));
        assertThat(clerk.balance(1008)).isEqualTo("992.00");
        bank.close();

        rush.assertEachIsInTheBooksOnce(site, transfers);
    }
}
