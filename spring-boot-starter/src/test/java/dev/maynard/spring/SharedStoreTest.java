package dev.maynard.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.maynard.dtm.TransactionService;
import dev.maynard.dtm.internal.branch.Incarnation;
import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.journal.JournalRecord;
import dev.maynard.dtm.internal.journal.RecordCodec;
import dev.maynard.dtm.internal.operator.DirectoryMove;
import dev.maynard.dtm.internal.operator.StoredLog;
import dev.maynard.log.internal.directory.DirectoryStore;
import dev.maynard.log.internal.directory.StoppedDirectory;
import dev.maynard.log.internal.disk.LocalDisk;
import dev.maynard.log.internal.sql.StoreDesk;
import dev.maynard.log.internal.sql.StoreUrl;
import dev.maynard.log.internal.store.Change;
import dev.maynard.log.internal.store.Log;
import dev.maynard.queue.QueueManager;
import dev.maynard.queue.item.Item;
import dev.maynard.spring.fixture.Contexts;
import dev.maynard.spring.fixture.Items;
import dev.maynard.spring.fixture.Warnings;
import dev.maynard.testkit.server.PostgresServer;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.actuate.context.properties.ConfigurationPropertiesReportEndpoint;
import org.springframework.boot.actuate.env.EnvironmentEndpoint;
import org.springframework.boot.health.actuate.endpoint.HealthEndpoint;
import org.springframework.boot.health.contributor.Status;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.transaction.support.TransactionTemplate;
import tools.jackson.databind.json.JsonMapper;

class SharedStoreTest {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final String url = "jdbc:h2:mem:" + UUID.randomUUID() + ";DB_CLOSE_DELAY=-1";

    @TempDir
    Path directory;

    @SpringBootConfiguration(proxyBeanMethods = false)
    static class Main {}

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            maynard.application-name=till spring.application.name=shop | till                                    | 10
            spring.application.name=shop                               | shop                                    | 10
            maynard.log.lease=2                                        | dev.maynard.spring.SharedStoreTest$Main | 2
            """)
    void aUrlIsAllThatANodeNeeds(String properties, String application, int leaseSeconds) {
        Contexts.onStore(url)
                .withUserConfiguration(Main.class)
                .withPropertyValues(properties.split(" ", -1))
                .run(context -> {
                    assertThat(context).hasNotFailed();
                    try (StoreDesk store = new StoreDesk(new StoreUrl(url, null, null))) {
                        assertThat(StoredLog.list(store, true))
                                .filteredOn(log -> log.kind().equals("transactions"))
                                .singleElement()
                                .returns(application, log -> log.note().application())
                                .returns(
                                        Duration.ofSeconds(leaseSeconds),
                                        log -> log.holder().lease());
                    }
                    assertThat(Path.of("maynard-log")).doesNotExist();
                });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            jdbc:postgresql://:x:/?password=s3cret   | See that it is well formed
            postgres://ann:s3cret@localhost/a        | before an '@'
            jdbc:other:a?password=s3cret             | must start with
            jdbc:h2:mem:a;PASSWORD=s3cret;INIT=s3cret | Check maynard.log.url
            """)
    void aBadUrlIsExplainedWithoutItsPassword(String badUrl, String expected) {
        assertThat(Warnings.everythingDuring(() -> BadSetupTest.assertExplained(Contexts.onStore(badUrl), expected)))
                .contains(expected)
                .doesNotContain("s3cret");
    }

    @Test
    void actuatorHidesThePasswordEvenWhereItShowsValues() {
        Contexts.onStore(
                        url + ";PASSWORD=${STORE_SECRET}", "actuate.autoconfigure.env", "actuate.autoconfigure.context")
                .withPropertyValues(
                        "STORE_SECRET=s3cret",
                        "maynard.log.username=ann",
                        "maynard.log.password=${STORE_SECRET}",
                        "management.endpoints.web.exposure.include=*",
                        "management.endpoint.env.show-values=always",
                        "management.endpoint.configprops.show-values=always")
                .run(context -> {
                    EnvironmentEndpoint env = context.getBean(EnvironmentEndpoint.class);
                    for (Object answer : List.of(
                            env.environment("maynard.*|STORE_SECRET"),
                            context.getBean(ConfigurationPropertiesReportEndpoint.class)
                                    .configurationPropertiesWithPrefix("maynard"))) {
                        assertThat(new JsonMapper().writeValueAsString(answer))
                                .contains("\"ann\"")
                                .doesNotContain("s3cret");
                    }
                    assertThat(context.getBean(MaynardProperties.class).toString())
                            .doesNotContain("s3cret");
                });
    }

    @Test
    void aDirectoryWithWorkInItIsNotLeftBehind() throws IOException {
        start("maynard.log.directory=" + directory).close();
        assertThat(Warnings.during(this::leaveDirectory).toString()).contains("is no longer used");

        try (TransactionService service = start("maynard.log.directory=" + directory)) {
            QueueManager.builder(service).start().queue("orders").put(Item.of("one"));
            assertThat(Warnings.during(this::leaveDirectory).toString()).contains("is in use by");
        }
        assertThatThrownBy(this::leaveDirectory).hasMessageContaining("0 unfinished transaction(s) and 1 queued item");

        try (DirectoryStore store = DirectoryStore.open(directory, "test", Duration.ZERO)) {
            Log log = store.open("transactions");
            TransactionId id = new TransactionId(new Incarnation(log.id(), 1, 1), 1);
            log.force(Change.add(RecordCodec.encode(new JournalRecord.Decided(id, true, false, 0, List.of()))));
        }
        assertThatThrownBy(this::leaveDirectory)
                .hasMessageContainingAll("1 unfinished", "store move --log " + directory + " --application 'my shop'");

        try (StoppedDirectory stopped = new StoppedDirectory(new LocalDisk(), directory, "test", Duration.ZERO);
                StoreDesk store = new StoreDesk(new StoreUrl(url, null, null))) {
            new DirectoryMove(stopped, store, "my shop").run();
        }
        try (TransactionService service = start("maynard.log.directory=" + directory, "maynard.log.url=" + url)) {
            assertThat(QueueManager.builder(service).start().queue("orders").awaitItem(PATIENCE))
                    .isTrue();
        }
        assertThatThrownBy(() -> start("maynard.log.directory=" + directory))
                .hasMessageContainingAll("has moved to the store at jdbc:h2:mem:", "Set maynard.log.url");
    }

    /** No rule is checked here, so the directory stands in for the default one. */
    private void leaveDirectory() {
        start("maynard.log.directory=" + directory, "maynard.log.url=" + url).close();
    }

    private static TransactionService start(String... properties) {
        StandardEnvironment environment = new StandardEnvironment();
        TestPropertyValues.of(properties).applyTo(environment);
        return new ServiceStart(StrictBinding.read(environment)).start(() -> "my shop");
    }

    @Test
    void anOutageOfTheStoreDegradesANodeAndLeavesTheApplicationUp() {
        assertThat(Warnings.everythingDuring(SharedStoreTest::loseTheStore))
                .contains("log store at jdbc:postgresql:")
                .doesNotContain("s3cret");
    }

    private static void loseTheStore() {
        try (PostgresServer server = PostgresServer.start()) {
            Contexts.onStore(
                            server.createDatabase("store") + "&password=s3cret",
                            "health",
                            "micrometer.metrics.autoconfigure.MetricsAuto")
                    .withBean(SimpleMeterRegistry.class)
                    .withPropertyValues(
                            "spring.datasource.url=" + Contexts.newH2(),
                            "maynard.datasources.ledger.url=" + Contexts.newH2(),
                            "maynard.recovery-interval=100ms",
                            "management.health.diskspace.enabled=false",
                            "management.health.ssl.enabled=false",
                            "management.endpoint.health.probes.enabled=false",
                            "management.endpoint.health.show-details=always")
                    .run(context -> {
                        HealthEndpoint health = context.getBean(HealthEndpoint.class);
                        MeterRegistry meters = context.getBean(MeterRegistry.class);
                        await().atMost(PATIENCE).until(() -> reachable(meters) == 1);
                        assertThat(health.healthForPath("maynard").getStatus()).isEqualTo(Status.UP);

                        server.kill();
                        await().atMost(PATIENCE).until(() -> reachable(meters) == 0);
                        assertThatThrownBy(() -> Items.addToBoth(context, 1)).isNotNull();
                        assertThatThrownBy(() -> context.getBean(QueueManager.class)
                                        .queue("a")
                                        .put(Item.of("one")))
                                .isNotNull();
                        context.getBean(TransactionTemplate.class)
                                .executeWithoutResult(
                                        status -> Items.inMain(context).add(2));

                        assertThat(health.healthForPath("maynard").getStatus().getCode())
                                .isEqualTo("DEGRADED");
                        String all = new JsonMapper().writeValueAsString(health.health());
                        assertThat(health.health().getStatus()).as(all).isEqualTo(Status.UP);
                        assertThat(all)
                                .contains("log store at jdbc:postgresql:", "\"takeovers\":0")
                                .doesNotContain("s3cret");
                    });
        }
    }

    private static double reachable(MeterRegistry meters) {
        return meters.get("maynard.store.reachable").gauge().value();
    }
}
