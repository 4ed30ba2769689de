package dev.maynard.spring.endpoint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.spring.fixture.CannedOperations;
import java.io.IOException;
import java.io.InputStream;
import java.security.Principal;
import org.junit.jupiter.api.Test;
import org.springframework.boot.actuate.endpoint.SecurityContext;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import tools.jackson.databind.json.JsonMapper;

class WireFormatTest {
    private final JsonMapper json = new JsonMapper();
    private final OperatorEndpoint endpoint = new OperatorEndpoint(new CannedOperations(null, true), "OPERATOR");
    private final SecurityContext operator = new SecurityContext() {
        @Override
        public Principal getPrincipal() {
            return () -> "ops";
        }

        @Override
        public boolean isUserInRole(String role) {
            return true;
        }
    };

    @Test
    void everyAnswerMatchesItsGoldenFile() throws IOException {
        assertGolden("overview", endpoint.overview(operator));
        assertGolden("transactions", endpoint.list(operator, "transactions"));
        assertGolden("transaction", endpoint.show(operator, "transactions", "t-1"));
        assertGolden("audit", endpoint.list(operator, "audit"));
        assertGolden("action", endpoint.act(operator, "transactions", "t-1", "FORCE_COMMIT", "Checked"));
        assertGolden("refusal", endpoint.show(operator, "transactions", "t-2"));
    }

    private void assertGolden(String name, WebEndpointResponse<byte[]> response) throws IOException {
        try (InputStream golden = getClass().getResourceAsStream("/golden/endpoint-v1-" + name + ".json")) {
            assertThat(json.readTree(response.getBody())).isEqualTo(json.readTree(golden));
        }
    }
}
