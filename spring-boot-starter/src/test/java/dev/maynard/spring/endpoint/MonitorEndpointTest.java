package dev.maynard.spring.endpoint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.acms.management.ApplicationReport;
import dev.maynard.acms.management.AuditEntry;
import dev.maynard.acms.management.Management;
import dev.maynard.acms.management.RunningTask;
import dev.maynard.acms.management.ServerReport;
import dev.maynard.acms.management.TaskReport;
import dev.maynard.acms.procedure.ServerLimits;
import dev.maynard.spring.internal.monitor.JarReport;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Proxy;
import java.security.Principal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.actuate.endpoint.SecurityContext;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import tools.jackson.databind.json.JsonMapper;

/** The wire format and the refusals, on fixed reports. The command's tests drive a real monitor over HTTP. */
class MonitorEndpointTest {
    private static final Instant THEN = Instant.parse("2026-01-01T00:00:00Z");
    private static final ApplicationReport SHOP = new ApplicationReport(
            "shop",
            "2",
            List.of("1", "2"),
            true,
            "MON-FRI 08:00-18:00 UTC",
            false,
            List.of(new TaskReport(
                    "add", true, 9, 4, 3, 2, 1, Duration.ofNanos(1500), Duration.ofMillis(20), Duration.ofSeconds(61))),
            List.of(new ServerReport("default", ServerLimits.between(1, 8), 5, 3, 2, 6)));

    private final JsonMapper json = new JsonMapper();
    private final List<String> changes = new ArrayList<>();
    private final List<String> trail = new ArrayList<>();
    private final SecurityContext operator = new Login("ops", "OPERATOR");

    private final Management management = (Management) Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {Management.class},
            (proxy, method, arguments) -> switch (method.getName()) {
                case "applications" -> List.of(SHOP);
                case "application" -> SHOP;
                case "running" ->
                    List.of(new RunningTask(7, "shop", "1", "add", "teller", RunningTask.State.RUNNING, THEN));
                case "auditTrail" -> List.of(new AuditEntry(THEN, "denied", "teller", "10.0.0.7", "shop/add", "No."));
                default -> changes.add(method.getName());
            });

    private final MonitorEndpoint endpoint = new MonitorEndpoint(
            management,
            name -> {
                changes.add("load");
                return List.of(new JarReport("shop-2.jar", JarReport.State.INSTALLED, "shop", "2", "SHA-256 00ff"));
            },
            (user, subject, detail) -> trail.add("reason " + user),
            (user, subject, detail) -> trail.add("denied " + user),
            "OPERATOR");

    private record Login(String name, String role) implements SecurityContext {
        @Override
        public Principal getPrincipal() {
            return () -> name;
        }

        @Override
        public boolean isUserInRole(String wanted) {
            return role.equals(wanted);
        }
    }

    @Test
    void everyAnswerMatchesItsGoldenFile() throws IOException {
        assertGolden("applications", endpoint.overview(operator));
        assertGolden("application", endpoint.show(operator, "applications", "shop"));
        assertGolden("application", post(operator, "applications/shop", "action=STOP"));
        assertGolden("running", endpoint.list(operator, "running", null));
        assertGolden("cancelled", post(operator, "running/7", "action=CANCEL"));
        assertGolden("audit", endpoint.list(operator, "audit", null));
        assertGolden("jars", endpoint.load(operator, "definitions", "LOAD", null));
    }

    @Test
    void onlyAnOperatorLooksOrActs() {
        for (SecurityContext caller : List.of(new Login("teller", "TELLER"), SecurityContext.NONE)) {
            assertThat(List.of(
                            endpoint.overview(caller),
                            endpoint.list(caller, "audit", null),
                            endpoint.show(caller, "applications", "shop"),
                            post(caller, "applications/shop", "action=STOP"),
                            post(caller, "running/7", "action=CANCEL"),
                            endpoint.load(caller, "definitions", "LOAD", null)))
                    .extracting(WebEndpointResponse::getStatus)
                    .containsOnly(caller.getPrincipal() == null ? 401 : 403);
        }

        assertThat(changes).isEmpty();
        assertThat(trail).containsExactly("denied teller", "denied teller", "denied teller");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            applications/shop | reason=Because                            | 400 | must be one of [START, STOP
            applications/shop | action=STOP task=add                      | 400 | STOP takes no "task"
            applications/shop | action=DISABLE                            | 400 | DISABLE needs "task"
            applications/shop | action=SET_HOURS hours=25:00-26:00        | 400 | 25:00 is not a time
            applications/shop | action=RESIZE server=default              | 400 | at least one of
            applications/shop | action=RESIZE server=default max=1.5      | 400 | "max" must be a whole number
            applications/shop | action=RESIZE server=default min=9        | 400 | from 0 to the maximum
            applications/shop | action=RESIZE server=default maxWait=soon | 400 | "maxWait" must be a duration
            applications/shop | action=RESIZE server=default maxWait=0    | 400 | from 1 ms to 100 years
            applications/shop | action=RESIZE server=other max=2          | 404 | It has [default]
            running/7         | action=STOP                               | 400 | must be CANCEL
            running/eight     | action=CANCEL                             | 404 | No running task
            definitions/a.jar | action=LOAD                               | 404 | takes orders at
            """)
    void aBadOrderIsExplainedAndChangesNothing(String path, String fields, int status, String expected) {
        WebEndpointResponse<byte[]> response = post(operator, path, fields);

        assertThat(response.getStatus()).isEqualTo(status);
        assertThat(json.readTree(response.getBody()).get("message").asString()).contains(expected);
        assertThat(changes).isEmpty();
        assertThat(trail).isEmpty();
    }

    private WebEndpointResponse<byte[]> post(SecurityContext caller, String path, String words) {
        Map<String, String> fields = new HashMap<>();
        for (String word : words.split(" ", -1)) fields.put(word.split("=", 2)[0], word.split("=", 2)[1]);
        return endpoint.act(
                caller,
                path.split("/", 2)[0],
                path.split("/", 2)[1],
                fields.get("action"),
                fields.get("reason"),
                fields.get("hours"),
                fields.get("task"),
                fields.get("version"),
                fields.get("server"),
                fields.get("min"),
                fields.get("max"),
                fields.get("waitList"),
                fields.get("maxWait"),
                fields.get("idleTimeout"));
    }

    private void assertGolden(String name, WebEndpointResponse<byte[]> response) throws IOException {
        try (InputStream golden = getClass().getResourceAsStream("/golden/monitor-v1-" + name + ".json")) {
            assertThat(json.readTree(response.getBody())).isEqualTo(json.readTree(golden));
        }
    }
}
