package dev.maynard.spring;

import static dev.maynard.spring.fixture.Contexts.newH2;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.adapters.jdbc.EnlistingDataSource;
import dev.maynard.dtm.TransactionService;
import dev.maynard.dtm.operations.Operations;
import dev.maynard.dtm.operations.ResourceReport;
import dev.maynard.spring.fixture.Contexts;
import dev.maynard.spring.fixture.Items;
import dev.maynard.spring.fixture.Warnings;
import jakarta.transaction.TransactionManager;
import jakarta.transaction.TransactionSynchronizationRegistry;
import jakarta.transaction.UserTransaction;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import javax.sql.DataSource;
import javax.sql.XADataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.jdbc.autoconfigure.JdbcConnectionDetails;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.LazyConnectionDataSourceProxy;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.mock.env.MockEnvironment;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.jta.JtaTransactionManager;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class WiringTest {
    @TempDir
    Path directory;

    @Test
    void withNoPropertiesItReplacesTheManagerAndEnlistsTheEmbeddedDatabase() {
        Contexts.on(directory)
                .withPropertyValues(
                        "spring.sql.init.schema-locations=classpath:items.sql", "spring.transaction.default-timeout=7")
                .run(context -> {
                    assertThat(context)
                            .hasSingleBean(PlatformTransactionManager.class)
                            .hasSingleBean(TransactionManager.class)
                            .hasSingleBean(UserTransaction.class)
                            .hasSingleBean(TransactionSynchronizationRegistry.class);
                    assertThat(context.getBean(JtaTransactionManager.class).getDefaultTimeout())
                            .isEqualTo(7);
                    assertThat(context.getBean(DataSource.class)).isInstanceOf(EnlistingDataSource.class);
                    assertThat(context.getBean(Operations.class).service().nodeName())
                            .isNotBlank();

                    UserTransaction transaction = context.getBean(UserTransaction.class);
                    transaction.begin();
                    context.getBean(JdbcTemplate.class).update("insert into item values (1)");
                    transaction.rollback();
                    assertThat(Items.inMain(context).ids()).isEmpty();
                });
    }

    @ParameterizedTest
    @ValueSource(strings = {"maynard.enabled=false", "spring.jta.enabled=false"})
    void oneSwitchGivesSpringBootsOwnBack(String property) {
        Contexts.on(directory).withPropertyValues(property).run(context -> {
            assertThat(context).doesNotHaveBean(TransactionService.class).hasSingleBean(JdbcTransactionManager.class);
            assertThat(directory).isEmptyDirectory();
        });
    }

    @Test
    void itBacksOffForTheApplicationsOwnManager() {
        Contexts.on(directory)
                .withBean(JdbcTransactionManager.class, () -> new JdbcTransactionManager(new JdbcDataSource()))
                .run(context -> {
                    assertThat(context).doesNotHaveBean(TransactionService.class);
                    assertThat(context.getBean(DataSource.class)).isNotInstanceOf(EnlistingDataSource.class);
                });
    }

    @Test
    void anApplicationWithoutADatabaseStarts() {
        Contexts.on(directory)
                .withClassLoader(new FilteredClassLoader("org.h2", "com.zaxxer", "org.apache.commons.dbcp2"))
                .run(context -> assertThat(context)
                        .hasSingleBean(JtaTransactionManager.class)
                        .doesNotHaveBean(DataSource.class));
    }

    record Qualified(
            JdbcClient main,
            @Qualifier("ledger") JdbcClient ledger,
            @Qualifier("ledgerJdbcClient") JdbcClient byBeanName,
            @Qualifier("ledger") DataSource source) {}

    @Test
    void aNamedDatabaseIsReachedByQualifierAndLeavesTheMainOneTheDefault() {
        List<String> warnings = Warnings.during(() -> Contexts.withTwoDatabases(directory)
                .withBean(Qualified.class)
                .run(context -> {
                    Qualified beans = context.getBean(Qualified.class);
                    new Items(beans.main()).add(1);
                    new Items(beans.ledger()).add(2);

                    assertThat(new Items(JdbcClient.create(context.getBean("dataSource", DataSource.class))).ids())
                            .containsExactly(1);
                    assertThat(new Items(JdbcClient.create(beans.source())).ids())
                            .containsExactly(2);
                    assertThat(beans.byBeanName()).isSameAs(beans.ledger());
                    assertThat(resources(context)).containsExactlyInAnyOrder("dataSource", "ledger", "maynard-queues");
                }));

        assertThat(warnings).isEmpty();
    }

    record Unqualified(JdbcClient ledgerJdbcClient) {}

    @Test
    void aParameterThatOnlyLooksLikeTheNamedDatabaseIsWarnedOf() {
        assertThat(Warnings.during(() -> Contexts.withTwoDatabases(directory)
                        .withUserConfiguration(Unqualified.class)
                        .run(context -> assertThat(context).hasNotFailed())))
                .singleElement()
                .asString()
                .contains("JdbcClient ledgerJdbcClient", "Add @Qualifier(\"ledger\")");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void namedDatabasesAloneGetNoMadeUpMainOne(boolean primary) {
        Contexts.on(directory)
                .withPropertyValues(
                        "maynard.datasources.orders.url=" + newH2(),
                        "maynard.datasources.orders.primary=" + primary,
                        "maynard.datasources.ledger.url=" + newH2())
                .run(context -> {
                    assertThat(context.getBeanNamesForType(DataSource.class))
                            .containsExactlyInAnyOrder("orders", "ledger");
                    assertThat(context.containsBean("jdbcClient")).isEqualTo(primary);
                });
    }

    @Test
    void hikarisSettingsHoldUntilMaynardsOwnReplaceThem() {
        List<String> warnings = Warnings.during(() -> Contexts.withTwoDatabases(directory)
                .withPropertyValues(
                        "spring.datasource.hikari.maximumPoolSize=2",
                        "spring.datasource.hikari.minimum-idle=5",
                        "spring.datasource.hikari.connection-timeout=3600000",
                        "spring.datasource.hikari.max-lifetime=0",
                        "spring.datasource.hikari.connection-init-sql=select 1",
                        "maynard.datasource.max-wait=50ms",
                        "maynard.datasources.ledger.max-pool-size=41")
                .run(context -> {
                    assertThat(context.getBean("ledger", EnlistingDataSource.class)
                                    .pool()
                                    .maxSize())
                            .isEqualTo(41);
                    DataSource main = context.getBean(DataSource.class);
                    try (Connection first = main.getConnection();
                            Connection second = main.getConnection()) {
                        assertThat(first).isNotSameAs(second);
                        assertThatThrownBy(main::getConnection).isInstanceOf(SQLException.class);
                    }
                }));

        assertThat(warnings).singleElement().asString().contains("no effect: [connection-init-sql]");
    }

    @Test
    void hikarisTimesAreMilliseconds() {
        MockEnvironment environment = new MockEnvironment()
                .withProperty("spring.datasource.hikari.connection-timeout", "250")
                .withProperty("spring.datasource.hikari.idle-timeout", "600000");

        PoolProperties pool = new HikariSettings(environment).beneath(MainPoolProperties.UNSET);

        assertThat(pool.maxWait()).isEqualTo(Duration.ofMillis(250));
        assertThat(pool.idleTimeout()).isEqualTo(Duration.ofMinutes(10));
    }

    @Test
    void xaPropertiesAndCredentialsReachTheDriver() {
        Contexts.on(directory)
                .withPropertyValues(
                        "spring.datasource.xa.data-source-class-name=org.h2.jdbcx.JdbcDataSource",
                        "spring.datasource.xa.properties.URL=" + newH2(),
                        "spring.datasource.username=ann",
                        "maynard.datasources.ledger.url=" + newH2(),
                        "maynard.datasources.ledger.xa-properties.user=bob")
                .run(context -> {
                    assertThat(user(Items.inMain(context))).isEqualTo("ANN");
                    assertThat(user(Items.inLedger(context))).isEqualTo("BOB");
                    assertThat(Items.inMain(context).ids()).isEmpty();
                });
    }

    @Test
    void connectionDetailsWinOverProperties() {
        String url = newH2();
        Contexts.withTwoDatabases(directory)
                .withBean(JdbcConnectionDetails.class, () -> new JdbcConnectionDetails() {
                    @Override
                    public String getUsername() {
                        return "details";
                    }

                    @Override
                    public String getPassword() {
                        return "secret";
                    }

                    @Override
                    public String getJdbcUrl() {
                        return url;
                    }
                })
                .run(context -> {
                    Items.addToBoth(context, 1);
                    assertThat(new Items(JdbcClient.create(new DriverManagerDataSource(url, "details", "secret")))
                                    .ids())
                            .containsExactly(1);
                });
    }

    static class OwnDataSources {
        @Bean
        DataSource plain() {
            return new DriverManagerDataSource(newH2());
        }

        @Bean
        DataSource enlisted(TransactionService service) {
            JdbcDataSource h2 = new JdbcDataSource();
            h2.setURL(newH2());
            return new LazyConnectionDataSourceProxy(
                    EnlistingDataSource.builder(service, "own", h2).build());
        }
    }

    @Test
    void onlyADataSourceThatIsNotEnlistedIsWarnedOf() {
        assertThat(Warnings.during(() -> Contexts.on(directory)
                        .withUserConfiguration(OwnDataSources.class)
                        .run(context -> assertThat(resources(context)).containsExactly("maynard-queues", "own"))))
                .singleElement()
                .asString()
                .contains("'plain' is not enlisted", "@Transactional does not cover it");
    }

    static class OwnDriver {
        @Bean
        XADataSource driver() {
            JdbcDataSource h2 = new JdbcDataSource();
            h2.setURL(newH2());
            h2.setUser("own");
            return h2;
        }
    }

    @Test
    void theApplicationsXaDataSourceFeedsTheMainPool() {
        assertThat(Warnings.during(() -> Contexts.on(directory)
                        .withUserConfiguration(OwnDriver.class)
                        .run(context -> assertThat(user(Items.inMain(context))).isEqualTo("OWN"))))
                .isEmpty();
    }

    @Test
    void everyPropertyIsDescribedForTheIde() throws Exception {
        Path classes = Path.of(MaynardProperties.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        JsonNode properties = new JsonMapper()
                .readTree(Files.readString(classes.resolve("META-INF/spring-configuration-metadata.json")))
                .get("properties");

        assertThat(properties)
                .allSatisfy(property -> assertThat(property.path("description").asString(""))
                        .as(property.toString())
                        .isNotBlank())
                .extracting(property -> property.get("name").asString())
                .contains(
                        "maynard.enabled",
                        "maynard.log.directory",
                        "maynard.datasource.max-pool-size",
                        "maynard.datasources");
    }

    private static String user(Items database) {
        return database.jdbc().sql("select current_user").query(String.class).single();
    }

    private static List<String> resources(ApplicationContext context) {
        return context.getBean(Operations.class).resources().stream()
                .map(ResourceReport::name)
                .toList();
    }
}
