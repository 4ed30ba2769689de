package dev.maynard.testkit.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.maynard.testkit.process.Signals;
import dev.maynard.testkit.process.Watchdog;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.sql.DataSource;
import javax.sql.XADataSource;
import org.jspecify.annotations.Nullable;

/**
 * A real server on the loopback interface, as a rule with its data in a scratch directory. The server ends, and such a
 * directory is deleted, on {@link #close} or when this JVM ends, however it ends. Stop and start it from one thread at
 * a time.
 */
public abstract sealed class DatabaseServer implements AutoCloseable permits PostgresServer, MariaDbServer {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    final Path directory;
    private final Watchdog watchdog;
    private final int port = FreePort.find();
    private volatile @Nullable Process process;

    DatabaseServer(Path directory, boolean kept, String lastSignal) {
        this.directory = directory.toAbsolutePath();
        watchdog = kept ? Watchdog.start(lastSignal) : Watchdog.start(lastSignal, directory);
    }

    static Path scratchDirectory(Path parent, String vendor) {
        try {
            return Files.createTempDirectory(Files.createDirectories(parent), "maynard-" + vendor + "-");
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot make a directory for the server in " + parent, e);
        }
    }

    /** The JDBC URL of a database, with the administrator as its user. */
    public abstract String url(String database);

    /** Unpooled connections, as the administrator. */
    public abstract DataSource dataSource(String database);

    /** XA connections, as the administrator. */
    public abstract XADataSource xaDataSource(String database);

    abstract void install() throws IOException, InterruptedException;

    abstract List<String> command();

    abstract String readyMessage();

    abstract String stopSignal();

    abstract String systemDatabase();

    public int port() {
        return port;
    }

    /** Creates a database and returns its URL. The name holds only lower-case letters, digits and underscores. */
    public String createDatabase(String name) {
        if (!name.matches("[a-z][a-z0-9_]{0,62}")) {
            throw new IllegalArgumentException("'" + name + "' is not 1 to 63 lower-case letters, digits and _.");
        }
        try (Connection connection = dataSource(systemDatabase()).getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute("create database " + name);
        } catch (SQLException e) {
            throw new IllegalStateException("Cannot create database '" + name + "': " + e.getMessage(), e);
        }
        return url(name);
    }

    /** Shuts down in good order, ending the open sessions. Does nothing if the server is down. */
    public void stop() {
        Process server = process;
        if (server == null) return;
        Signals.send(server, stopSignal());
        ended(server);
    }

    /** Sends SIGKILL to every process of the server. Does nothing if the server is down. */
    public void kill() {
        Process server = process;
        if (server == null) return;
        // Frozen, the parent can neither fork a child that the list would miss nor react to its children's deaths.
        Signals.send(server, "STOP");
        server.descendants().forEach(ProcessHandle::destroyForcibly);
        server.destroyForcibly();
        ended(server);
    }

    /** Stops the server if it is up, starts it on the same port and data, and waits until it takes connections. */
    public void restart() {
        stop();
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        try {
            // Just after a kill, a dying child may still hold the shared memory or the port.
            for (int attempt = 1; !launch(deadline); attempt++) {
                if (attempt == 10) throw new IllegalStateException("The server did not start:\n" + log());
                Thread.sleep(100L * attempt);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("Interrupted while the server started.", e);
        }
    }

    /** What the server has logged since it was last started. */
    public String log() {
        try {
            return Files.readString(logFile(), ISO_8859_1);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        stop();
        watchdog.close();
    }

    final void firstStart() {
        boolean started = false;
        try {
            install();
            restart();
            started = true;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("Interrupted while the server was installed.", e);
        } finally {
            if (!started) {
                kill();
                close();
            }
        }
    }

    /** Runs a set-up program to its end. */
    final void run(ProcessBuilder program) throws IOException, InterruptedException {
        Process setUp = spawn(program);
        ended(setUp);
        if (setUp.exitValue() != 0) throw new IOException(program.command() + " failed:\n" + log());
    }

    private boolean launch(long deadline) throws IOException, InterruptedException {
        Process server = spawn(new ProcessBuilder(command()));
        while (!server.waitFor(20, TimeUnit.MILLISECONDS)) {
            if (log().contains(readyMessage())) return true;
            if (System.nanoTime() - deadline > 0) {
                kill();
                throw new IllegalStateException("The server was not ready within " + PATIENCE + ":\n" + log());
            }
        }
        ended(server);
        return false;
    }

    private Process spawn(ProcessBuilder program) throws IOException {
        Process started = program.directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(logFile().toFile())
                .start();
        watchdog.watch(started);
        process = started;
        return started;
    }

    private void ended(Process server) {
        server.onExit()
                .completeOnTimeout(server, PATIENCE.toSeconds(), TimeUnit.SECONDS)
                .join();
        server.destroyForcibly().onExit().join();
        watchdog.forget();
        process = null;
    }

    private Path logFile() {
        return directory.resolve("server.log");
    }

    static boolean runningAsRoot() {
        return "root".equals(System.getProperty("user.name"));
    }

    static Path temporaryDirectory() {
        return Path.of(System.getProperty("java.io.tmpdir"));
    }
}
