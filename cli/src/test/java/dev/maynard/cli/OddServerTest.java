package dev.maynard.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import dev.maynard.cli.Operator.Run;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(90)
class OddServerTest {
    private static final String REPORT = """
            {"id": "7:6162", "state": "FOREIGN", "decision": "UNDECIDED", "since": "2026-01-01T00:00:00Z",
             "detail": "\\u001b]0;title\\u0007", "fieldOfALaterRelease": {},
             "branches": [{"xid": "7:6162:63", "resource": "a\\r\\nb", "state": "PREPARED", "lastError": "\\u009b2J"}]}
            """;
    private static final String LISTING = "{\"version\": 1, \"transactions\": [" + REPORT + "]}";

    private final StandIn server = new StandIn();

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void aServersTextStaysTextAndItsNewFieldsAreSkipped() {
        server.on("GET /transactions", 200, LISTING);
        server.on("GET /audit", 500, "{\"message\": \"\\u001b[31mred\"}");

        assertThat(server.operator().run("list").exits(0).out()).hasLineCount(2).contains("\\u009b2J");
        assertThat(server.operator().run("show", "0x616263").exits(0).out()).contains("\\u001b]0;title\\u0007");
        assertThat(server.operator().run("audit").exits(1).err()).contains("500", "\\u001b[31mred");
    }

    @Test
    void aRedirectIsNotFollowed() {
        server.on("GET /transactions", exchange -> {
            exchange.getResponseHeaders().add("Location", server.url() + "/elsewhere");
            StandIn.reply(exchange, 307, "");
        });

        assertThat(server.operator().run("list").exits(2).err()).contains("follows no redirects");
        assertThat(server.requests).containsExactly("GET /transactions");
    }

    @Test
    void aServerThatQuotesTheCredentialsDoesNotGetThemPrinted() {
        server.on("GET", exchange -> {
            String header = exchange.getRequestHeaders().getFirst("Authorization");
            StandIn.reply(exchange, 401, "{\"message\": \"Refused " + header + ".\"}");
        });

        assertThat(server.operator().run("status").exits(2).err()).contains("Refused Bearer ***.");
        Operator withPassword = server.operator().with("MAYNARD_PASSWORD", "hunter2");
        assertThat(withPassword.run("status", "--user", "ops").exits(2).err()).contains("Refused Basic ***.");
        Run badToken = server.operator().with("MAYNARD_TOKEN", "hunter2\nmore").run("status");
        assertThat(badToken.exits(2).all()).doesNotContain("hunter2");
    }

    @Test
    void anAnswerThatStallsAfterItsHeadersTimesOut() {
        server.on("GET", exchange -> {
            exchange.sendResponseHeaders(200, 100);
            exchange.getResponseBody().write('{');
            exchange.getResponseBody().flush();
        });

        assertThat(server.operator().run("status", "--timeout", "1").exits(1).err())
                .contains("over 1 s");
    }

    @Test
    void anOversizedAnswerIsCutOff() {
        server.on("GET", exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(200, 0);
                byte[] mebibyte = new byte[1 << 20];
                for (int i = 0; i < 130; i++) exchange.getResponseBody().write(mebibyte);
            }
        });

        assertThat(server.operator().run("status", "--timeout", "80").exits(1).err())
                .contains("limit of 128 MiB");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "null",
                "<html>Please log in</html>",
                "{\"version\": 1}",
                "{\"version\": 2, \"transactions\": []}",
                "{\"version\": 1, \"transactions\": [null]}",
                "{\"version\": 1, \"transactions\": {}}",
                "{\"version\": 1, \"transactions\": [{\"id\": \"1\"}]}"
            })
    void anAnswerThatCannotBeReadIsNeverTakenForAnEmptyList(String body) {
        server.on("GET /transactions", 200, body);

        assertThat(server.operator().run("list", "--json").exits(1).at("/message"))
                .contains("cannot be read");
    }

    @Test
    void aMissingEndpointIsNeverTakenForAFinishedTransaction() {
        assertThat(server.operator().run("show", "7_YWI=_Yw==").exits(2).err())
                .contains("management.endpoints.web.exposure.include")
                .doesNotContain("No unfinished");
    }

    @Test
    void anOrderWhoseAnswerIsLostIsSentOnceAndReportedAsUnconfirmed() {
        server.on("GET /transactions", 200, LISTING);
        server.on("POST /transactions/7:6162", HttpExchange::close);

        Run run = server.operator().run("commit", "7:6162", "-y", "--reason", "r", "--json");

        assertThat(run.exits(1).at("/error")).isEqualTo("unconfirmed");
        assertThat(run.at("/message")).contains("maynard audit");
        assertThat(server.requests).containsOnlyOnce("POST /transactions/7:6162");
    }

    @Test
    void aNodeThatIsDownPointsToItsLog() throws Exception {
        try (Socket deaf = new Socket()) {
            deaf.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            Operator operator = new Operator("--url", "http://127.0.0.1:" + deaf.getLocalPort());

            assertThat(operator.with("MAYNARD_TOKEN", "t")
                            .run("status")
                            .exits(1)
                            .err())
                    .contains("cannot connect", "--log");
        }
    }
}
