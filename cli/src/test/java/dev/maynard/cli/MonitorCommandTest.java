package dev.maynard.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.acms.Application;
import dev.maynard.acms.Monitor;
import dev.maynard.acms.Task;
import dev.maynard.acms.access.Access;
import dev.maynard.acms.access.Caller;
import dev.maynard.acms.outcome.TaskException;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;

/** The monitor's subcommands against a Spring Boot application that is set up as the manual says. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class MonitorCommandTest {
    private static final int SLOW = -1;
    private static final Task<Line, Line> ADD =
            Task.taking(Line.class).perform(line -> {}).named("add");

    private ConfigurableApplicationContext node;
    private Path definitions;
    private String url;

    record Line(int id) {}

    @EnableAutoConfiguration
    static class Node {
        final Semaphore begun = new Semaphore(0);
        final Semaphore proceed = new Semaphore(0);

        @Bean
        Application shop(JdbcClient jdbc) {
            jdbc.sql("create table item (id int)").update();
            Task<Line, Line> add = Task.taking(Line.class)
                    .perform(line -> {
                        jdbc.sql("insert into item values (?)").param(line.id()).update();
                        if (line.id() == SLOW) {
                            begun.release();
                            proceed.acquireUninterruptibly();
                        }
                    })
                    .named("add");
            return Application.named("shop").task(add, Access.anyUser());
        }

        /** Spring's in-memory users would have their passwords hashed, slowly, for each request. */
        @Bean
        UserDetailsService users() {
            return name -> User.withUsername(name)
                    .password("{noop}secret")
                    .roles(name.equals("ops") ? "MAYNARD_OPERATOR" : "TELLER")
                    .build();
        }
    }

    public static class Doubling implements Supplier<Application> {
        @Override
        public Application get() {
            Task<Line, Line> add = Task.taking(Line.class)
                    .process(Line.class, (Line line) -> new Line(line.id() * 2))
                    .named("add");
            return Application.named("shop").version("2").task(add, Access.anyUser());
        }
    }

    @BeforeAll
    void start(@TempDir Path directory) throws IOException {
        definitions = Files.createDirectory(directory.resolve("definitions"));
        node = new SpringApplicationBuilder(Node.class)
                .properties(
                        "spring.main.banner-mode=off",
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "management.endpoints.web.exposure.include=monitor",
                        "maynard.monitor.definitions-directory=" + definitions,
                        "maynard.log.directory=" + directory.resolve("log"))
                .run();
        url = "http://127.0.0.1:" + node.getEnvironment().getProperty("local.server.port");
    }

    @AfterAll
    void stop() {
        if (node != null) node.close();
    }

    @Test
    void eachOrderThatShutsTheDoorHasOneThatOpensIt() {
        LocalTime later =
                LocalTime.now(ZoneOffset.UTC).truncatedTo(ChronoUnit.HOURS).plusHours(3);
        List<List<String>> pairs = List.of(
                List.of("stop shop -y --reason Stocktaking", "start shop"),
                List.of("disable shop add -y", "enable shop add"),
                List.of("hours shop -y " + later + "-" + later.plusMinutes(30) + " UTC", "hours shop always -y"));
        for (List<String> pair : pairs) {
            run("ops", pair.get(0)).exits(0);
            assertThatThrownBy(() -> add(1))
                    .isInstanceOfSatisfying(
                            TaskException.class,
                            e -> assertThat(e.reason()).isEqualTo(TaskException.Reason.UNAVAILABLE));
            assertThat(run("ops", pair.get(1)).exits(0).out()).containsPattern("shop +open");
            assertThat(add(1)).isOne();
        }

        assertInTrail("stop +ops +- +shop", "reason +ops +- +shop +Stocktaking", "disable +ops +- +shop/add");
    }

    @Test
    void aTellerIsDeniedAndItIsRecorded() throws IOException, InterruptedException {
        for (String order : List.of("list", "audit", "stop shop -y", "cancel 1 -y", "load -y")) {
            assertThat(run("teller", order + " --json").exits(2).at("/error")).isEqualTo("denied");
        }
        // The command looks before it orders, so it never got as far as this.
        HttpRequest stop = HttpRequest.newBuilder(URI.create(url + "/actuator/monitor/applications/shop"))
                .header("Authorization", "Basic " + Base64.getEncoder().encodeToString("teller:secret".getBytes(UTF_8)))
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString("{\"action\":\"STOP\"}"))
                .build();
        assertThat(HttpClient.newHttpClient()
                        .send(stop, HttpResponse.BodyHandlers.discarding())
                        .statusCode())
                .isEqualTo(403);

        assertInTrail("denied +teller +- +shop");
        assertThat(add(1)).isOne();
    }

    @Test
    void anOrderNeedsAYes() {
        assertThat(run("ops", "stop shop").exits(2).err()).contains("Add --yes", "Nothing was changed");
        assertThat(operator("ops")
                        .typing(() -> "no")
                        .run("monitor", "stop", "shop")
                        .exits(1)
                        .err())
                .contains("Stop shop?", "Not confirmed");

        assertThat(add(1)).isOne();
    }

    @Test
    void aResizeKeepsTheLimitsThatItDoesNotName() {
        run("ops", "resize shop --max 3 --max-wait 1500ms -y").exits(0);
        run("ops", "resize shop default --wait-list 40 -y").exits(0);

        assertThat(run("ops", "show shop").exits(0).out()).containsPattern("default +1 +3 +\\d +\\d +0 +40 +1500ms");
    }

    @Test
    void aCancelledTaskCommitsNothing() throws InterruptedException {
        Node gate = node.getBean(Node.class);
        CompletableFuture<Integer> slow =
                CompletableFuture.supplyAsync(() -> add(SLOW), work -> new Thread(work).start());
        gate.begun.acquire();
        try {
            assertThat(run("ops", "running").exits(0).out()).containsPattern("shop/add +1 +teller +running");
            String id = run("ops", "running --json").at("/running/0/id");
            assertThat(run("ops", "cancel " + id + " -y").exits(0).out()).contains("shop/add of teller");
        } finally {
            gate.proceed.release();
        }

        assertThatThrownBy(slow::join)
                .cause()
                .isInstanceOfSatisfying(
                        TaskException.class, e -> assertThat(e.reason()).isEqualTo(TaskException.Reason.CANCELLED));
        assertThat(node.getBean(JdbcClient.class)
                        .sql("select id from item")
                        .query(Integer.class)
                        .list())
                .doesNotContain(SLOW);
        assertInTrail("cancel +ops ");
    }

    @Test
    void aJarIsLoadedAndSwappedInAndOut() throws IOException {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes().putValue("Maynard-Application", Doubling.class.getName());
        new JarOutputStream(Files.newOutputStream(definitions.resolve("shop-2.jar")), manifest).close();

        assertThat(run("ops", "load -y").exits(0).out()).containsPattern("shop-2.jar +installed +shop +2");
        assertThat(add(4)).isEqualTo(4);
        run("ops", "swap shop 2 -y").exits(0);
        assertThat(add(4)).isEqualTo(8);
        run("ops", "swap shop 1 -y").exits(0);
        assertThat(add(4)).isEqualTo(4);

        Files.writeString(definitions.resolve("torn.jar"), "PK");
        assertThat(run("ops", "load -y").exits(1).out()).containsPattern("torn.jar +refused");
        assertInTrail("load +ops +- +shop +version 2 from shop-2.jar, SHA-256 \\p{XDigit}{64}", "swap +ops ");
    }

    @Test
    void aMistakeIsNamed() {
        assertThat(run("ops", "stop ../shop -y").exits(2).err()).contains("It has [shop]");
        assertThat(run("ops", "disable shop sell -y").exits(2).err()).contains("sell");
        assertThat(run("ops", "swap shop 9 -y").exits(2).err()).contains("9");
        assertThat(run("ops", "hours shop noon -y").exits(2).err()).contains("Write them like");
        assertThat(run("ops", "resize shop -y").exits(2).err()).contains("--max");
        assertThat(run("ops", "cancel 999999 -y").exits(2).err()).contains("may have ended");
        assertThat(run("ops", "audit --limit 10001").exits(2).err()).contains("from 1 to 10000");
    }

    private void assertInTrail(String... patterns) {
        assertThat(patterns).allSatisfy(assertThat(run("ops", "audit").exits(0).out())::containsPattern);
    }

    private int add(int id) {
        return node.getBean(Monitor.class)
                .agent(Caller.named("teller"))
                .run("shop", ADD, new Line(id))
                .id();
    }

    private Operator operator(String user) {
        return new Operator("--url", url, "--user", user).with("MAYNARD_PASSWORD", "secret");
    }

    private Operator.Run run(String user, String words) {
        return operator(user).run(("monitor " + words).split(" "));
    }
}
