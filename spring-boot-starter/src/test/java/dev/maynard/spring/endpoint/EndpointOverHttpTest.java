package dev.maynard.spring.endpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.dtm.operations.Operations;
import dev.maynard.spring.endpoint.WebNode.Answer;
import dev.maynard.spring.fixture.Intercepted;
import dev.maynard.spring.fixture.Items;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import javax.sql.XADataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.security.autoconfigure.actuate.web.servlet.ManagementWebSecurityAutoConfiguration;
import org.springframework.boot.security.autoconfigure.web.servlet.ServletWebSecurityAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.transaction.HeuristicCompletionException;

class EndpointOverHttpTest {
    private static final String OPS = "ops:secret";
    private static final String FORGET = "{\"action\": \"FORGET\", \"reason\": \"Mended, café\"}";

    @TempDir
    Path directory;

    static class UnreliableDatabase {
        @Bean
        XADataSource driver() {
            return Intercepted.rollingBackHeuristically();
        }
    }

    @Test
    void withTheDocumentedPropertiesAnOperatorCanSeeAndForgetAHeuristic() throws Exception {
        try (WebNode node = new WebNode(
                directory,
                UnreliableDatabase.class,
                "spring.security.user.name=ops",
                "spring.security.user.password=secret",
                "spring.security.user.roles=MAYNARD_OPERATOR",
                // None of these may show in the answers.
                "management.endpoints.jackson.isolated-json-mapper=false",
                "spring.jackson.property-naming-strategy=SNAKE_CASE",
                "spring.jackson.datatype.datetime.write-dates-as-timestamps=true",
                "spring.jackson.datatype.datetime.write-durations-as-timestamps=true")) {
            String path = heuristic(node);

            assertThat(node.get(null, "/maynard").status()).isEqualTo(401);
            assertThat(node.get(null, "/health").status()).isEqualTo(503);
            Answer overview = node.get(OPS, "/maynard");
            assertThat(overview.json().at("/service/heuristic").asInt()).isEqualTo(1);
            assertThat(Duration.parse(
                            overview.json().at("/service/oldestInDoubt").asString()))
                    .isZero();
            Answer shown = node.get(OPS, path);
            assertThat(Instant.parse(shown.json().get("since").asString())).isInThePast();
            assertThat(node.get(OPS, "/maynard/transactions").json().at("/transactions/0/id"))
                    .isEqualTo(shown.json().get("id"));

            assertRefused(node.post(OPS, path, FORGET.replace("FORGET", "SALVAGE")), 400, "FORCE_COMMIT");
            assertRefused(node.post(OPS, path, "{\"action\": \"FORGET\"}"), 400, "reason");
            assertRefused(node.post(OPS, path, FORGET.replace("Mended, café", " ")), 400, "reason");
            assertRefused(node.post(OPS, "/maynard/transactions/none", FORGET), 404, "none");
            assertRefused(node.get(OPS, "/maynard/transaction"), 404, "/transactions");
            assertRefused(node.post(OPS, path, FORGET.replace("FORGET", "FORCE_ROLLBACK")), 409, "");

            Answer forgotten = node.post(OPS, path, FORGET);
            assertThat(forgotten.status()).isEqualTo(200);
            assertThat(forgotten.json().get("operator").asString()).isEqualTo("ops");
            assertThat(forgotten.json().get("reason").asString()).isEqualTo("Mended, café");
            assertThat(node.get(OPS, "/maynard/audit").json().get("audit")).containsExactly(forgotten.json());
        }
    }

    @Import(UnreliableDatabase.class)
    static class LetsEveryoneIn {
        @Bean
        SecurityFilterChain chain(HttpSecurity http) {
            return http.authorizeHttpRequests(requests -> requests.anyRequest().permitAll())
                    .httpBasic(Customizer.withDefaults())
                    .build();
        }

        @Bean
        InMemoryUserDetailsManager users() {
            return new InMemoryUserDetailsManager(
                    User.withUsername("ops")
                            .password("{noop}secret")
                            .roles("DBA")
                            .build(),
                    User.withUsername("clerk")
                            .password("{noop}secret")
                            .roles("MAYNARD_OPERATOR")
                            .build());
        }
    }

    @Test
    void itChecksTheRoleItselfAndWaivesTheCsrfTokenOnlyForJsonWithCredentials() throws Exception {
        try (WebNode node = new WebNode(
                directory,
                LetsEveryoneIn.class,
                "maynard.operator-role=DBA",
                "management.endpoints.web.exposure.include=maynard,loggers")) {
            String path = heuristic(node);

            assertRefused(node.get(null, path), 401, "role DBA");
            assertRefused(node.get("clerk:secret", path), 403, "role DBA");
            assertRefused(node.post("clerk:secret", path, FORGET), 403, "role DBA");
            assertThat(node.post(OPS, path + "?action=FORGET&reason=form", "text/plain", "")
                            .status())
                    .isEqualTo(403);
            assertThat(node.post(null, path, FORGET).status()).isEqualTo(403);
            assertThat(node.post(OPS, "/loggers/unused", "{}").status()).isEqualTo(403);
            assertThat(node.context.getBean(Operations.class).auditTrail()).isEmpty();

            assertThat(node.post(OPS, path, FORGET).status()).isEqualTo(200);
        }
    }

    @Test
    void withoutSpringSecurityItRefusesEveryoneAndSaysHowToSetUp() throws Exception {
        try (WebNode node = new WebNode(
                directory,
                UnreliableDatabase.class,
                "spring.autoconfigure.exclude=" + ServletWebSecurityAutoConfiguration.class.getName() + ","
                        + ManagementWebSecurityAutoConfiguration.class.getName())) {
            String path = heuristic(node);

            for (String read : new String[] {"/maynard", "/maynard/transactions", "/maynard/audit", path}) {
                assertRefused(node.get(OPS, read), 401, "spring-boot-starter-security");
            }
            assertRefused(node.post(OPS, path, FORGET), 401, "spring.security.user.roles=MAYNARD_OPERATOR");
            assertThat(node.context.getBean(Operations.class).auditTrail()).isEmpty();
        }
    }

    private static String heuristic(WebNode node) {
        assertThatThrownBy(() -> Items.addToBoth(node.context, 1)).isInstanceOf(HeuristicCompletionException.class);
        return "/maynard/transactions/"
                + node.context.getBean(Operations.class).transactions().get(0).id();
    }

    private static void assertRefused(Answer answer, int status, String message) {
        assertThat(answer.status()).as(answer.text()).isEqualTo(status);
        assertThat(answer.json().get("message").asString()).isNotBlank().contains(message);
    }
}
