package dev.maynard.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.cli.Operator.Run;
import dev.maynard.queue.QueueManager;
import dev.maynard.queue.RecoverableQueue;
import dev.maynard.queue.item.Delivery;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueueException;
import dev.maynard.queue.operations.QueueOperations;
import dev.maynard.queue.operations.QueueReport;
import dev.maynard.queue.operations.QueueSet;
import jakarta.transaction.UserTransaction;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** The queue subcommands against a Spring Boot application that is set up as the manual says. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class QueueCommandTest {
    private ConfigurableApplicationContext application;
    private QueueManager queues;
    private String url;

    @EnableAutoConfiguration
    static class Application {}

    @BeforeAll
    void start(@TempDir Path directory) {
        application = new SpringApplicationBuilder(Application.class)
                .properties(
                        "spring.main.banner-mode=off",
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "management.endpoints.web.exposure.include=queues",
                        "spring.security.user.name=ops",
                        "spring.security.user.password=secret",
                        "spring.security.user.roles=MAYNARD_OPERATOR",
                        "maynard.log.directory=" + directory)
                .run();
        url = "http://127.0.0.1:" + application.getEnvironment().getProperty("local.server.port");
        queues = application.getBean(QueueManager.class);
    }

    @AfterAll
    void stop() {
        if (application != null) application.close();
    }

    /** Each test leaves no set, redirect or queue behind. */
    @AfterEach
    void clear() {
        QueueOperations operations = queues.operations();
        operations.sets().keySet().forEach(operations::delete);
        operations.list().forEach(queue -> operations.endRedirect(queue.name()));
        for (QueueReport queue : operations.list()) {
            operations.purge(queue.name());
            operations.delete(queue.name());
        }
    }

    private Operator operator() {
        return new Operator("--url", url, "--user", "ops").with("MAYNARD_PASSWORD", "secret");
    }

    private Run queue(String... words) {
        return operator()
                .run(Stream.concat(Stream.of("queue"), Stream.of(words)).toArray(String[]::new));
    }

    private Optional<String> take(String queue) {
        return queues.queue(queue).take(Duration.ZERO).map(Delivery::text);
    }

    private void reject(String queue, String reason) throws Exception {
        UserTransaction transaction = application.getBean(UserTransaction.class);
        transaction.begin();
        queues.queue(queue).take(Duration.ZERO).orElseThrow().reject(reason);
        transaction.commit();
    }

    @Test
    void aFailedItemIsFoundReadAndMovedBack() throws Exception {
        String name = "eu/orders & caf\u00e9=1+%";
        queue("create", name).exits(0);
        queue("configure", name, "error-queue=repair", "back-off=1500ms").exits(0);
        queues.queue(name).put(Item.of("line\n\u001b[2J").withKey("a&b"));
        assertThat(queue("items", name, "--key", "a&b").exits(0).out())
                .contains("ready")
                .doesNotContain("line");
        reject(name, "No such account");
        queue("configure", "repair", "alert-depth=1").exits(0);

        assertThat(queue("list", "--check").exits(1).out()).contains(name, "Alert: ");
        assertThat(queue("show", name).exits(0).out()).containsPattern("back-off +1500ms");
        assertThat(queue("items", "repair", "--bodies").exits(0).out()).contains("No such account", "Body: line");
        assertThat(queue("move-back", "repair").exits(0).out()).contains("1 item");

        queue("list", "--check").exits(0);
        assertThat(take(name)).contains("line\n\u001b[2J");
    }

    @Test
    void holdsStopsAndRedirectsTakeEffect() {
        RecoverableQueue work = queues.queue("work");
        work.put(Item.of("a"));
        String id = queue("items", "work", "--json").at("/items/0/id");

        queue("hold", "work", id).exits(0);
        assertThat(take("work")).isEmpty();
        queue("release", "work", id).exits(0);
        queue("stop-removal", "work").exits(0);
        assertThat(take("work")).isEmpty();
        queue("start-removal", "work").exits(0);
        assertThat(take("work")).contains("a");

        queue("stop-insertion", "work").exits(0);
        assertThatThrownBy(() -> work.put(Item.of("b"))).isInstanceOf(QueueException.class);
        queue("start-insertion", "work").exits(0);
        queue("create", "spare").exits(0);
        queue("redirect", "work", "spare").exits(0);
        work.put(Item.of("c"));
        assertThat(queue("redirect", "spare", "work", "--json").exits(1).at("/error"))
                .isEqualTo("refused");
        queue("end-redirect", "work").exits(0);
        work.put(Item.of("d"));
        assertThat(take("spare")).contains("c");
        assertThat(take("work")).contains("d");
    }

    @Test
    void aSetsWeightsAndMembersChangeApart() {
        queue("define-set", "out", "fast=9", "slow=1").exits(0);
        queue("define-set", "out", "--item-weight", "5").exits(0);
        queue("define-set", "out", "fast=8", "a=b=2").exits(0);

        assertThat(queues.operations().sets()).containsEntry("out", new QueueSet(Map.of("fast", 8, "a=b", 2), 1, 5));
        assertThat(queue("show", "out").exits(0).out()).contains("fast=8");
        queue("delete", "out", "--reason", "Unused", "--yes").exits(0);
        assertThat(queues.operations().sets()).isEmpty();
    }

    @Test
    void aPurgeNeedsTheRightPasswordAReasonAndAYes() {
        queues.queue("work").put(Item.of("a"));
        String[] purge = {"queue", "purge", "work", "--reason", "Test data"};

        queue("purge", "work", "--yes").exits(2);
        operator().run(purge).exits(2);
        operator().typing(() -> "no").run(purge).exits(1);
        operator()
                .with("MAYNARD_PASSWORD", "wrong")
                .typing(() -> "yes")
                .run(purge)
                .exits(2);
        assertThat(queues.queue("work").browse()).hasSize(1);

        Run confirmed = operator().typing(() -> "yes").run(purge).exits(0);
        assertThat(confirmed.err()).contains("1 ready", "cannot be undone");
        assertThat(queues.queue("work").browse()).isEmpty();
    }

    @Test
    void aWrongNameIsToldFromAWrongAddress() {
        Operator lost = new Operator("--url", url + "/shop", "--user", "ops").with("MAYNARD_PASSWORD", "secret");

        assertThat(queue("stop-removal", "none", "--json").exits(2).at("/error"))
                .isEqualTo("not_found");
        assertThat(lost.run("queue", "items", "none").exits(2).err()).contains("exposure.include names queues");
        assertThat(new Operator("--log", "dir").run("queue", "list").exits(2).err())
                .contains("running node");
    }

    @Test
    void theJsonOutputKeepsItsFormat() throws Exception {
        queues.queue("work").put(Item.of("text").withKey("k").withHeader("h", "v"));
        reject("work", "No such account");
        JsonMapper json = new JsonMapper();
        ObjectNode output = json.createObjectNode();

        for (String words : List.of(
                "define-set all work=1",
                "list",
                "show work",
                "show all",
                "items errors --bodies",
                "move-back errors")) {
            String steady = queue((words + " --json").split(" "))
                    .exits(0)
                    .out()
                    .replaceAll("\"20\\d\\d-[-\\d]+T[:.\\d]+Z\"", "\"2026-01-01T00:00:00Z\"")
                    .replaceAll("\"oldestAge\":\"PT[.\\dMS]+\"", "\"oldestAge\":\"PT1S\"")
                    .replaceAll("\"id\":\\d+", "\"id\":1");
            output.set(words, json.readTree(steady));
        }

        assertThat(output).isEqualTo(json.readTree(getClass().getResourceAsStream("/golden/queue-output-v1.json")));
    }
}
