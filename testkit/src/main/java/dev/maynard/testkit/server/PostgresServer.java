package dev.maynard.testkit.server;

import io.zonky.test.db.postgres.util.LinuxUtils;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import javax.sql.XADataSource;
import org.postgresql.ds.PGSimpleDataSource;
import org.postgresql.xa.PGXADataSource;

/**
 * A PostgreSQL server that syncs to disk and allows 300 connections and 300 prepared transactions. Any role may connect
 * without a password. The administrator, and the first database, are named {@code postgres}.
 */
public final class PostgresServer extends DatabaseServer {
    private final Path binaries;
    private final Map<String, String> settings = new LinkedHashMap<>();

    private PostgresServer(Path binaries, Path parent, Map<String, String> overrides) {
        // QUIT is the immediate shutdown, which unlike KILL also ends the children and frees the shared memory.
        super(parent, "postgres", "QUIT");
        this.binaries = binaries;
        settings.put("listen_addresses", "127.0.0.1");
        settings.put("unix_socket_directories", "");
        settings.put("dynamic_shared_memory_type", "mmap");
        settings.put("fsync", "on");
        settings.put("max_connections", "300");
        settings.put("max_prepared_transactions", "300");
        settings.putAll(overrides);
    }

    public static PostgresServer start() {
        return start(Map.of());
    }

    /** Starts a server with these {@code postgresql.conf} settings over the defaults. */
    public static PostgresServer start(Map<String, String> settings) {
        return start(temporaryDirectory(), settings);
    }

    /** Starts a server whose scratch directory is made inside {@code parent}, and so on that disk. */
    public static PostgresServer start(Path parent, Map<String, String> settings) {
        PostgresServer server = new PostgresServer(PostgresBinaries.unpack(temporaryDirectory()), parent, settings);
        server.firstStart();
        return server;
    }

    /** Changes a setting from the next {@link #restart} on. */
    public void set(String setting, String value) {
        settings.put(setting, value);
    }

    /** Restarts as a hot standby of its former self. {@code select pg_promote()} makes it the primary again. */
    public void restartAsStandby() throws IOException {
        stop();
        Files.createFile(directory.resolve("data/standby.signal"));
        restart();
    }

    @Override
    public String url(String database) {
        return "jdbc:postgresql://127.0.0.1:" + port() + "/" + database + "?user=postgres";
    }

    @Override
    public DataSource dataSource(String database) {
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setUrl(url(database));
        return source;
    }

    @Override
    public XADataSource xaDataSource(String database) {
        PGXADataSource source = new PGXADataSource();
        source.setUrl(url(database));
        return source;
    }

    @Override
    void install() throws IOException, InterruptedException {
        if (runningAsRoot() && !LinuxUtils.isUnshareAvailable()) Files.setAttribute(directory, "unix:uid", 65534);
        List<String> initdb = program("initdb");
        initdb.addAll(List.of("--auth=trust", "--username=postgres", "--encoding=UTF8", "--locale=C", "--no-sync"));
        run(new ProcessBuilder(initdb));
    }

    @Override
    List<String> command() {
        List<String> command = program("postgres");
        command.addAll(List.of("-p", Integer.toString(port())));
        settings.forEach((name, value) -> command.addAll(List.of("-c", name + "=" + value)));
        return command;
    }

    /** PostgreSQL does not run as root, so root starts it as an unprivileged user. */
    private List<String> program(String name) {
        List<String> command = new ArrayList<>();
        if (runningAsRoot()) {
            command.addAll(
                    LinuxUtils.isUnshareAvailable()
                            ? List.of("unshare", "-U")
                            : List.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"));
        }
        command.add(binaries.resolve("bin").resolve(name).toString());
        command.addAll(List.of("-D", directory.resolve("data").toString()));
        return command;
    }

    @Override
    String readyMessage() {
        return "database system is ready to accept";
    }

    @Override
    String stopSignal() {
        return "INT";
    }

    @Override
    String systemDatabase() {
        return "postgres";
    }
}
