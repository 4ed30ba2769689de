package dev.maynard.testkit.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.maynard.testkit.process.JavaProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DatabaseServerTest {
    @ParameterizedTest
    @ValueSource(strings = {"PostgreSQL", "MariaDB"})
    void aKilledServerComesBackWithItsData(String vendor) throws SQLException {
        try (DatabaseServer server = vendor.equals("MariaDB") ? MariaDbServer.start() : PostgresServer.start()) {
            String url = server.createDatabase("kept");
            try (Connection before = DriverManager.getConnection(url)) {
                before.createStatement().execute("create table t as select 7 as n");
                server.kill();
                assertThat(before.isValid(5)).isFalse();
            }
            server.restart();
            try (Connection after = server.dataSource("kept").getConnection();
                    ResultSet row = after.createStatement().executeQuery("select n from t")) {
                assertThat(row.next()).isTrue();
                assertThat(row.getInt(1)).isEqualTo(7);
            }
        }
    }

    @Test
    void aServerDoesNotOutliveAKilledJvm() throws SQLException {
        try (JavaProcess owner = JavaProcess.start(Owner.class)) {
            String url = owner.awaitLine("jdbc:");
            Path directory = Path.of(owner.awaitLine("/"));
            DriverManager.getConnection(url).close();

            owner.kill();

            await().atMost(Duration.ofMinutes(1)).until(() -> !Files.exists(directory));
            assertThatThrownBy(() -> DriverManager.getConnection(url)).hasMessageContaining("refused");
        }
    }

    static final class Owner {
        private Owner() {}

        public static void main(String[] arguments) throws InterruptedException {
            PostgresServer server = PostgresServer.start();
            System.out.println(server.url("postgres"));
            System.out.println(server.directory);
            Thread.sleep(Long.MAX_VALUE);
        }
    }
}
