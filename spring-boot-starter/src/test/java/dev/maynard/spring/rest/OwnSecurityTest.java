package dev.maynard.spring.rest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.spring.rest.Node.Answer;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.preauth.RequestHeaderAuthenticationFilter;

/** The agent in applications that have security rules of their own. */
class OwnSecurityTest {
    private static final String[] IN_THE_VAULT = {"X-Forwarded-For", "10.1.2.3"};

    @TempDir
    Path directory;

    private static Authentication proven(Object name, String authority) {
        return UsernamePasswordAuthenticationToken.authenticated(
                name, null, AuthorityUtils.createAuthorityList(authority));
    }

    static class Tokens {
        @Bean
        SecurityFilterChain tokenSecurity(HttpSecurity http) {
            RequestHeaderAuthenticationFilter tokens = new RequestHeaderAuthenticationFilter();
            tokens.setPrincipalRequestHeader("Token");
            tokens.setExceptionIfHeaderMissing(false);
            tokens.setAuthenticationManager(claim -> proven(claim.getName(), "ROLE_OWNER"));
            return http.addFilter(tokens)
                    .csrf(AbstractHttpConfigurer::disable)
                    .sessionManagement(sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
                    .exceptionHandling(errors -> errors.authenticationEntryPoint((in, out, why) -> out.setStatus(401)))
                    .authorizeHttpRequests(routes -> routes.requestMatchers(
                                    request -> request.getRequestURI().endsWith("/sell"))
                            .denyAll()
                            .anyRequest()
                            .permitAll())
                    .build();
        }

        @Bean
        RoleHierarchy hierarchy() {
            return RoleHierarchyImpl.fromHierarchy("ROLE_OWNER > ROLE_MANAGER");
        }
    }

    static class OpenDoors {
        @Bean
        @Order(1)
        SecurityFilterChain openSecurity(HttpSecurity http) {
            return http.authorizeHttpRequests(routes -> routes.anyRequest().permitAll())
                    .build();
        }

        @Bean
        AuthenticationManager directory() {
            return claim -> {
                if (!"letmein".equals(claim.getCredentials())) throw new BadCredentialsException("No.");
                return proven(claim.getName(), "ROLE_MANAGER");
            };
        }
    }

    @Test
    void anApplicationCanSignUsersOnItselfBehindAProxyAndUnderOtherPaths() {
        try (Node node = new Node(
                directory,
                List.of(Tokens.class),
                "maynard.web.rest.basic=false",
                "maynard.web.rest.path=/v1/jobs",
                "server.servlet.context-path=/app",
                "spring.mvc.servlet.path=/mvc",
                "spring.main.cloud-platform=kubernetes",
                "server.request.header.forwarded.strategy=framework",
                "server.request.header.forwarded.use-prefix=true")) {
            String shop = "/app/mvc/v1/jobs/shop/";

            node.post("manager", shop + "who", "{}").isProblem(401, "unauthenticated");
            node.post(null, shop + "sell", "{}").isProblem(401, "unauthenticated");
            node.post(null, shop + "sell", "{}", "Token", "ada").isProblem(403, "forbidden");
            node.post(null, shop + "open-safe", "{}", "Token", "ada", IN_THE_VAULT[0], IN_THE_VAULT[1])
                    .is(200);
            node.post(null, shop + "who", "{}", "Token", "a".repeat(256)).isProblem(403, "forbidden");

            Answer byName = node.post(null, shop + "who", "{}", "Token", "ada", "X-Forwarded-For", "localhost");
            assertThat(byName.is(200).json().hasNonNull("terminal"))
                    .as(byName.text())
                    .isFalse();
            assertThat(node.post(null, shop + "enrol", "{}", "Token", "ada", "X-Forwarded-Prefix", "/outer")
                            .is(201)
                            .header("Location"))
                    .startsWith("/outer/mvc/v1/jobs/shop/enrol/");
            assertThat(node.get(null, "/app/mvc/v1/jobs/openapi.json", "Token", "ada")
                            .is(200)
                            .text())
                    .contains("\"url\":\"/app/mvc/v1/jobs\"")
                    .doesNotContain("basic");
        }
    }

    @Test
    void anOpenApplicationKeepsItsTasksClosedAndACloudPlatformDoesNotVouchForTerminals() {
        try (Node node = new Node(directory, List.of(OpenDoors.class), "spring.main.cloud-platform=kubernetes")) {
            node.get(null, "/private").is(200);
            node.get(null, "/tasks").isProblem(401, "unauthenticated");
            node.get("manager", "/tasks").isProblem(401, "unauthenticated");
            node.post("ada:letmein", "/tasks/shop/who", "{}").is(200);

            node.post("ada:letmein", "/tasks/shop/open-safe", "{}", IN_THE_VAULT)
                    .isProblem(403, "forbidden");
        }
    }
}
