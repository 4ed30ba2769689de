package dev.maynard.log.internal.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.log.internal.store.FateUnknownException;
import dev.maynard.log.internal.store.Log;
import dev.maynard.testkit.server.PostgresServer;
import dev.maynard.testkit.server.Wire;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class PostgresStoreTest extends ServerStoreContract {
    private static PostgresServer server;
    private static int databases;

    @BeforeAll
    static void startServer() {
        server = PostgresServer.start();
    }

    @AfterAll
    static void stopServer() {
        if (server != null) server.close();
    }

    @Test
    void anAppendThatNeverSendsItsLastMessageDoesNotBlockAClaim() throws Exception {
        int syncMessageBytes = 5;
        try (Wire wire = Wire.to(server.port());
                SqlStore frozen = join(url().replace(":" + server.port(), ":" + wire.port()))) {
            Log log = frozen.open("a");
            long kept = log.force(add("kept"));
            wire.withholdEndOfNextRequest(syncMessageBytes);
            FutureTask<Long> append = new FutureTask<>(() -> log.force(add("stalled")));
            new Thread(append).start();
            String holding =
                    "select 1 from pg_stat_activity where backend_xid is not null and wait_event = 'ClientRead'";
            while (sql(session -> session.query(holding, row -> true)).isEmpty()) Thread.sleep(10);

            assertThat(contents(store.open("a"))).isEqualTo(Map.of(kept, "kept"));
            // Ended by the claim, and not by the client's own time limit, which a frozen one would not keep.
            assertThatThrownBy(append::get).hasCauseInstanceOf(FateUnknownException.class);
            assertThat(server.log()).contains("terminating connection due to administrator command");
        }
    }

    @Test
    void aServerThatDoesNotSyncIsNamed() throws IOException {
        assertThat(shared().durabilityRisks()).isEmpty();
        try (PostgresServer careless = PostgresServer.start(Map.of("fsync", "off"));
                SqlStore risky = join(careless.createDatabase("store"))) {
            assertThat(risky.durabilityRisks()).containsExactly("fsync is off");
        }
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
