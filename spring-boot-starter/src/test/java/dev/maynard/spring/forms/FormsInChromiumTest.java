package dev.maynard.spring.forms;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.BDDAssertions.then;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import dev.maynard.spring.forms.Branch.Account;
import dev.maynard.spring.forms.Branch.Batch;
import dev.maynard.spring.forms.Branch.Payee;
import dev.maynard.spring.forms.Branch.Payment;
import dev.maynard.spring.forms.Branch.Speed;
import dev.maynard.testkit.junit.Skip;
import java.io.File;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The pages as they ship, in the Chromium that is on the PATH. */
class FormsInChromiumTest {
    private static Branch branch;
    private static Playwright playwright;
    private static Browser browser;

    private final List<String> complaints = new ArrayList<>();
    private BrowserContext window;
    private Page page;

    @BeforeAll
    static void start(@TempDir Path directory) {
        Optional<Path> chromium = Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> Path.of(folder, "chromium"))
                .filter(Files::isExecutable)
                .findFirst();
        // Under CI, a missing browser is a failure.
        Skip.unless(
                chromium.isPresent() || "true".equals(System.getenv("CI")),
                "the forms work in a browser",
                "There is no chromium on the PATH; .ci/run installs it.");
        then(chromium).as("chromium on the PATH").isPresent();

        CompletableFuture<Branch> starting =
                CompletableFuture.supplyAsync(() -> new Branch(directory, Branch.class.getClassLoader()));
        try {
            playwright = Playwright.create(
                    new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
            browser = playwright
                    .chromium()
                    .launch(new BrowserType.LaunchOptions()
                            .setExecutablePath(chromium.orElseThrow())
                            .setArgs(List.of("--disable-gpu", "--disable-quic")));
        } finally {
            branch = starting.join();
        }
        PlaywrightAssertions.setDefaultAssertionTimeout(30_000);
    }

    @AfterAll
    static void stop() {
        if (playwright != null) playwright.close();
        if (branch != null) branch.close();
    }

    @AfterEach
    void noPageBrokeItsPolicyOrReachedOutside() {
        window.close();
        branch.books.done.clear();
        then(complaints).isEmpty();
    }

    @Test
    void aTellerSignsOnPaysAndSignsOffByKeyboard() {
        signOn("teller", new Browser.NewContextOptions());

        typeInto("Go to number", "1\n");
        typeInto("To account", "1001\t1,250\n");
        assertThat(field("Amount")).hasAccessibleDescription(Pattern.compile("Type 1250 or 1.25"));
        assertThat(field("To account")).hasValue("1001");
        typeInto("Amount", "1 250,00\n");

        assertThat(page.locator("[data-field=amount] dd")).hasText("1,250.00");
        page.reload();
        assertThat(page.locator(".done")).isVisible();
        // Chromium shows its own page in place of an answer to a POST, so step over that one.
        page.evaluate("history.go(-2)");
        assertThat(field("Amount")).isEmpty();
        then(branch.books.done).containsExactly(new Payment(1001, new BigDecimal("1250.00"), null));

        press("Escape");
        assertThat(heading()).hasText("Front");
        button("Sign off").click();
        assertThat(heading()).hasText("Sign on");
        page.goBack();
        assertThat(heading()).hasText("Sign on");
    }

    @Test
    void aConversationIsLeftResumedAndFinishedAndAnotherIsCancelled() {
        signOn("other", new Browser.NewContextOptions());

        typeInto("Go to number", "2\n");
        typeInto("Name", "Acme Ltd\n");
        assertThat(field("Deposit")).hasValue("10.00");
        assertThat(page.locator(".shown dd")).hasText("Acme Ltd");
        press("Escape");

        assertThat(page.locator(".unfinished .detail")).containsText("At step 2");
        press("ArrowUp");
        press("Enter");
        field("Deposit").fill("25,5");
        press("Escape");
        assertThat(page.getByText("Finish later")).isFocused();
        button("Continue").dblclick();
        assertThat(page.locator(".done")).isVisible();
        page.goBack();
        assertThat(page.locator(".done")).isVisible();
        then(branch.books.done).containsExactly(new Account("Acme Ltd", new BigDecimal("25.5")));

        press("Escape");
        page.getByText("Open account").click();
        button("Cancel this task").click();
        assertThat(page.getByRole(AriaRole.STATUS)).containsText("cancelled");
        assertThat(page.locator(".unfinished")).hasCount(0);
    }

    @Test
    void aFormWithRowsWorksOnANarrowScreenWithoutScript() {
        signOn(
                "supervisor",
                new Browser.NewContextOptions().setJavaScriptEnabled(false).setViewportSize(320, 640));

        typeInto("Go to number", "3\n");
        assertThat(heading()).hasText("Back office");
        typeInto("Go to number", "1\n");
        field("Due").fill("31 Jan 2030");
        field("Speed").selectOption("Next day");
        field("Advice").check();
        page.locator("[name='payees[0].name']").fill("A mistake");
        button("Add a row to Payees").click();
        assertThat(page.locator("[name='payees[1].name']")).isFocused();
        page.keyboard().type("Acme Ltd");
        page.locator("[name='payees[1].amount']").fill("12,50");
        button("Remove Payees 1").click();
        assertThat(page.locator("[name='payees[0].name']")).hasValue("Acme Ltd");
        then(page.evaluate("document.documentElement.scrollWidth")).isEqualTo(320);
        then(page.evaluate("[...document.querySelectorAll('input:not([type=hidden]), select')]"
                        + ".filter(control => control.labels.length != 1).length"))
                .as("controls without a label")
                .isEqualTo(0);

        page.locator("[name='payees[0].amount']").press("Enter");

        assertThat(page.getByRole(AriaRole.CELL)).hasText(new String[] {"Acme Ltd", "12.50"});
        then(branch.books.done)
                .containsExactly(new Batch(
                        LocalDate.of(2030, 1, 31),
                        Speed.NEXT_DAY,
                        true,
                        List.of(new Payee("Acme Ltd", new BigDecimal("12.50"))),
                        Optional.empty(),
                        Map.of(),
                        null));
    }

    private void signOn(String user, Browser.NewContextOptions options) {
        window = browser.newContext(options);
        page = window.newPage();
        page.onPageError(complaints::add);
        page.onConsoleMessage(message -> {
            if (message.text().contains("Content Security Policy")) complaints.add(message.text());
        });
        page.onRequest(request -> {
            if (!request.url().startsWith(branch.origin + "/forms")
                    && !request.url().startsWith("data:")) {
                complaints.add(request.url());
            }
        });
        then(page.navigate(branch.origin + "/forms").headerValue("Content-Security-Policy"))
                .startsWith("default-src 'none'")
                .doesNotContain("unsafe");
        typeInto("User name", user + "\t" + Branch.PASSWORD + "\n");
        assertThat(heading()).hasText("Front");
    }

    /** The cursor must be in that field already. */
    private void typeInto(String label, String keys) {
        assertThat(field(label)).isFocused();
        page.waitForLoadState();
        String[] fields = keys.split("\t", -1);
        for (int i = 0; i < fields.length; i++) {
            if (i > 0) page.keyboard().press("Tab");
            page.keyboard().type(fields[i]);
        }
    }

    private void press(String key) {
        page.waitForLoadState();
        page.keyboard().press(key);
    }

    private Locator field(String label) {
        return page.getByLabel(label, new Page.GetByLabelOptions().setExact(true));
    }

    private Locator button(String name) {
        return page.getByRole(AriaRole.BUTTON, new Page.GetByRoleOptions().setName(name));
    }

    private Locator heading() {
        return page.locator("h1");
    }
}
