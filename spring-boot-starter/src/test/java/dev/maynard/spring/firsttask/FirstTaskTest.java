package dev.maynard.spring.firsttask;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Base64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.artemis.autoconfigure.ArtemisAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.data.jpa.autoconfigure.DataJpaRepositoriesAutoConfiguration;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.simple.JdbcClient;

class FirstTaskTest {
    private static final String TEA = "{\"item\":\"tea\",\"quantity\":2}";

    private final HttpClient client = HttpClient.newHttpClient();
    private String port;

    @Test
    void theExampleIsAGuardedAndValidatedServiceThatPlacesEachOrderOnce(@TempDir Path log) throws Exception {
        try (ConfigurableApplicationContext shop = new SpringApplicationBuilder(FirstTask.class)
                .properties(
                        "spring.main.banner-mode=off",
                        "spring.autoconfigure.exclude=" + ArtemisAutoConfiguration.class.getName() + ","
                                + HibernateJpaAutoConfiguration.class.getName() + ","
                                + DataJpaRepositoriesAutoConfiguration.class.getName(),
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "spring.security.user.password=secret",
                        "maynard.log.directory=" + log)
                .run()) {
            port = shop.getEnvironment().getProperty("local.server.port");
            JdbcClient jdbc = shop.getBean(JdbcClient.class);
            jdbc.sql("create table orders (item varchar(80), quantity int)").update();

            assertThat(place("user:wrong", "a", TEA).statusCode()).isEqualTo(401);
            HttpResponse<String> invalid = place("user:secret", "b", TEA.replace("2", "0"));
            assertThat(invalid.statusCode()).isEqualTo(400);
            assertThat(invalid.body()).contains("quantity");
            assertThat(place("user:secret", "c", TEA).body()).isEqualTo(TEA);
            assertThat(place("user:secret", "c", TEA).body()).isEqualTo(TEA);

            assertThat(jdbc.sql("select item, quantity from orders")
                            .query(FirstTask.Order.class)
                            .list())
                    .containsExactly(new FirstTask.Order("tea", 2));
        }
    }

    private HttpResponse<String> place(String login, String key, String order)
            throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/tasks/shop/place-order"))
                .header("Authorization", "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8)))
                .header("Content-Type", "application/json")
                .header("Idempotency-Key", key)
                .POST(HttpRequest.BodyPublishers.ofString(order))
                .build();
        return client.send(request, HttpResponse.BodyHandlers.ofString());
    }
}
