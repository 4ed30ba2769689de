package dev.maynard.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.maynard.dtm.operations.Operations;
import dev.maynard.spring.fixture.Contexts;
import dev.maynard.spring.fixture.Intercepted;
import dev.maynard.spring.fixture.Items;
import dev.maynard.testkit.process.JavaProcess;
import dev.maynard.testkit.server.PostgresServer;
import jakarta.transaction.Status;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import javax.sql.XADataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.xa.PGXADataSource;
import org.springframework.boot.LazyInitializationBeanFactoryPostProcessor;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.support.TransactionTemplate;

/** Spring's transaction semantics, on two databases of a real server. */
class PostgresTest {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private static PostgresServer server;
    private static Items orders;
    private static Items ledger;

    @TempDir
    Path directory;

    @BeforeAll
    static void startServer() {
        server = PostgresServer.start();
        orders = create("orders");
        ledger = create("ledger");
    }

    @AfterAll
    static void stopServer() {
        server.close();
    }

    @BeforeEach
    void empty() {
        List.of(orders, ledger)
                .forEach(items -> items.jdbc().sql("delete from item").update());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "maynard.node-name=both-xa",
                "maynard.datasource.last-resource=true",
                "maynard.datasources.ledger.last-resource=true"
            })
    void bothDatabasesCommitOrNeither(String variant) {
        runner().withPropertyValues(variant).run(context -> {
            Items.addToBoth(context, 1);
            assertThatThrownBy(() -> Items.addToBoth(context, 2, Items::refuse)).hasMessage("refused");

            assertThat(orders.ids()).containsExactly(1);
            assertThat(ledger.ids()).containsExactly(1);
        });
    }

    @Test
    void aCaughtSqlErrorCommitsNothingAnywhere() {
        runner().run(context -> {
            assertThatThrownBy(() -> Items.addToBoth(
                            context,
                            1,
                            () -> assertThatThrownBy(
                                            () -> Items.inLedger(context).add(1))
                                    .isInstanceOf(DuplicateKeyException.class)))
                    .isInstanceOf(UnexpectedRollbackException.class);

            assertThat(orders.ids()).isEmpty();
            assertThat(ledger.ids()).isEmpty();
        });
    }

    @Test
    void anInnerTransactionStandsWhenTheOuterOneRollsBack() {
        runner().run(context -> {
            assertThatThrownBy(() -> Items.addToBoth(context, 1, () -> {
                        requiresNew(context).executeWithoutResult(inner -> Items.addToBoth(context, 2));
                        Items.inLedger(context).add(3);
                        Items.refuse();
                    }))
                    .hasMessage("refused");

            assertThat(orders.ids()).containsExactly(2);
            assertThat(ledger.ids()).containsExactly(2);
        });
    }

    @Test
    void theOuterTimeoutEndsTheOuterTransactionAlone() {
        runner().run(context -> {
            TransactionTemplate outer = requiresNew(context);
            outer.setTimeout(1);

            assertThatThrownBy(() -> outer.executeWithoutResult(status -> requiresNew(context)
                            .executeWithoutResult(inner -> Items.addToBoth(context, 1, () -> sleep(context, 2.5)))))
                    .isInstanceOf(UnexpectedRollbackException.class);

            assertThat(ledger.ids()).containsExactly(1);
        });
    }

    @Test
    void afterTheDefaultTimeoutNothingIsStoredAndTheThreadCanGoOn() {
        runner().withPropertyValues("maynard.default-timeout=1").run(context -> {
            TransactionSynchronizationRegistry registry = context.getBean(TransactionSynchronizationRegistry.class);

            assertThatThrownBy(() -> Items.addToBoth(context, 1, () -> {
                        await().atMost(Duration.ofSeconds(30))
                                .pollInSameThread()
                                .until(() -> registry.getTransactionStatus() != Status.STATUS_ACTIVE);
                        Items.inLedger(context).add(2);
                    }))
                    .isInstanceOf(DataAccessException.class);

            TransactionTemplate patient = requiresNew(context);
            patient.setTimeout(60);
            patient.executeWithoutResult(status -> Items.addToBoth(context, 3));
            assertThat(orders.ids()).containsExactly(3);
            assertThat(ledger.ids()).containsExactly(3);
        });
    }

    @Test
    void isolationAndReadOnlyReachEachDatabaseForOneTransactionOnly() {
        runner().run(context -> {
            TransactionTemplate strict = requiresNew(context);
            strict.setIsolationLevel(TransactionDefinition.ISOLATION_SERIALIZABLE);
            TransactionTemplate reading = requiresNew(context);
            reading.setReadOnly(true);

            strict.executeWithoutResult(status -> {
                assertThat(modes(context)).containsOnly("serializable off");
                reading.executeWithoutResult(inner -> assertThat(modes(context)).containsOnly("read committed on"));
            });
            requiresNew(context)
                    .executeWithoutResult(status -> assertThat(modes(context)).containsOnly("read committed off"));
            assertThat(modes(context)).containsOnly("read committed off");
        });
    }

    @Test
    void aRestartFinishesWhatAKilledProcessDecidedAndHealthNamesWhatIsMissingTillThen() {
        try (JavaProcess first = JavaProcess.start(
                StallsAtCommit.class, directory.toString(), server.url("orders"), server.url("ledger"))) {
            first.awaitLine("stalled");
        }
        assertThat(orders.ids()).isEmpty();

        Contexts.on(directory)
                .withPropertyValues("maynard.datasources.ledger.url=" + server.url("ledger"))
                .run(context -> assertThat(health(context).toString())
                        .startsWith("DOWN")
                        .contains("Resource 'dataSource' is not registered"));

        runner().withBean(LazyInitializationBeanFactoryPostProcessor.class).run(context -> {
            await().atMost(PATIENCE)
                    .until(() -> orders.ids().size() + ledger.ids().size() == 2);
            assertThat(context.getBean(Operations.class).recover(PATIENCE)).isTrue();
            assertThat(health(context).toString()).startsWith("UP");
        });
    }

    @Test
    void aServerThatCannotPrepareIsAWarningAloneAndAFaultInCompany() {
        try (PostgresServer stock = PostgresServer.start(Map.of("max_prepared_transactions", "0"))) {
            ApplicationContextRunner alone =
                    Contexts.on(directory).withPropertyValues("spring.datasource.url=" + stock.url("postgres"));

            alone.run(context -> awaitHealth(context, "UP", "warnings", "max_prepared_transactions"));
            alone.withPropertyValues(
                            "maynard.datasources.ledger.url=" + server.url("ledger"), "maynard.recovery-interval=100ms")
                    .run(context -> {
                        awaitHealth(context, "DOWN", "problems", "max_prepared_transactions");
                        stock.stop();
                        awaitHealth(context, "DOWN", "problems", "Resource 'dataSource' cannot be scanned");
                    });
        }
    }

    /** Gets as far as a durable decision, and waits there to be killed. */
    static class StallsAtCommit {
        public static void main(String[] arguments) {
            PGXADataSource driver = new PGXADataSource();
            driver.setUrl(arguments[1]);
            Contexts.on(Path.of(arguments[0]))
                    .withPropertyValues("maynard.datasources.ledger.url=" + arguments[2])
                    .withBean(
                            XADataSource.class,
                            () -> Intercepted.commits(driver, call -> {
                                System.out.println("stalled");
                                Thread.sleep(Long.MAX_VALUE);
                                return null;
                            }))
                    .run(context -> Items.addToBoth(context, 1));
        }
    }

    private ApplicationContextRunner runner() {
        return Contexts.on(directory)
                .withPropertyValues(
                        "spring.datasource.url=" + server.url("orders"),
                        "maynard.datasources.ledger.url=" + server.url("ledger"));
    }

    private static Items create(String database) {
        server.createDatabase(database);
        JdbcClient jdbc = JdbcClient.create(server.dataSource(database));
        jdbc.sql("create table item (id int primary key)").update();
        return new Items(jdbc);
    }

    private static TransactionTemplate requiresNew(ApplicationContext context) {
        TransactionTemplate template = new TransactionTemplate(context.getBean(PlatformTransactionManager.class));
        template.setPropagationBehavior(TransactionDefinition.PROPAGATION_REQUIRES_NEW);
        return template;
    }

    private static void sleep(ApplicationContext context, double seconds) {
        Items.inLedger(context)
                .jdbc()
                .sql("select pg_sleep(?)")
                .params(seconds)
                .query()
                .listOfRows();
    }

    private static List<String> modes(ApplicationContext context) {
        String sql =
                "select current_setting('transaction_isolation') || ' ' || current_setting('transaction_read_only')";
        return List.of(Items.inMain(context), Items.inLedger(context)).stream()
                .map(items -> items.jdbc().sql(sql).query(String.class).single())
                .toList();
    }

    private static Health health(ApplicationContext context) {
        return context.getBean("maynardHealthIndicator", HealthIndicator.class).health();
    }

    private static void awaitHealth(ApplicationContext context, String status, String detail, String text) {
        await().atMost(PATIENCE).untilAsserted(() -> {
            Health health = health(context);
            assertThat(health.getDetails().get(detail).toString()).contains(text);
            assertThat(health.getStatus().getCode()).isEqualTo(status);
        });
    }
}
