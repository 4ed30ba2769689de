package dev.maynard.spring.forms;

import static dev.maynard.spring.forms.Branch.PASSWORD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.maynard.acms.Application;
import dev.maynard.acms.Task;
import dev.maynard.acms.access.Access;
import dev.maynard.acms.workspace.Nothing;
import dev.maynard.spring.forms.Branch.Account;
import dev.maynard.spring.forms.Branch.Customer;
import dev.maynard.spring.forms.Branch.Payment;
import dev.maynard.spring.forms.Terminal.Form;
import dev.maynard.spring.forms.Terminal.Page;
import java.math.BigDecimal;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The pages without script, under a context path, in an application that brings some templates of its own. */
class FormsOverHttpTest {
    private static final String PAY = "/tasks/counter/pay";
    private static final String REFUND = "/tasks/counter/refund";

    private static Branch branch;

    private final Terminal teller = terminal();

    @BeforeAll
    static void start(@TempDir Path directory) {
        ClassLoader tests = FormsOverHttpTest.class.getClassLoader();
        branch = new Branch(
                directory,
                new URLClassLoader(new URL[] {tests.getResource("own-look/")}, tests),
                "server.servlet.context-path=/branch",
                "maynard.web.forms.path=/staff/desk");
    }

    @AfterAll
    static void stop() {
        branch.close();
    }

    @BeforeEach
    void signOn() {
        branch.books.done.clear();
        teller.signOn("teller");
    }

    private static Terminal terminal() {
        return new Terminal(branch.origin + "/branch/staff/desk");
    }

    private static Terminal signedOn(String user) {
        Terminal terminal = terminal();
        terminal.signOn(user);
        return terminal;
    }

    private Form payment(int to, String amount) {
        return teller.open(PAY).form("to", String.valueOf(to), "amount", amount);
    }

    @Test
    void aStrangerSignsOnWithANewSessionAndArrivesWhereTheLinkLed() {
        Terminal stranger = terminal();
        Page door = stranger.open(PAY);
        String before = stranger.cookies.getCookieStore().getCookies().toString();

        Page wrong = stranger.send(door.form("username", "other", "password", "guess"));
        Page right = stranger.send(wrong.form("password", PASSWORD));

        assertThat(wrong.text("[role=alert]")).isEqualTo("The user name or the password is wrong.");
        assertThat(right.url()).endsWith(PAY);
        assertThat(stranger.cookies.getCookieStore().getCookies().toString()).isNotEqualTo(before);
    }

    @Test
    void signingOnLeadsOnlyToTheFormsOwnPages() {
        Terminal stranger = terminal();
        Form door = stranger.open("/sign-on").form("username", "other", "password", PASSWORD, "next", "/../../own");

        assertThat(stranger.send(door).text("h1")).isEqualTo("Front");
    }

    @Test
    void outsideTheirHoursUsersStayOutside() {
        Terminal night = terminal();

        assertThat(night.signOn("night").status()).isEqualTo(403);
        assertThat(night.open("/").text("h1")).isEqualTo("Sign on");
    }

    @Test
    void aSecondSignOnEndsTheFirstForGood() {
        Form unsent = payment(1, "5");
        Terminal second = signedOn("teller");
        Page off = second.send(second.open("/").formAt("#leave"));

        assertThat(teller.send(unsent).text(".notice")).contains("you signed on somewhere else");
        assertThat(teller.send(unsent).text(".notice")).contains("Your session had ended");
        assertThat(off.text(".notice")).isEqualTo("You have signed off.");
        assertThat(second.open("/").text("h1")).isEqualTo("Sign on");
        assertThat(branch.books.done).isEmpty();
    }

    @Test
    void theApplicationsOwnRoutesKeepTheirOwnGuard() {
        assertThat(teller.open(branch.origin + "/branch/own").url()).endsWith("/branch/login");

        Terminal visitor = terminal();
        Page login = visitor.open(branch.origin + "/branch/own");
        Page own = visitor.send(login.formAt("form", "username", "other", "password", PASSWORD));

        assertThat(own.text("body")).isEqualTo("the application's own page");
        assertThat(own.response().headers().firstValue("Content-Security-Policy"))
                .isEmpty();
        assertThat(visitor.open("/").text("h1")).isEqualTo("Sign on");
    }

    @Test
    void aFormWithoutItsSessionsTokenRunsNothing() {
        Form form = payment(1, "5");
        form.fields().put("_csrf", signedOn("other").open(PAY).form().fields().get("_csrf"));
        assertThat(teller.send(form).status()).isEqualTo(403);

        form.fields().remove("_csrf");
        assertThat(teller.send(form).status()).isEqualTo(403);
        assertThat(branch.books.done).isEmpty();
    }

    @Test
    void signingOnOrOffNeedsTheTokenToo() {
        Terminal stranger = terminal();
        Form on = stranger.open("/sign-on").form("username", "other", "password", PASSWORD);
        Form off = teller.open("/").formAt("#leave");
        on.fields().remove("_csrf");
        off.fields().remove("_csrf");

        stranger.send(on);
        teller.send(off);

        assertThat(stranger.open("/").text("h1")).isEqualTo("Sign on");
        assertThat(teller.open("/").text("h1")).isEqualTo("Front");
    }

    @Test
    void aFormThatIsSentTwiceOrReloadedRunsOnce() {
        Form form = payment(1, "1 250,50");

        Page first = teller.send(form);
        Page second = teller.send(form);

        assertThat(first.response().request().method()).isEqualTo("GET");
        assertThat(teller.open(first.url()).text("[data-field=amount] dd")).isEqualTo("1,250.50");
        assertThat(second.text(".notice")).contains("ran only once");
        assertThat(branch.books.done).containsExactly(new Payment(1, new BigDecimal("1250.50"), null));
        assertThat(signedOn("other").open(first.url()).status()).isEqualTo(404);
    }

    @Test
    void theSecondClickOfTwoWaitsForTheResultOfTheFirst() {
        Form form = payment(Branch.SLOW_ACCOUNT, "5");
        CompletableFuture<Page> first = sendAside(form);
        await().until(branch.books.slow::hasQueuedThreads);
        CompletableFuture<Page> second = sendAside(form);
        await().during(Duration.ofMillis(300)).until(() -> !second.isDone());

        branch.books.slow.release(2);

        assertThat(first.join().text(".done")).isEqualTo("Done");
        assertThat(second.join().text(".done")).isEqualTo("Done");
        assertThat(branch.books.done).hasSize(1);
    }

    private CompletableFuture<Page> sendAside(Form form) {
        return CompletableFuture.supplyAsync(() -> teller.send(form), work -> new Thread(work).start());
    }

    @Test
    void aSpentFormWithNewValuesRunsOnlyAfterAWarning() {
        Form form = payment(1, "5");
        teller.send(form);
        form.fields().put("amount", "6");

        Page warned = teller.send(form);
        assertThat(warned.text("#problems")).contains("sent before with other values");
        assertThat(branch.books.done).hasSize(1);

        teller.send(warned.form());
        assertThat(branch.books.done).hasSize(2);
    }

    @Test
    void aRefusedFormComesBackAsTypedAndItsMendedCopyRunsOnce() {
        Form tooMuch = payment(1, "2 000 000");
        Page refused = teller.send(tooMuch);

        assertThat(refused.status()).isEqualTo(422);
        assertThat(refused.text(".field:has([name=amount]) .error")).isEqualTo("That is over the day's limit.");
        assertThat(refused.form().fields())
                .containsEntry("amount", "2 000 000")
                .containsEntry("form-key", tooMuch.fields().get("form-key"));
        assertThat(teller.send(refused.form("amount", "20")).text(".done")).isEqualTo("Done");
        assertThat(branch.books.done).hasSize(1);
    }

    @Test
    void aFailureKeepsTheFormAndHidesItsCause() {
        Page failed = teller.send(payment(13, "5"));

        assertThat(failed.status()).isEqualTo(500);
        assertThat(failed.text("#problems")).isNotEmpty();
        assertThat(failed.response().body()).doesNotContain("inner workings", "Exception");
        assertThat(failed.form().fields()).containsEntry("to", "13");
    }

    @Test
    void whileAnApplicationIsStoppedItsFormsWaitToBeSentAgain() {
        Form form = payment(1, "5");
        Page closed;
        branch.monitor().management().stop("counter", "test");
        try {
            assertThat(teller.open("/").text("[data-number=1] .tag")).isEqualTo("Closed");
            closed = teller.send(form);
        } finally {
            branch.monitor().management().start("counter", "test");
        }

        assertThat(closed.status()).isEqualTo(503);
        assertThat(teller.send(closed.form()).text(".done")).isEqualTo("Done");
    }

    @Test
    void whatUsersTypeStaysText() {
        String memo = "\"'><b id=mine>{{title}} &amp; \u00FC\uD83D\uDCB6</b>";

        Page again = teller.send(teller.open(PAY).form("to", memo, "amount", "5", "memo", memo));
        Page result = teller.send(again.form("to", "1"));
        Page menu = teller.send(teller.open("/").form("form-choice", memo));
        Terminal stranger = terminal();
        Page door = stranger.send(stranger.open("/sign-on").form("username", memo, "password", "guess"));
        Page lines = teller.send(teller.open(PAY).form("memo", "one\n</textarea>" + memo));

        assertThat(door.form().fields()).containsEntry("username", memo);
        assertThat(lines.text("textarea")).endsWith(memo);
        assertThat(again.form().fields()).containsEntry("to", memo);
        assertThat(result.text("[data-field=memo] dd")).isEqualTo(memo);
        assertThat(menu.text("#problem")).contains(memo);
        assertThat(List.of(again, result, menu, door, lines))
                .allMatch(page -> page.html().select("#mine").isEmpty());
    }

    @Test
    void aDamagedRequestGetsAPageThatSaysWhy() {
        Form form = payment(1, "5");
        String many = IntStream.range(0, 1001).mapToObj(i -> "&f" + i + "=").collect(Collectors.joining());

        assertThat(teller.post(form.url(), form.encoded() + "&amount=6").text("main"))
                .contains("'amount' is repeated");
        assertThat(teller.post(form.url(), form.encoded() + "&x=%FF").text("main"))
                .contains("not in UTF-8");
        assertThat(teller.post(form.url(), form.encoded() + many).text("main")).contains("1000 fields");
        assertThat(teller.post(form.url(), form.encoded() + "x".repeat(1 << 20)).status())
                .isEqualTo(413);
        form.fields().remove("form-key");
        assertThat(teller.send(form).text("main")).contains("'form-key' is missing");
        assertThat(branch.books.done).isEmpty();
        assertThat(teller.open("/nowhere").status()).isEqualTo(404);
        assertThat(teller.open("/assets/layout.html").status()).isEqualTo(404);
        assertThat(teller.open("/sign-off").status()).isEqualTo(405);
    }

    @Test
    void menusAndFormsShowOnlyWhatTheUserMayRun() {
        assertThat(teller.open("/menus/back-office").text(".menu:not(.unfinished) .name"))
                .isEqualTo("Batch Sweep");
        assertThat(teller.open(REFUND).status()).isEqualTo(403);
    }

    @Test
    void aCaptiveUserStartsInOneMenuAndFindsNoWayOut() {
        Terminal trainee = terminal();
        Page menu = trainee.signOn("trainee");
        Form smuggled = payment(1, "5");
        smuggled.fields().put("_csrf", menu.form().fields().get("_csrf"));

        assertThat(menu.text("h1")).isEqualTo("Back office");
        assertThat(menu.html().select(".trail, [data-escape]")).isEmpty();
        assertThat(trainee.open("/menus/front").status()).isIn(403, 404);
        assertThat(trainee.send(smuggled).status()).isEqualTo(403);
        assertThat(branch.books.done).isEmpty();
    }

    @Test
    void anAuditorSeesEverythingAndRunsNothing() {
        Terminal auditor = signedOn("auditor");
        Page form = auditor.open(PAY);

        assertThat(auditor.open("/menus/back-office").text(".name")).isEqualTo("Batch Sweep Refund");
        assertThat(form.html().select("main button, main fieldset:not([disabled])"))
                .isEmpty();
        assertThat(auditor.send(form.form("to", "1", "amount", "5")).status()).isEqualTo(403);
        assertThat(branch.books.done).isEmpty();
    }

    @Test
    void aSensitiveTaskNeedsThePasswordAgain() {
        Terminal supervisor = signedOn("supervisor");

        Page without = supervisor.send(supervisor.open(REFUND).form("to", "1", "amount", "5"));
        Page wrong = supervisor.send(without.form("form-password", "a guess"));

        assertThat(without.text("#password-error")).isEqualTo("Type your password.");
        assertThat(wrong.text("#password-error")).isEqualTo("That is not your password.");
        assertThat(wrong.response().body()).doesNotContain("a guess");
        assertThat(branch.books.done).isEmpty();

        supervisor.send(wrong.form("form-password", PASSWORD));
        assertThat(branch.books.done).hasSize(1);
    }

    @Test
    void anApplicationsTemplatesTakeThePlaceOfOurs() {
        Terminal supervisor = signedOn("supervisor");
        Page form = supervisor.open(REFUND);

        assertThat(form.html().title()).isEqualTo("Refund at Branch");
        assertThat(form.text("main label")).isEqualTo("Amount To account Your password");
        assertThat(supervisor
                        .send(form.form("to", "7", "amount", "5,50", "form-password", PASSWORD))
                        .text("#receipt"))
                .isEqualTo("5.50 is on its way to account 7.");
        assertThat(terminal().open("/assets/theme.css").response().body()).contains("#14392b");
    }

    @Test
    void aMenusNumberStartsOnlyATaskThatAsksBeforeItActs() {
        Page sweep = teller.send(teller.open("/menus/back-office").form("form-choice", "2"));

        assertThat(sweep.text(".actions button")).isEqualTo("Start");
        assertThat(branch.books.done).isEmpty();
    }

    @Test
    void onlyItsOwnerSeesAnswersOrCancelsAConversation() {
        Page customer = teller.send(teller.open("/").form("form-choice", "2"));
        Terminal other = terminal();
        Page menu = other.signOn("other");
        Form answer = customer.form(
                "name", "Another Ltd", "_csrf", menu.form().fields().get("_csrf"));

        assertThat(menu.html().select(".unfinished")).isEmpty();
        assertThat(other.open(customer.url()).status()).isEqualTo(404);
        assertThat(other.send(answer).status()).isEqualTo(404);
        assertThat(other.send(new Form(answer.url() + "/cancel", answer.fields()))
                        .status())
                .isEqualTo(404);
        assertThat(teller.open(customer.url()).text("h1")).isEqualTo("Customer");
    }

    @Test
    void eachStepOfAConversationRunsOnce() {
        Page customer = teller.send(teller.open("/").form("form-choice", "2"));
        Page deposit = teller.send(customer.form("name", "Acme Ltd"));

        Page stale = teller.send(customer.form("name", "Another Ltd"));
        assertThat(stale.text(".notice")).contains("answered already");
        assertThat(stale.text(".shown dd")).isEqualTo("Acme Ltd");

        teller.send(deposit.form());
        assertThat(teller.send(deposit.form()).text(".done")).isEqualTo("Done");
        assertThat(branch.books.done).containsExactly(new Account("Acme Ltd", new BigDecimal("10.00")));

        Page late = teller.send(
                new Form(deposit.form().url() + "/cancel", deposit.form().fields()));
        assertThat(late.text("main")).doesNotContain("was cancelled");
    }

    @Test
    void aStepSentTwiceDoesNotAnswerALaterStepThatLooksTheSame() {
        Task<Nothing, Customer> joint = Task.taking(Nothing.class)
                .exchange("first-holder", Customer.class)
                .exchange("second-holder", Customer.class)
                .named("joint");
        branch.monitor().install(Application.named("couples").task(joint, Access.roles("TELLER")));
        Form first = teller.send(teller.open("/tasks/couples/joint").form()).form("name", "Ann");

        teller.send(first);

        assertThat(teller.send(first).text("h1")).isEqualTo("Second holder");
    }

    @Test
    void aConversationCanBeFinishedAfterASwapHasDroppedItsTask() {
        Task<Nothing, Customer> enrol =
                Task.taking(Nothing.class).exchange("customer", Customer.class).named("enrol");
        Task<Nothing, Nothing> later =
                Task.taking(Nothing.class).perform(branch.books.done::add).named("later");
        Application drive = Application.named("drive");
        branch.monitor().install(drive.task(enrol, Access.roles("TELLER")));
        branch.monitor().install(drive.version("2").task(later, Access.roles("TELLER")));
        Page customer = teller.send(teller.open("/tasks/drive/enrol").form());

        branch.monitor().management().swap("drive", "2", "test");

        assertThat(teller.send(customer.form("name", "Acme Ltd")).text("dd")).isEqualTo("Acme Ltd");
    }

    @Test
    void aSessionKeepsOnlyItsLatestResultsAndNoneForTheNextUser() {
        List<String> results = IntStream.rangeClosed(1, 21)
                .mapToObj(i -> teller.send(payment(1, String.valueOf(i))).url())
                .toList();

        assertThat(teller.open(results.get(0)).text("main")).contains("no longer kept");
        assertThat(teller.open(results.get(1)).text("[data-field=amount] dd")).isEqualTo("2.00");
        teller.signOn("other");
        assertThat(teller.open(results.get(1)).status()).isEqualTo(404);
    }
}
