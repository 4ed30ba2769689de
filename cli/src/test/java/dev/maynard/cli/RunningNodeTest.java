package dev.maynard.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.maynard.adapters.jdbc.EnlistingDataSource;
import dev.maynard.cli.Operator.Run;
import dev.maynard.cli.internal.xid.SpelledXid;
import dev.maynard.dtm.TransactionService;
import dev.maynard.testkit.scripted.ScriptedResource.Fate;
import dev.maynard.testkit.server.DatabaseServer;
import dev.maynard.testkit.server.MariaDbServer;
import dev.maynard.testkit.server.PostgresServer;
import jakarta.transaction.RollbackException;
import jakarta.transaction.TransactionManager;
import java.nio.file.Path;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import javax.sql.XAConnection;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;

/** The command against a Spring Boot application that is set up as the manual says, with real databases. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RunningNodeTest {
    private static final String PASSWORD = "hunter2 \u00e9:";
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private PostgresServer postgres;
    private ConfigurableApplicationContext application;
    private Shop shop;
    private String url;

    @EnableAutoConfiguration
    static class Application {}

    @BeforeAll
    void start(@TempDir Path directory) {
        postgres = PostgresServer.start();
        application = new SpringApplicationBuilder(Application.class)
                .properties(
                        "spring.main.banner-mode=off",
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "management.endpoints.web.exposure.include=health,maynard",
                        "spring.security.user.name=ops",
                        "spring.security.user.password=" + PASSWORD,
                        "spring.security.user.roles=MAYNARD_OPERATOR",
                        "spring.datasource.url=" + postgres.createDatabase("shop"),
                        "maynard.node-name=web-1",
                        "maynard.recovery-interval=100ms",
                        "maynard.log.directory=" + directory)
                .run();
        url = "http://127.0.0.1:" + application.getEnvironment().getProperty("local.server.port");
        shop = new Shop(directory).join(application.getBean(TransactionService.class));
    }

    @AfterAll
    void stop() {
        try {
            if (application != null) application.close();
        } finally {
            postgres.close();
        }
    }

    private Operator operator() {
        return new Operator("--url", url, "--user", "ops").with("MAYNARD_PASSWORD", PASSWORD);
    }

    @Test
    void thePasswordComesFromThePromptAndAWrongOneIsRefused() {
        Operator person = new Operator("--url", url + "/actuator/maynard", "--user", "ops");

        Run status = person.typing(() -> PASSWORD).run("status").exits(0);
        assertThat(status.out()).contains("web-1 (running)", "dataSource");
        Run refused = person.typing(() -> "hunter3").run("status", "--json").exits(2);
        assertThat(refused.at("/error")).isEqualTo("denied");
        assertThat(status.all() + refused.all()).doesNotContain("hunter");
    }

    @Test
    void aStuckCommitShowsItsLastErrorAndCannotBeRolledBack() throws Exception {
        String id = shop.leaveStuck();

        assertThat(operator().run("list", "--state", "in-doubt").out())
                .containsPattern(id + " +in-doubt +commit .* ledger: XAER_RMFAIL: Connection reset");
        assertThat(operator()
                        .run("rollback", id, "-y", "--reason", "r")
                        .exits(1)
                        .err())
                .contains("is decided to commit");

        shop.blocked.clear();
        assertThat(shop.recovers()).isTrue();
        assertThat(operator().run("show", id).exits(2).err()).contains("No unfinished transaction");
        assertThat(shop.ledger.fates()).doesNotContain(Fate.PREPARED, Fate.ROLLED_BACK);
    }

    @Test
    void aHeuristicIsForgottenUnderTheOperatorsLogin() {
        String id = shop.leaveHeuristic();

        operator().run("forget", id, "-y", "--reason", "Mended, caf\u00e9").exits(0);

        assertThat(operator().run("audit").out()).containsPattern("forget +" + id + " +ops +Mended, caf\u00e9");
        assertThat(operator().run("list", "--state", "heuristic").out()).contains("No such transactions");
    }

    @Test
    void anActiveTransactionCanBeRolledBack() throws Exception {
        TransactionManager manager = shop.service().transactionManager();
        manager.begin();
        String id = operator().run("list", "--state", "active", "--json").at("/transactions/0/id");

        operator().run("commit", id, "-y", "--reason", "r").exits(1);
        operator().run("rollback", id, "-y", "--reason", "It holds a lock").exits(0);

        assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);
    }

    @Test
    void anotherManagersLeftoverIsCommittedByItsPostgresGid() throws Exception {
        JdbcTemplate sql = leavePrepared(postgres, "131077:00fffe3e3f01:fb00");
        String gid = sql.queryForObject("select gid from pg_prepared_xacts", String.class);

        assertThat(awaitForeign(gid).at("/transaction/branches/0/postgresGid")).isEqualTo(gid);
        operator()
                .run("commit", gid, "-y", "--reason", "Its other branch committed")
                .exits(0);

        await().atMost(PATIENCE)
                .until(() -> sql.queryForList("select id from item", Integer.class), List.of(1)::equals);
    }

    @Test
    void aBranchOfALostLogIsRolledBackByItsMariaDbXid() throws Exception {
        MariaDbServer.assumeInstalled();
        try (MariaDbServer maria = MariaDbServer.start()) {
            maria.createDatabase("shop");
            JdbcTemplate sql = leavePrepared(maria, "1297698372:01" + "a7".repeat(36) + ":00000002");
            try (EnlistingDataSource stock = EnlistingDataSource.builder(
                            shop.service(), "stock", maria.xaDataSource("shop"))
                    .build()) {
                String xid = sql.queryForObject("xa recover format='SQL'", (row, number) -> row.getString("data"));

                Run shown = awaitForeign(xid);
                assertThat(shown.at("/transaction/branches/0/mariaDbXid")).isEqualTo(xid);
                assertThat(shown.at("/transaction/branches/0/resource")).isEqualTo(stock.name());
                operator()
                        .run("rollback", xid, "-y", "--reason", "No branch committed")
                        .exits(0);

                await().atMost(PATIENCE)
                        .until(() -> sql.queryForList("xa recover").isEmpty());
                assertThat(sql.queryForList("select id from item")).isEmpty();
            }
        }
    }

    private Run awaitForeign(String spelling) {
        await().atMost(PATIENCE)
                .until(() -> shop.service().operations().service().foreign() == 1);
        Run shown = operator().run("show", spelling, "--json").exits(0);
        assertThat(shown.at("/transaction/state")).isEqualTo("FOREIGN");
        return shown;
    }

    private JdbcTemplate leavePrepared(DatabaseServer server, String spelling) throws Exception {
        await().atMost(PATIENCE)
                .until(() -> shop.service().operations().service().foreign() == 0);
        JdbcTemplate sql = new JdbcTemplate(server.dataSource("shop"));
        sql.execute("create table item (id int)");
        Xid xid = SpelledXid.parse(spelling).orElseThrow();
        XAConnection connection = server.xaDataSource("shop").getXAConnection();
        try (Statement statement = connection.getConnection().createStatement()) {
            XAResource xa = connection.getXAResource();
            xa.start(xid, XAResource.TMNOFLAGS);
            statement.execute("insert into item values (1)");
            xa.end(xid, XAResource.TMSUCCESS);
            xa.prepare(xid);
        } finally {
            connection.close();
        }
        return sql;
    }
}
