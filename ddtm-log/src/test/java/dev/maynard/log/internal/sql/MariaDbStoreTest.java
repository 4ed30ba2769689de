package dev.maynard.log.internal.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.log.internal.store.Change;
import dev.maynard.log.internal.store.Log;
import dev.maynard.testkit.server.MariaDbServer;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class MariaDbStoreTest extends ServerStoreContract {
    private static MariaDbServer server;
    private static int databases;

    @BeforeAll
    static void startServer() {
        MariaDbServer.assumeInstalled();
        server = MariaDbServer.start();
    }

    @AfterAll
    static void stopServer() {
        if (server != null) server.close();
    }

    @Test
    void aServerThatDoesNotSyncIsNamed() throws IOException {
        assertThat(shared().durabilityRisks()).isEmpty();
        sql(session -> session.execute("set global innodb_flush_log_at_trx_commit = 2"));
        try {
            assertThat(shared().durabilityRisks()).containsExactly("innodb_flush_log_at_trx_commit is 2");
        } finally {
            sql(session -> session.execute("set global innodb_flush_log_at_trx_commit = 1"));
        }
    }

    @Test
    void aChangeThatTheServerWouldRefuseLeavesTheLogWorking() throws IOException {
        Log log = store.open("a");
        byte[] large = new byte[7 * 1024 * 1024];

        assertThatThrownBy(() -> log.force(Change.of(List.of(large, large))))
                .hasMessageContaining("max_allowed_packet");
        assertThat(log.read(log.force(add("next")))).isEqualTo(bytes("next"));
    }

    @Override
    int port() {
        return server.port();
    }

    @Override
    String newDatabase() {
        return server.createDatabase("store" + databases++);
    }
}
