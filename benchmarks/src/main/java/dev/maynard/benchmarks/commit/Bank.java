package dev.maynard.benchmarks.commit;

import dev.maynard.benchmarks.load.Accounts;
import dev.maynard.testkit.server.PostgresServer;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The two servers of the {@code postgres} work, and the audit of what contenders claim to have moved between them. */
final class Bank implements AutoCloseable {
    private final List<PostgresServer> servers = new ArrayList<>();
    private final List<Connection> auditors = new ArrayList<>();
    private long moved;

    /** Starts both servers. Until then there is nothing to audit. */
    void open(Path directory, int connections) throws SQLException {
        String limit = String.valueOf(connections + 50);
        for (int i = 0; i < 2; i++) {
            servers.add(PostgresServer.start(
                    directory, Map.of("fsync", "on", "max_connections", limit, "max_prepared_transactions", limit)));
            auditors.add(DriverManager.getConnection(urls().get(i)));
            Accounts.create(auditors.get(i));
        }
    }

    List<String> urls() {
        return servers.stream().map(server -> server.url("postgres")).toList();
    }

    /** Fails unless exactly this many more transfers have been committed on both servers. */
    void audit(long transfers, Object contender) throws SQLException {
        moved += transfers;
        long debited = -Accounts.total(auditors.get(0));
        long credited = Accounts.total(auditors.get(1));
        if (debited != moved || credited != moved) {
            throw new IllegalStateException("After a lap of " + contender + ", " + moved + " transfers had been"
                    + " acknowledged, but the servers show " + debited + " debits and " + credited + " credits.");
        }
    }

    @Override
    public void close() throws SQLException {
        try {
            for (Connection auditor : auditors) {
                auditor.close();
            }
        } finally {
            servers.forEach(PostgresServer::close);
        }
    }
}
