package dev.maynard.testkit.server;

import dev.maynard.testkit.junit.Skip;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.sql.DataSource;
import javax.sql.XADataSource;
import org.mariadb.jdbc.MariaDbDataSource;

/** The system's MariaDB server, on data of its own. The administrator is {@code root}, with no password. */
public final class MariaDbServer extends DatabaseServer {
    private static final String MISSING = "MariaDB is not installed: no mariadbd on the PATH or in /usr/sbin."
            + " On Debian, install mariadb-server-core.";

    private final Path program;
    private final Map<String, String> settings = new LinkedHashMap<>();

    private MariaDbServer(Path program, Map<String, String> overrides) {
        super(scratchDirectory(temporaryDirectory(), "mariadb"), false, "KILL");
        this.program = program;
        settings.put("datadir", directory.resolve("data").toString());
        settings.put("socket", "server.sock");
        settings.put("bind-address", "127.0.0.1");
        settings.put("character-set-server", "utf8mb4");
        settings.put("innodb-log-file-size", "16M");
        settings.put("max-connections", "300");
        if (runningAsRoot()) settings.put("user", "root");
        settings.putAll(overrides);
    }

    /** Skips the calling JUnit test if MariaDB is not installed; under {@code CI=true}, fails it. */
    public static void assumeInstalled() {
        if (find().isPresent()) return;
        if ("true".equals(System.getenv("CI"))) throw new IllegalStateException(MISSING);
        Skip.unless(false, "work on MariaDB", MISSING);
    }

    public static MariaDbServer start() {
        return start(Map.of());
    }

    /** Starts a server with these options over the defaults, after {@link #assumeInstalled}. */
    public static MariaDbServer start(Map<String, String> settings) {
        assumeInstalled();
        MariaDbServer server = new MariaDbServer(find().orElseThrow(), settings);
        server.firstStart();
        return server;
    }

    private static Optional<Path> find() {
        String path = System.getenv().getOrDefault("PATH", "");
        return Stream.concat(Arrays.stream(path.split(File.pathSeparator)), Stream.of("/usr/sbin", "/usr/local/sbin"))
                .map(folder -> Path.of(folder, "mariadbd").toAbsolutePath())
                .filter(Files::isExecutable)
                .findFirst();
    }

    @Override
    public String url(String database) {
        return "jdbc:mariadb://127.0.0.1:" + port() + "/" + database + "?user=root&sslMode=disable";
    }

    @Override
    public DataSource dataSource(String database) {
        return source(database);
    }

    @Override
    public XADataSource xaDataSource(String database) {
        return source(database);
    }

    private MariaDbDataSource source(String database) {
        try {
            return new MariaDbDataSource(url(database));
        } catch (SQLException e) {
            throw new IllegalArgumentException("'" + database + "' does not make a valid URL.", e);
        }
    }

    /** Feeds the server its own set-up scripts, because mariadb-install-db needs the client package as well. */
    @Override
    void install() throws IOException, InterruptedException {
        Files.createDirectory(directory.resolve("data"));
        String sql = "create database if not exists mysql;\nuse mysql;\nset @auth_root_socket=NULL;\n"
                + script("system_tables.sql")
                + script("system_tables_data.sql");
        Path input = Files.writeString(directory.resolve("bootstrap.sql"), sql);
        List<String> bootstrap = command();
        bootstrap.add("--bootstrap");
        run(new ProcessBuilder(bootstrap).redirectInput(input.toFile()));
    }

    private String script(String name) throws IOException {
        Path share = program.toRealPath().resolveSibling("../share").normalize();
        for (String prefix : List.of("mysql/mysql_", "mariadb/mariadb_", "mysql/mariadb_", "mariadb/mysql_")) {
            Path script = share.resolve(prefix + name);
            if (Files.exists(script)) return Files.readString(script) + "\n";
        }
        throw new IOException("MariaDB's " + name + " is not under " + share);
    }

    @Override
    List<String> command() {
        List<String> command = new ArrayList<>(List.of(program.toString(), "--no-defaults", "--skip-name-resolve"));
        command.add("--port=" + port());
        settings.forEach((name, value) -> command.add("--" + name + "=" + value));
        return command;
    }

    @Override
    String readyMessage() {
        return "ready for connections";
    }

    @Override
    String stopSignal() {
        return "TERM";
    }

    @Override
    String systemDatabase() {
        return "mysql";
    }
}
