package dev.maynard.spring.rest;

import static java.net.http.HttpRequest.BodyPublishers.noBody;
import static java.net.http.HttpRequest.BodyPublishers.ofByteArray;
import static java.net.http.HttpRequest.BodyPublishers.ofInputStream;
import static java.net.http.HttpRequest.BodyPublishers.ofString;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.maynard.acms.management.AuditEntry;
import dev.maynard.acms.management.Management;
import dev.maynard.spring.rest.Node.Answer;
import io.swagger.v3.parser.OpenAPIV3Parser;
import io.swagger.v3.parser.core.models.SwaggerParseResult;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import tools.jackson.databind.JsonNode;

/** The agent as a client meets it, in an application that says nothing about security but who its users are. */
class RestAgentTest {
    private static final String SELL = "/tasks/shop/sell";
    private static final String TEA = "{'item':'tea','price':2.50}";
    private static final String TEA_JSON = TEA.replace('\'', '"');
    private static final String KEY = "Idempotency-Key";
    private static final String TYPE = "Content-Type";

    private static Node node;
    private static Till till;
    private static Management management;
    private int salesBefore;

    @BeforeAll
    static void start(@TempDir Path directory) {
        node = new Node(
                directory,
                List.of(Profiles.class),
                "maynard.web.rest.recheck=0s",
                "spring.jackson.property-naming-strategy=UPPER_CAMEL_CASE");
        till = node.context.getBean(Till.class);
        management = node.context.getBean(Management.class);
    }

    @AfterAll
    static void stop() {
        node.close();
    }

    @BeforeEach
    void countSales() {
        salesBefore = till.sales();
    }

    private void assertSold(int count) {
        assertThat(till.sales() - salesBefore).as("sales").isEqualTo(count);
    }

    private static void assertGolden(String name, String json) throws IOException {
        Path file = Path.of("src/test/resources/golden/rest-v1-" + name + ".json");
        assertThat(Node.JSON.readTree(json)).isEqualTo(Node.JSON.readTree(Files.readString(file)));
    }

    private static List<String> tasksOf(String user) {
        return node.get(user, "/tasks").is(200).json().findValuesAsString("task");
    }

    @Nested
    class Tasks {
        @Test
        void aPostAnswersWithTheOutputWorkspace() {
            Answer answer = node.post("clerk", SELL, TEA).is(200);

            assertThat(answer.text()).isEqualTo("{\"item\":\"tea\",\"price\":2.50,\"number\":" + till.sales() + "}");
            assertThat(answer.header(TYPE)).isEqualTo("application/json");
            assertThat(answer.header("Cache-Control")).isEqualTo("no-store");
            assertThat(answer.header("Set-Cookie")).isNull();
            assertSold(1);
        }

        @Test
        void aTaskWithNoInputNeedsNoBody() {
            node.send("guest", "POST", "/tasks/shop/who", noBody()).is(200);
        }

        @Test
        void theListAndADescriptionKeepTheirFormat() throws IOException {
            assertGolden("list", node.get("clerk", "/tasks/").is(200).text());
            assertGolden("task", node.get("clerk", "/tasks/shop/enrol").is(200).text());
            assertThat(node.send("clerk", "HEAD", "/tasks", noBody()).is(200).text())
                    .isEmpty();
        }

        @ParameterizedTest
        @CsvSource({
            "UTF-8, true, ''",
            "UTF-16LE, true, ''",
            "UTF-16BE, false, ''",
            "UTF-16LE, true, ;charset=UTF-16",
            "ISO-8859-1, false, ; charset=iso-8859-1"
        })
        void aBodyReadsTheSameInEachEncoding(Charset charset, boolean mark, String parameter) {
            byte[] body = ((mark ? "\uFEFF" : "") + "{\"item\":\"thé\",\"price\":1}\r\n").getBytes(charset);

            Answer answer = node.send("clerk", "POST", SELL, ofByteArray(body), TYPE, "Application/JSON" + parameter);

            assertThat(answer.is(200).json().get("item").asString()).isEqualTo("thé");
        }

        @Test
        void aRefusalAndAFailureRollBack() throws IOException {
            assertGolden(
                    "problem",
                    node.post("clerk", SELL, "{'item':'moon','price':1}")
                            .isProblem(422, "refused")
                            .text());
            assertThat(node.post("clerk", SELL, "{'item':'bug','price':1}")
                            .isProblem(500, "failed")
                            .text())
                    .doesNotContain("swordfish");
            assertSold(0);
        }

        @Test
        void aTaskPastItsTimeLimitIsA504() {
            node.post("manager", "/tasks/shop/dawdle", "{}").isProblem(504, "timed-out");
        }

        @Test
        void aStoppedApplicationSaysWhenToComeBack() {
            management.stop("shop", "test");
            try {
                assertThat(node.post("clerk", SELL, TEA)
                                .isProblem(503, "unavailable")
                                .header("Retry-After"))
                        .matches("[1-9]\\d*");
            } finally {
                management.start("shop", "test");
            }
        }

        @Test
        void whileATaskRunsItsKeyIsA409AndAFullWaitListA503() throws Exception {
            String linger = "/tasks/shop/linger";
            CompletableFuture<Answer> first =
                    CompletableFuture.supplyAsync(() -> node.post("manager", linger, "{}", KEY, "slow"));
            assertThat(till.entered.tryAcquire(30, TimeUnit.SECONDS)).isTrue();
            try {
                Answer twin = node.post("manager", linger, "{}", KEY, "slow").isProblem(409, "already-running");
                Answer shed = node.post("manager", linger, "{}").isProblem(503, "busy");
                assertThat(List.of(twin, shed)).allMatch(answer -> answer.header("Retry-After") != null);

                management.running().forEach(task -> management.cancel(task.id(), "test"));
                first.get(30, TimeUnit.SECONDS).isProblem(409, "cancelled");
            } finally {
                till.mayLeave.release();
            }
        }
    }

    @Nested
    class Keys {
        @Test
        void aRetryGetsTheFirstReplyWhetherTheKeyIsQuotedOrNot() {
            Answer first = node.post("clerk", SELL, TEA, KEY, "a\\b\"c").is(200);
            Answer again = node.post("clerk", SELL, TEA, KEY, "\"a\\\\b\\\"c\"").is(200);

            assertThat(again.text()).isEqualTo(first.text());
            assertThat(first.header("Idempotent-Replayed")).isNull();
            assertThat(again.header("Idempotent-Replayed")).isEqualTo("true");
            assertSold(1);
        }

        @Test
        void aKeyBelongsToOneUserAndOneRequest() {
            node.post("clerk", SELL, TEA, KEY, "shared").is(200);
            node.post("manager", SELL, TEA, KEY, "shared").is(200);
            node.post("clerk", SELL, "{'item':'jam','price':1}", KEY, "shared").isProblem(422, "key-reused");
            assertSold(2);
        }

        @Test
        void aRefusalLeavesTheKeyUnused() {
            node.post("clerk", SELL, "{'item':'moon','price':1}", KEY, "twice").isProblem(422, "refused");
            node.post("clerk", SELL, TEA, KEY, "twice").is(200);
        }

        @Test
        void aFaultyKeyIsRefusedAndNotIgnored() {
            for (String key : List.of("", "\"\"", "\"", "\"open", "\"a\"b\"", "\"a\\\"", "\"a\\b\"", "k".repeat(256))) {
                assertThat(node.post("clerk", SELL, TEA, KEY, key)
                                .isProblem(400, "invalid")
                                .faultyFields())
                        .containsExactly(KEY);
            }
            node.post("clerk", SELL, TEA, KEY, "one", KEY, "two").isProblem(400, "invalid");
            assertSold(0);
        }
    }

    @Nested
    class Conversations {
        private String begin() {
            return node.post("clerk", "/tasks/shop/enrol", "{}").is(201).header("Location");
        }

        @Test
        void eachFormSaysWhereItsAnswerGoesAndAStepSentTwiceRunsOnce() throws IOException {
            String first = begin();
            assertThat(first).matches("/tasks/shop/enrol/[\\w-]+/1");

            Answer second =
                    node.post("clerk", first, "{'name':'Ada','pin':'1234'}").is(201);
            String id = second.json().get("conversation").asString();
            assertGolden(
                    "form",
                    second.text()
                            .replace(id, "ID")
                            .replace(second.json().get("expires").asString(), "2030-01-31T14:30:00Z"));
            assertThat(node.get("clerk", first).is(200).header("Location")).isEqualTo(second.header("Location"));

            Answer done = node.post("clerk", second.header("Location"), "{'agreed':true}")
                    .is(200);
            Answer again = node.post("clerk", second.header("Location"), "{'agreed':true}")
                    .is(200);
            assertThat(again.text()).isEqualTo(done.text()).contains("Ada");
            assertThat(node.get("clerk", "/tasks/shop/enrol/" + id).is(200).text())
                    .isEqualTo(done.text());
            assertSold(1);
        }

        @Test
        void aWrongAnswerLeavesTheConversationWhereItWas() {
            String step = begin();

            assertThat(node.post("clerk", step, "{'name':'Ada'}")
                            .isProblem(400, "invalid")
                            .faultyFields())
                    .containsExactly("pin");
            node.post("clerk", step.replaceAll("1$", "2"), "{'agreed':true}").isProblem(409, "out-of-step");
            node.post("clerk", step, "{'name':'Ada','pin':'1'}").is(201);
        }

        @Test
        void onlyItsOwnerCanSeeAnswerOrCancelIt() {
            String step = begin();

            node.get("manager", step).isProblem(404, "not-found");
            node.post("manager", step, "{'name':'Eve','pin':'1'}").isProblem(404, "not-found");
            node.delete("manager", step).isProblem(404, "not-found");
            node.delete("clerk", step).is(204);
            node.get("clerk", step).isProblem(404, "not-found");
        }
    }

    @Nested
    class BadInput {
        @ParameterizedTest
        @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
                {'item':'tea','price':oops}          | price
                {'item':'tea','price':'2'}           | price
                {'price':1}                          | item
                {'item':'tea','price':1,'tip':1}     | tip
                {'item':'tea','price':1,'price':2}   | price
                {'item':'tea','price':-1}            | price
                {'item':'tea','price':1.005}         | price
                {'item':'tea','price':1e999999999}   | price
                """)
        void a400NamesTheField(String body, String field) {
            assertThat(node.post("clerk", SELL, body).isProblem(400, "invalid").faultyFields())
                    .containsExactly(field);
            assertSold(0);
        }

        @ParameterizedTest
        @ValueSource(strings = {"", "null", "[]", "{", TEA + TEA})
        void aBodyThatIsNoWorkspaceIsA400(String body) {
            node.post("clerk", SELL, body).isProblem(400, "invalid");
        }

        @Test
        void aBodyMayFillAMegabyteAndNoMoreWhetherChunkedOrNot() {
            for (int extra = 0; extra <= 1; extra++) {
                byte[] body = (TEA_JSON + " ".repeat((1 << 20) - TEA.length() + extra)).getBytes(UTF_8);
                for (var sent : List.of(ofByteArray(body), ofInputStream(() -> new ByteArrayInputStream(body)))) {
                    Answer answer = node.send("clerk", "POST", SELL, sent, TYPE, "application/json");
                    if (extra == 0) answer.is(200);
                    else answer.isProblem(413, "too-large");
                }
            }
            assertSold(2);
        }

        @ParameterizedTest
        @ValueSource(
                strings = {
                    "/shop",
                    "/shop/nope",
                    "/nope/sell",
                    "/shop/enrol/nope/1",
                    "/shop/enrol/x/99999999999",
                    "/a/b/c/1/e"
                })
        void anUnknownPathIsA404(String path) {
            node.get("clerk", "/tasks" + path).isProblem(404, "not-found");
        }

        @Test
        void a405ListsTheMethods() {
            assertThat(node.delete("clerk", SELL)
                            .isProblem(405, "method-not-allowed")
                            .header("Allow"))
                    .isEqualTo("GET, HEAD, POST");
            node.post("clerk", "/tasks", "{}").isProblem(405, "method-not-allowed");
            node.send("clerk", "PUT", SELL, ofString("a=%zz"), TYPE, "application/x-www-form-urlencoded")
                    .isProblem(405, "method-not-allowed");
            assertThat(node.send("clerk", "TRACE", SELL, noBody()).status()).isEqualTo(405);
        }

        @Test
        void aClientThatRulesOutJsonIsRefusedBeforeTheTaskRuns() {
            node.post("clerk", SELL, TEA, "Accept", "text/html").isProblem(406, "not-acceptable");
            node.post("clerk", SELL, TEA, "Accept", "*/*, application/json;q=0").isProblem(406, "not-acceptable");
            node.post("clerk", SELL, TEA, "Accept", "nonsense").isProblem(400, "invalid");
            assertSold(0);
            node.post("clerk", SELL, TEA, "Accept", "text/html, image/gif, *; q=.2, */*; q=.2")
                    .is(200);
        }

        @Test
        void aCompressedBodyOrAnUnknownCharsetIsA415() {
            node.post("clerk", SELL, TEA, "Content-Encoding", "gzip").isProblem(415, "unsupported-media-type");
            node.send("clerk", "POST", SELL, ofString(TEA_JSON), TYPE, "application/json;charset=klingon")
                    .isProblem(415, "unsupported-media-type");
        }

        @ParameterizedTest
        @ValueSource(strings = {";a=b", "//sell", "/shop/../../private", "/shop/%2e%2e", "/shop%2Fsell", "/shop/%00"})
        void aPathThatTheFirewallOrTheServerRefusesIsAProblemToo(String path) {
            node.get("clerk", "/tasks" + path).isProblem(400, "invalid");
        }

        @Test
        void soIsBrokenHttp() throws IOException {
            String head = "POST " + SELL + " HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
                    + "Authorization: Basic " + Node.base64("clerk:" + Till.PASSWORD) + "\r\n";
            for (String rest : List.of(
                    "Content-Length: 99\r\n\r\n" + TEA_JSON,
                    "Transfer-Encoding: chunked\r\n\r\nzz\r\n",
                    "Idempotency-Key: a\u0085b\r\n\r\n",
                    "Idempotency-Key: " + "k".repeat(9000) + "\r\n\r\n")) {
                assertThat(node.sendText(head + rest))
                        .startsWith("HTTP/1.1 400")
                        .contains("application/problem+json", "\"reason\":\"invalid\"");
            }
            assertSold(0);
        }
    }

    @Nested
    class AccessControl {
        @Test
        void nothingAnswersWithoutTheRightPassword() {
            for (String path : List.of("/tasks", "/tasks/openapi.json", SELL, "/tasks/nope/nope")) {
                assertThat(node.get(null, path)
                                .isProblem(401, "unauthenticated")
                                .header("WWW-Authenticate"))
                        .startsWith("Basic ");
            }
            for (String header : List.of("Basic", "Basic !", "Basic " + Node.base64("clerk"), "Bearer x")) {
                node.post(null, SELL, TEA, "Authorization", header).isProblem(401, "unauthenticated");
            }
            assertThat(node.post("clerk:wrong", SELL, TEA)
                            .isProblem(401, "unauthenticated")
                            .text())
                    .isEqualTo(node.post("nobody:wrong", SELL, TEA).text());
            assertSold(0);
        }

        @Test
        void usersSeeAndRunOnlyTheirTasksAndAnAuditorSeesAllAndRunsNone() {
            assertThat(tasksOf("guest")).containsExactly("who");
            assertThat(node.get("guest", "/tasks/openapi.json").is(200).text()).doesNotContain("sell");
            node.get("guest", SELL).isProblem(403, "forbidden");
            node.post("guest", SELL, "{").isProblem(403, "forbidden");

            assertThat(tasksOf("auditor")).hasSize(8);
            node.post("auditor", SELL, TEA).isProblem(403, "forbidden");
            assertSold(0);
        }

        @Test
        void profilesHoldOverRestToo() {
            assertThat(tasksOf("trainee")).containsExactly("sell");
            node.post("trainee", "/tasks/shop/who", "{}").isProblem(403, "forbidden");
            node.get("never", "/tasks").isProblem(403, "forbidden");
        }

        @Test
        void aSensitiveTaskNeedsThePasswordAgainEachTime() {
            String refund = "/tasks/shop/refund";
            String header = "Maynard-Password";

            node.post("manager", refund, "{}", header, Node.base64(Till.PASSWORD))
                    .is(200);
            assertThat(node.post("manager", refund, "{}")
                            .isProblem(403, "password-needed")
                            .text())
                    .contains(header);
            node.post("manager", refund, "{}", header, Node.base64("wrong")).isProblem(403, "password-needed");
            node.post("manager", refund, "{}", header, "not base64").isProblem(400, "invalid");
        }

        @Test
        void aHeaderCannotClaimATerminal() {
            String[] claims = {"X-Forwarded-For", "10.1.2.3", "Forwarded", "for=10.1.2.3", "X-Real-IP", "10.1.2.3"};

            node.post("manager", "/tasks/shop/open-safe", "{}", claims).isProblem(403, "forbidden");
            assertThat(node.post("manager", "/tasks/shop/who", "{}", claims).text())
                    .isEqualTo("{\"name\":\"manager\",\"roles\":[\"MANAGER\"],\"terminal\":\"127.0.0.1\"}");
        }

        @Test
        void nothingThatAnotherSiteCanSendWithRememberedCredentialsRunsATask() {
            for (String type : List.of(
                    "text/plain",
                    "text/plain;a=application/json",
                    "application/x-www-form-urlencoded",
                    "multipart/form-data",
                    "multipart/form-data; boundary=x")) {
                node.send("clerk", "POST", SELL, ofString(TEA_JSON), TYPE, type)
                        .isProblem(415, "unsupported-media-type");
            }
            node.send("clerk", "POST", SELL, ofString(TEA_JSON)).isProblem(415, "unsupported-media-type");
            node.send("clerk", "POST", "/tasks/shop/who", noBody(), "Origin", "null")
                    .isProblem(415, "unsupported-media-type");
            Answer preflight = node.send(
                    null,
                    "OPTIONS",
                    SELL,
                    noBody(),
                    "Origin",
                    "https://example.org",
                    "Access-Control-Request-Method",
                    "POST");
            assertThat(preflight.header("Access-Control-Allow-Origin")).isNull();
            assertSold(0);
        }

        @Test
        void theApplicationsOwnSessionDoesNotOpenTheTasks() {
            Answer page = node.get(null, "/login").is(200);
            String token = page.text().replaceAll("(?s).*name=\"_csrf\"[^>]*value=\"([^\"]+)\".*", "$1");
            String form = "username=clerk&password=" + URLEncoder.encode(Till.PASSWORD, UTF_8) + "&_csrf=" + token;
            String cookie = node.send(
                            null,
                            "POST",
                            "/login",
                            ofString(form),
                            TYPE,
                            "application/x-www-form-urlencoded",
                            "Cookie",
                            page.header("Set-Cookie").split(";", -1)[0])
                    .header("Set-Cookie")
                    .split(";", -1)[0];

            node.get(null, "/private", "Cookie", cookie).is(200);
            node.post(null, SELL, TEA, "Cookie", cookie).isProblem(401, "unauthenticated");
        }

        @Test
        void theApplicationsOtherRoutesKeepSpringBootsDefaultSecurity() {
            for (String path : List.of("/private", "/tasks-report", "/%74asks/shop/report")) {
                assertThat(node.get(null, path, "Accept", "application/json")
                                .is(401)
                                .text())
                        .doesNotContain("reason");
            }
            assertThat(node.get("guest", "/tasks-report").is(200).text()).isEqualTo("private");
            node.get(null, "/actuator/health").is(200);
            node.get("guest", "/tasks/shop/report").isProblem(404, "not-found");
        }

        @Test
        void aDisabledUserIsShutOut() {
            node.get("leaver", "/tasks").is(200);
            node.context
                    .getBean(InMemoryUserDetailsManager.class)
                    .updateUser(User.withUserDetails(Till.user("leaver"))
                            .disabled(true)
                            .build());
            node.get("leaver", "/tasks").isProblem(401, "unauthenticated");
        }

        @Test
        void guessingIsAuditedAndHeldBack() {
            Answer last = node.get("victim:0", "/tasks");
            for (int i = 1; i < 30 && last.status() == 401; i++) last = node.get("victim:" + i, "/tasks");

            assertThat(last.isProblem(429, "too-many-attempts").header("Retry-After"))
                    .matches("[1-6]");
            node.get("clerk", "/tasks").is(200);
            assertThat(management.auditTrail(1000))
                    .filteredOn(entry -> entry.user().equals("victim"))
                    .allMatch(entry -> entry.terminal().equals("127.0.0.1"))
                    .extracting(AuditEntry::event)
                    .contains("sign-on-failed", "sign-on-held-back");
        }
    }

    @Nested
    class OpenApi {
        @Test
        void aRealParserReadsItWithoutComplaint() {
            SwaggerParseResult parsed = new OpenAPIV3Parser()
                    .readContents(
                            node.get("auditor", "/tasks/openapi.json").is(200).text());

            assertThat(parsed.getMessages()).isEmpty();
            assertThat(parsed.isOpenapi31()).isTrue();
            assertThat(parsed.getOpenAPI().getPaths())
                    .hasSize(10)
                    .containsKeys("/_queued/{id}", "/shop/sell", "/shop/enrol/{conversation}/{step}");
        }

        @Test
        void everyReferenceLeadsSomewhereAndTheAnswersFitTheirSchemas() {
            JsonNode api = node.get("auditor", "/tasks/openapi.json").json();
            assertThat(api.findValuesAsString("$ref"))
                    .isNotEmpty()
                    .allMatch(ref -> api.at(ref.substring(1)).isObject());

            assertThat(schema(api, "ReceiptOutput")
                            .validate(node.post("clerk", SELL, TEA).json()))
                    .isEmpty();
            assertThat(schema(api, "Problem")
                            .validate(node.post("clerk", SELL, "{}").json()))
                    .isEmpty();
            assertThat(schema(api, "Form")
                            .validate(node.post("clerk", "/tasks/shop/enrol", "{}")
                                    .json()))
                    .isEmpty();
        }

        @ParameterizedTest
        @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
                true  | day     | 'MONDAY'
                true  | day     | null
                false | day     | 'SOMEDAY'
                true  | due     | '2030-01-31'
                false | country | 'NOR'
                false | country | null
                false | boxes   | 10
                false | boxes   | -40000
                false | boxes   | 1.5
                true  | counts  | {'a':1}
                false | counts  | {'a':'b'}
                true  | lines   | [{'item':'a','price':9999.99}]
                false | lines   | [{'item':'a','price':10000}]
                false | lines   | [{'item':'a','price':0}]
                false | lines   | [{'item':'a','price':0.001}]
                false | lines   | [{'item':'','price':1}]
                false | lines   | [{'item':'a','price':1},{'item':'a','price':1}]
                false | lines   | [{'item':'a','price':1},{'item':'b','price':1},{'item':'c','price':1}]
                false | extra   | 1
                """)
        void theSchemaAndTheServerAgree(boolean valid, String field, String value) {
            JsonNode api = node.get("manager", "/tasks/openapi.json").json();
            JsonNode order = Node.JSON
                    .readTree("{\"country\":\"NO\",\"boxes\":9,\"lines\":[],\"counts\":{}}")
                    .asObject()
                    .set(field, Node.JSON.readTree(value.replace('\'', '"')));

            assertThat(schema(api, "Order").validate(order).isEmpty()).isEqualTo(valid);
            node.post("manager", "/tasks/shop/order", order.toString()).is(valid ? 200 : 400);
        }

        private Schema schema(JsonNode api, String name) {
            return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                    .getSchema(api.requiredAt("/components/schemas/" + name));
        }
    }
}
