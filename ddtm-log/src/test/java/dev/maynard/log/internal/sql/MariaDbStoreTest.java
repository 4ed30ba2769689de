package dev.maynard.log.internal.sql;

import dev.maynard.testkit.server.MariaDbServer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;

class MariaDbStoreTest extends SqlStoreContract {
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

    @Override
    String newDatabase() {
        return server.createDatabase("store" + databases++);
    }
}
