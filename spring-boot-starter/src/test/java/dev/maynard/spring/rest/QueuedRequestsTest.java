package dev.maynard.spring.rest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.maynard.acms.Application;
import dev.maynard.acms.Monitor;
import dev.maynard.acms.Task;
import dev.maynard.acms.access.Access;
import dev.maynard.acms.access.Caller;
import dev.maynard.acms.management.Management;
import dev.maynard.acms.queued.QueuedTasks;
import dev.maynard.acms.workspace.Nothing;
import dev.maynard.queue.QueueManager;
import dev.maynard.spring.rest.Node.Answer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.transaction.support.TransactionTemplate;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

class QueuedRequestsTest {
    private static final String SELL = "/tasks/shop/sell";
    private static final String TEA = "{'item':'tea','price':2.50}";
    private static final String PREFER = "Prefer";
    private static final String ASYNC = "respond-async";
    private static final String KEY = "Idempotency-Key";

    private static Node node;
    private static Management management;
    private static QueueManager queues;

    record Principal(String name, Set<String> authorities) {}

    @BeforeAll
    static void start(@TempDir Path directory) {
        node = new Node(directory, List.of(), "maynard.queues.named.[tasks.shop.who].max-depth=1");
        management = node.context.getBean(Management.class);
        queues = node.context.getBean(QueueManager.class);
    }

    @AfterAll
    static void stop() {
        node.close();
    }

    private static Answer awaitState(String user, String location, String state) {
        return await().pollInterval(Duration.ofMillis(10))
                .atMost(Duration.ofSeconds(30))
                .until(
                        () -> node.get(user, location).is(200),
                        answer -> answer.json().path("state").asString().equals(state));
    }

    @Test
    void aRequestIsAcceptedWhileTheApplicationIsStoppedAndItsLocationGivesItsFate() throws IOException {
        management.stop("shop", "operator");
        Answer accepted = node.post("clerk", SELL, TEA, PREFER, "wait=1, " + ASYNC, KEY, "a/b?c")
                .is(202);
        String location = accepted.header("Location");
        Answer doomed = node.post("clerk", SELL, "{'item':'moon','price':1}", PREFER, ASYNC, KEY, "moon")
                .is(202);

        assertThat(accepted.header("Preference-Applied")).isEqualTo(ASYNC);
        assertThat(accepted.header("Idempotent-Replayed")).isNull();
        assertThat(node.get("clerk", location).is(200).text()).isEqualTo(accepted.text());
        node.get("manager", location).isProblem(404, "not-found");
        node.post("clerk", SELL, "{'item':'tea','price':3}", PREFER, ASYNC, KEY, "a/b?c")
                .isProblem(422, "key-reused");
        assertThat(queues.queue("tasks.shop.sell").browse())
                .hasSize(2)
                .noneMatch(item -> item.text().contains("pä") || item.text().contains("p\\u00e4"));
        management.start("shop", "operator");

        Answer done = awaitState("clerk", location, "done");
        Answer failed = awaitState("clerk", doomed.header("Location"), "failed");
        ArrayNode answers = Node.JSON.createArrayNode();
        answers.add(accepted.json()).add(done.json()).add(failed.json());
        assertThat(answers)
                .isEqualTo(
                        Node.JSON.readTree(Files.readString(Path.of("src/test/resources/golden/rest-v1-queued.json"))));
        node.get("manager", location).isProblem(404, "not-found");
        node.get(null, location).isProblem(401, "unauthenticated");
        node.delete("clerk", location).isProblem(405, "method-not-allowed");

        Answer again =
                node.post("clerk", SELL, TEA, PREFER, ASYNC, KEY, "a/b?c").is(202);
        assertThat(again.text()).isEqualTo(done.text());
        assertThat(again.header("Idempotent-Replayed")).isEqualTo("true");
        assertThat(node.post("clerk", SELL, TEA, KEY, "a/b?c").is(200).json())
                .isEqualTo(done.json().path("output"));
        assertThat(node.context.getBean(Till.class).sales()).isEqualTo(1);
    }

    @Test
    void aRequestIsVettedBeforeItIsStored() {
        node.post("clerk", SELL, "{}", PREFER, ASYNC).isProblem(400, "invalid");
        node.post("guest", SELL, TEA, PREFER, ASYNC).isProblem(403, "forbidden");
        node.post("clerk", "/tasks/shop/nothing", TEA, PREFER, ASYNC).isProblem(404, "not-found");
        for (String path : List.of("", "/x", "/x/y")) {
            node.get("clerk", "/tasks/_queued" + path).isProblem(404, "not-found");
        }
    }

    @Test
    void aFullOrStoppedQueueIsA503() {
        management.disable("shop", "who", "operator");
        String first = node.post("guest", "/tasks/shop/who", "{}", PREFER, ASYNC)
                .is(202)
                .header("Location");

        Answer full = node.post("guest", "/tasks/shop/who", "{}", PREFER, ASYNC).isProblem(503, "busy");
        assertThat(full.text()).contains("queue is full");
        assertThat(full.header("Retry-After")).isEqualTo("5");

        management.enable("shop", "who", "operator");
        assertThat(awaitState("guest", first, "done")
                        .json()
                        .at("/output/terminal")
                        .asString())
                .isEqualTo("127.0.0.1");
        queues.operations().stopInsertion("tasks.shop.who");
        node.post("guest", "/tasks/shop/who", "{}", PREFER, ASYNC).isProblem(503, "unavailable");
    }

    @Test
    void aTaskThatCannotBeQueuedRunsAtOnceAndOpenApiSaysWhichCan() {
        Answer form =
                node.post("clerk", "/tasks/shop/enrol", "{}", PREFER, ASYNC).is(201);
        assertThat(form.header("Preference-Applied")).isNull();
        node.post("manager", "/tasks/shop/refund", "{}", PREFER, ASYNC).isProblem(403, "password-needed");
        node.post("manager", "/tasks/shop/refund", "{}", PREFER, ASYNC, "Maynard-Password", Node.base64(Till.PASSWORD))
                .is(200);

        JsonNode paths = node.get("manager", "/tasks/openapi.json").json().path("paths");
        assertThat(paths.path("/shop/sell").at("/post/responses").has("202")).isTrue();
        assertThat(paths.path("/shop/enrol").at("/post/responses").has("202")).isFalse();
        assertThat(paths.path("/shop/refund").at("/post/responses").has("202")).isFalse();
    }

    @Test
    void theBeanJoinsSpringsTransactionAndTheTaskHasItsSendersSecurityContext() {
        Task<Nothing, Principal> principal = Task.taking(Nothing.class)
                .process(Principal.class, (Nothing none) -> {
                    Authentication user = SecurityContextHolder.getContext().getAuthentication();
                    return new Principal(user.getName(), AuthorityUtils.authorityListToSet(user.getAuthorities()));
                })
                .named("principal");
        node.context.getBean(Monitor.class).install(Application.named("desk").task(principal, Access.anyUser()));
        QueuedTasks queued = node.context.getBean(QueuedTasks.class);
        TransactionTemplate template = node.context.getBean(TransactionTemplate.class);
        Caller clerk = Caller.named("clerk", "CLERK");

        String lost = template.execute(status -> {
            status.setRollbackOnly();
            return queued.submit(clerk, "desk", principal, new Nothing());
        });
        String kept = template.execute(status -> queued.submit(clerk, "desk", principal, new Nothing()));

        awaitState("clerk", "/tasks/_queued/" + kept, "done");
        assertThat(queued.find(clerk, kept, Principal.class).orElseThrow().output())
                .contains(new Principal("clerk", Set.of("ROLE_CLERK")));
        assertThat(queued.find(clerk, lost, Principal.class)).isEmpty();
    }
}
