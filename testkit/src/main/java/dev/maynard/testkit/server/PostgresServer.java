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
import org.apache.commons.io.file.PathUtils;
import org.postgresql.ds.PGSimpleDataSource;
import org.postgresql.xa.PGXADataSource;

/**
 * A PostgreSQL server that syncs to disk and allows 300 connections and 300 prepared transactions. Any role may connect
 * without a password. The administrator, and the first database, are named {@code postgres}.
 */
public final class PostgresServer extends DatabaseServer {
    private final Path binaries;
    private final boolean kept;
    private final Map<String, String> settings = new LinkedHashMap<>();

    private PostgresServer(Path binaries, Path directory, boolean kept, Map<String, String> overrides) {
        // QUIT is the immediate shutdown, which unlike KILL also ends the children and frees the shared memory.
        super(directory, kept, "QUIT");
        this.kept = kept;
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
        Path binaries = PostgresBinaries.unpack(temporaryDirectory());
        return started(new PostgresServer(binaries, scratchDirectory(parent, "postgres"), false, settings));
    }

    /** Starts a server on the data that an earlier one left in this directory, which must exist and is never deleted. */
    public static PostgresServer startKeeping(Path directory, Map<String, String> settings) {
        return started(new PostgresServer(PostgresBinaries.unpack(temporaryDirectory()), directory, true, settings));
    }

    private static PostgresServer started(PostgresServer server) {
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
        Path data = directory.resolve("data");
        if (Files.isDirectory(data)) return;
        if (runningAsRoot() && !LinuxUtils.isUnshareAvailable()) Files.setAttribute(directory, "unix:uid", 65534);
        // Made under another name, so that an installation that was cut off is not taken for data.
        Path draft = directory.resolve("data.new");
        if (Files.exists(draft)) PathUtils.deleteDirectory(draft);
        List<String> initdb = program("initdb", draft);
        initdb.addAll(List.of("--auth=trust", "--username=postgres", "--encoding=UTF8", "--locale=C"));
        if (!kept) initdb.add("--no-sync");
        run(new ProcessBuilder(initdb));
        Files.move(draft, data);
    }

    @Override
    List<String> command() {
        List<String> command = program("postgres", directory.resolve("data"));
        command.addAll(List.of("-p", Integer.toString(port())));
        settings.forEach((name, value) -> command.addAll(List.of("-c", name + "=" + value)));
        return command;
    }

    /** PostgreSQL does not run as root, so root starts it as an unprivileged user. */
    private List<String> program(String name, Path data) {
        List<String> command = new ArrayList<>();
        if (runningAsRoot()) {
            command.addAll(
                    LinuxUtils.isUnshareAvailable()
                            ? List.of("unshare", "-U")
                            : List.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"));
        }
        command.add(binaries.resolve("bin").resolve(name).toString());
        command.addAll(List.of("-D", data.toString()));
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
