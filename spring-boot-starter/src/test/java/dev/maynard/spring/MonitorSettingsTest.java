package dev.maynard.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.acms.Application;
import dev.maynard.acms.Monitor;
import dev.maynard.acms.access.Caller;
import dev.maynard.acms.access.Menu;
import dev.maynard.acms.access.UserProfile;
import dev.maynard.acms.management.ApplicationReport;
import dev.maynard.acms.management.Management;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.procedure.ServerLimits;
import dev.maynard.spring.fixture.Contexts;
import dev.maynard.spring.fixture.Tasks;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.jdbc.core.simple.JdbcClient;

/** What {@code maynard.monitor.*} does, and how a mistake in it is explained. */
class MonitorSettingsTest {
    private static final String SHOP = "maynard.monitor.applications.shop.";

    @TempDir
    Path directory;

    @Test
    void settingsWinOverTheDefinitionAndOutlastASwap() {
        Application first =
                Tasks.idleShop().servers("default", ServerLimits.between(4, 8).waitList(7));
        Contexts.on(directory)
                .withBean("first", Application.class, () -> first)
                .withBean("second", Application.class, () -> first.version("2"))
                .withPropertyValues(
                        SHOP + "version=2",
                        SHOP + "started=false",
                        SHOP + "hours=MON-FRI 08:00-18:00 UTC",
                        SHOP + "disabled-tasks=add",
                        SHOP + "servers.default.max=3",
                        SHOP + "servers.default.max-wait=2")
                .run(context -> {
                    Management management = context.getBean(Management.class);
                    assertThat(management.application("shop").version()).isEqualTo("2");
                    assertConfigured(management.application("shop"));
                    assertThatThrownBy(() -> Tasks.run(context, 1)).isInstanceOf(TaskException.class);

                    management.swap("shop", "1", "ops");
                    assertConfigured(management.application("shop"));
                });
    }

    private static void assertConfigured(ApplicationReport shop) {
        assertThat(shop.started()).isFalse();
        assertThat(shop.hours()).isEqualTo("MON-FRI 08:00-18:00 UTC");
        assertThat(shop.tasks().get(0).enabled()).isFalse();
        assertThat(shop.servers().get(0).limits())
                .extracting(ServerLimits::min, ServerLimits::max, ServerLimits::waitList, ServerLimits::maxWait)
                .containsExactly(3, 3, 7, Duration.ofSeconds(2));
    }

    @Test
    void aNamedDatabaseCanKeepTheMonitorsTables() {
        Contexts.withTwoDatabases(directory)
                .withBean(Application.class, Tasks::idleShop)
                .withPropertyValues("maynard.monitor.database=ledger")
                .run(context -> {
                    context.getBean(Monitor.class)
                            .agent(Caller.named("teller"))
                            .run("shop", Tasks.add(line -> {}), new Tasks.Line(1), "key-1");

                    String others = "select count(*) from information_schema.tables"
                            + " where table_schema = 'PUBLIC' and table_name <> 'ITEM'";
                    assertThat(context.getBean("ledgerJdbcClient", JdbcClient.class)
                                    .sql(others)
                                    .query(int.class)
                                    .single())
                            .isPositive();
                    assertThat(context.getBean(JdbcClient.class)
                                    .sql(others)
                                    .query(int.class)
                                    .single())
                            .isZero();
                });
    }

    @Test
    void menuAndProfileBeansReachTheMonitor() {
        Menu empty = Menu.named("lobby");
        shop().withBean("lobby", Menu.class, () -> empty)
                .withBean(
                        "main",
                        Menu.class,
                        () -> Menu.named("main").task("shop", "add").menu(empty))
                .withBean(UserProfile.class, () -> UserProfile.ofUser("teller").captiveIn("lobby"))
                .run(context -> assertThatThrownBy(() -> Tasks.run(context, 1))
                        .isInstanceOfSatisfying(
                                TaskException.class,
                                e -> assertThat(e.reason()).isEqualTo(TaskException.Reason.FORBIDDEN)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            key-lifetim=1h                          | Did you mean maynard.monitor.key-lifetime?
            key-lifetime=0                          | maynard.monitor.key-lifetime is not above zero
            audit-retention=99999d                  | audit retention must be from 1 ms to 100 years
            database=ledger                         | no DataSource bean has that name
            definitions-directory=no-such-folder    | no-such-folder does not exist
            applications.hours=always               | Put the application's name first
            applications.shpo.started=false         | names no application. There are [shop]
            applications.shop.hour=always           | Did you mean maynard.monitor.applications.shop.hours?
            applications.shop.hours=9 to 5          | Correct maynard.monitor.applications.shop.hours
            applications.shop.version=7             | no bean or jar defines that version
            applications.shop.disabled-tasks=ad     | Choose among [add]
            applications.shop.servers.max=4         | Put the pool's name first
            applications.shop.servers.main.max=4    | Choose among [default]
            applications.shop.servers.default.max=0 | servers.default.max is 0
            applications.shop.servers.default.min=999 | Correct the settings under maynard.monitor.applications.shop.servers.default
            """)
    void aBadPropertyIsExplained(String property, String expected) {
        assertExplained(shop().withPropertyValues("maynard.monitor." + property), expected);
    }

    @Test
    void aBadBeanIsExplained() {
        assertExplained(shop().withBean("again", Application.class, Tasks::idleShop), "a version of its own");
        assertExplained(shop().withBean(Menu.class, () -> Menu.named("main").task("shop", "sell")), "sell");
        assertExplained(
                shop().withBean("a", Menu.class, () -> Menu.named("a"))
                        .withBean("b", Menu.class, () -> Menu.named("b")),
                "inside no other: [a, b]");
    }

    @Test
    void withNoPrimaryDatabaseOneMustBeNamed() {
        assertExplained(
                shop().withPropertyValues(
                                "maynard.datasources.a.url=" + Contexts.newH2(),
                                "maynard.datasources.b.url=" + Contexts.newH2()),
                "Set maynard.monitor.database to the one of [a, b]");
    }

    private ApplicationContextRunner shop() {
        return Contexts.on(directory).withBean("shop", Application.class, Tasks::idleShop);
    }

    static void assertExplained(ApplicationContextRunner runner, String expected) {
        runner.run(context -> {
            assertThat(context).hasFailed();
            FailureAnalysis analysis = new SetupFailureAnalyzer().analyze(context.getStartupFailure());

            assertThat(analysis).as(context.getStartupFailure().toString()).isNotNull();
            assertThat(analysis.getDescription() + " " + analysis.getAction()).contains(expected);
        });
    }
}
