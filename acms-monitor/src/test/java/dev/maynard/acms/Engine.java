package dev.maynard.acms;

import dev.maynard.testkit.server.DatabaseServer;
import dev.maynard.testkit.server.MariaDbServer;
import dev.maynard.testkit.server.PostgresServer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.XADataSource;
import org.h2.jdbcx.JdbcDataSource;

/** The databases that the monitor's tests run on. Each server starts once, and ends with the JVM. */
enum Engine {
    H2,
    POSTGRES,
    MARIADB;

    private static final AtomicInteger DATABASES = new AtomicInteger();
    private static final Map<Engine, DatabaseServer> SERVERS = new ConcurrentHashMap<>();

    XADataSource newDatabase() {
        String name = "monitor" + DATABASES.incrementAndGet();
        if (this == H2) {
            JdbcDataSource source = new JdbcDataSource();
            source.setURL("jdbc:h2:mem:" + name + ";DB_CLOSE_DELAY=-1;LOCK_TIMEOUT=20000");
            return source;
        }
        if (this == MARIADB) MariaDbServer.assumeInstalled();
        DatabaseServer server = SERVERS.computeIfAbsent(this, engine -> {
            DatabaseServer started = engine == POSTGRES ? PostgresServer.start() : MariaDbServer.start();
            Runtime.getRuntime().addShutdownHook(new Thread(started::close));
            return started;
        });
        server.createDatabase(name);
        return server.xaDataSource(name);
    }
}
