package dev.maynard.adapters.jdbc;

import dev.maynard.testkit.server.MariaDbServer;
import dev.maynard.testkit.server.PostgresServer;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;

/** The databases that the tests run on. The servers are shared, and end with the JVM. */
enum Kind {
    POSTGRES,
    MARIADB,
    H2;

    private static final AtomicInteger NAMES = new AtomicInteger();

    /** An empty database, but for the table {@code t (id, n)}. Those on two sides never share a PostgreSQL database. */
    TestDatabase create(Path directory, String side) {
        String name = "test" + NAMES.incrementAndGet();
        String url = switch (this) {
            case POSTGRES -> {
                // A schema is much quicker to make than a database.
                String database = SharedPostgres.SERVER.url(side);
                new TestDatabase(database).run("create schema " + name);
                yield database + "&currentSchema=" + name + "&ApplicationName=" + name;
            }
            case MARIADB -> {
                MariaDbServer.assumeInstalled();
                yield SharedMariaDb.SERVER.createDatabase(name);
            }
            case H2 -> "jdbc:h2:" + directory.resolve(name);
        };
        return TestDatabase.withTable(url);
    }

    private static final class SharedPostgres {
        static final PostgresServer SERVER = PostgresServer.start();

        static {
            SERVER.createDatabase("one");
            SERVER.createDatabase("two");
        }
    }

    private static final class SharedMariaDb {
        static final MariaDbServer SERVER = MariaDbServer.start();
    }
}
