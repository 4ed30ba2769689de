package dev.maynard.samples.bank.storage;

import com.sun.management.OperatingSystemMXBean;
import dev.maynard.samples.bank.books.Region;
import dev.maynard.testkit.server.PostgresServer;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;

/** A PostgreSQL server that lives as long as one command, on data that stays in the bank's directory. */
final class PrivatePostgres implements AutoCloseable {
    private static final String DIRECTORY = "postgres";

    private final BankDirectory directory;
    private final PostgresServer server;

    private PrivatePostgres(BankDirectory directory, PostgresServer server) {
        this.directory = directory;
        this.server = server;
    }

    static boolean isIn(Path bankDirectory) {
        return Files.isDirectory(bankDirectory.resolve(DIRECTORY));
    }

    static PrivatePostgres start(Path bankDirectory) {
        BankDirectory directory = BankDirectory.hold(bankDirectory.resolve(DIRECTORY));
        try {
            return new PrivatePostgres(directory, PostgresServer.startKeeping(directory.path(), settings()));
        } catch (RuntimeException e) {
            directory.close();
            throw e;
        }
    }

    /** Nothing here weakens durability: fsync, synchronous_commit and full_page_writes all stay on. */
    private static Map<String, String> settings() {
        long memory =
                ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
        long bufferMegabytes = Math.max(128, Math.min(2048, memory / 8 / (1 << 20)));
        return Map.of(
                "shared_buffers", bufferMegabytes + "MB",
                // With no standby to feed, a bulk load need not be written to the log as well.
                "wal_level", "minimal",
                "max_wal_senders", "0",
                // Enough that checkpoints come by the clock, every five minutes.
                "max_wal_size", "4GB",
                "jit", "off");
    }

    PostgresServer server() {
        return server;
    }

    /** The region's database, which is made if it is not there. */
    Database database(Region region) {
        try (Connection connection = server.dataSource("postgres").getConnection();
                Statement query = connection.createStatement();
                ResultSet row = query.executeQuery("select 1 from pg_database where datname = '" + region + "'")) {
            String name = region.toString();
            return new Database(row.next() ? server.url(name) : server.createDatabase(name));
        } catch (SQLException e) {
            throw new IllegalStateException("Cannot use the private PostgreSQL server", e);
        }
    }

    @Override
    public void close() {
        try {
            server.close();
        } finally {
            directory.close();
        }
    }
}
