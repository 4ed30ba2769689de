package dev.maynard.spring.endpoint;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.dtm.TransactionService;
import dev.maynard.queue.QueueManager;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.operations.QueueSettings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.security.Principal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.actuate.endpoint.SecurityContext;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class QueuesWireFormatTest {
    private final JsonMapper json = new JsonMapper();
    private final SecurityContext operator = caller(true);

    private TransactionService service;
    private QueueManager queues;
    private QueuesEndpoint endpoint;

    private static SecurityContext caller(boolean hasRole) {
        return new SecurityContext() {
            @Override
            public Principal getPrincipal() {
                return () -> "ops";
            }

            @Override
            public boolean isUserInRole(String role) {
                return hasRole;
            }
        };
    }

    @BeforeEach
    void start(@TempDir Path directory) {
        service = TransactionService.builder()
                .nodeName("test")
                .logDirectory(directory)
                .start();
        queues = QueueManager.builder(service).start();
        endpoint = new QueuesEndpoint(queues, "OPERATOR");
        queues.queue("work").put(Item.of("caf\u00e9").withKey("k").withHeader("h", "v"));
    }

    @AfterEach
    void stop() {
        service.close();
    }

    @Test
    void everyAnswerMatchesItsGoldenFile() throws Exception {
        service.userTransaction().begin();
        queues.queue("work").take(Duration.ZERO).orElseThrow().fail("No such account");
        service.userTransaction().rollback();
        queues.queue("work").put(Item.of(new byte[] {-1}).withTimeToLive(Duration.ofDays(1)));

        assertGolden(
                "action", endpoint.act(operator, "DEFINE_SET", "all", null, null, "item-weight=2", "work=3", null));
        assertGolden("overview", endpoint.overview(operator));
        assertGolden("items", endpoint.items(operator, "items", "work", null, null, "true"));
        assertGolden("purge", endpoint.act(operator, "PURGE", "work", null, null, null, null, "Test data"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            EMPTY     | work |   |                | why | 400 | must be one of
            PURGE     | work |   |                |     | 400 | reason
            PURGE     | work | 1 |                | why | 400 | takes no "item"
            PURGE     |      |   |                | why | 400 | "queue"
            HOLD      | work | x |                |     | 400 | whole number
            CONFIGURE | work |   | max-dept=1     |     | 400 | max-depth
            CONFIGURE | work |   | back-off=soon  |     | 400 | 500ms
            CONFIGURE | work |   | max-depth=0    |     | 400 | from 1
            CONFIGURE | wrok |   | max-depth=1    |     | 404 | no queue 'wrok'
            DELETE    | work |   |                | why | 409 | work
            """)
    void aBadOrderIsExplainedAndChangesNothing(
            String action, String queue, String item, String settings, String reason, int status, String advice) {
        WebEndpointResponse<byte[]> answer = endpoint.act(operator, action, queue, item, null, settings, null, reason);

        assertThat(answer.getStatus()).isEqualTo(status);
        assertThat(json.readTree(answer.getBody()).get("message").asString()).contains(advice);
        assertThat(queues.operations().list()).singleElement().satisfies(report -> {
            assertThat(report.ready()).isEqualTo(1);
            assertThat(report.settings()).isEqualTo(QueueSettings.DEFAULTS);
        });
    }

    @Test
    void onlyAnOperatorMayLookOrAct() {
        Map.of(SecurityContext.NONE, 401, caller(false), 403)
                .forEach((caller, status) -> assertThat(List.of(
                                endpoint.overview(caller),
                                endpoint.items(caller, "items", "work", null, null, "true"),
                                endpoint.act(caller, "PURGE", "work", null, null, null, null, "why")))
                        .extracting(WebEndpointResponse::getStatus)
                        .containsOnly(status));
        assertThat(queues.queue("work").browse()).hasSize(1);
    }

    @Test
    void aLongBodyIsCutBetweenCharacters() {
        queues.queue("long").put(Item.of("\u20ac".repeat(2000)));

        JsonNode content = json.readTree(endpoint.items(operator, "items", "long", null, null, "true")
                        .getBody())
                .at("/items/0/content");

        assertThat(content.get("text").asString()).isEqualTo("\u20ac".repeat(1365));
        assertThat(content.get("cut").asBoolean()).isTrue();
    }

    /** Times and ids differ from run to run, so only their form is held. */
    private void assertGolden(String name, WebEndpointResponse<byte[]> response) throws IOException {
        String steady = new String(response.getBody(), UTF_8)
                .replaceAll("\"20\\d\\d-[-\\d]+T[:.\\d]+Z\"", "\"2026-01-01T00:00:00Z\"")
                .replaceAll("\"oldestAge\":\"PT[.\\dMS]+\"", "\"oldestAge\":\"PT1S\"")
                .replaceAll("\"id\":\\d+", "\"id\":1");
        try (InputStream golden = getClass().getResourceAsStream("/golden/queues-v1-" + name + ".json")) {
            assertThat(json.readTree(steady)).isEqualTo(json.readTree(golden));
        }
    }
}
