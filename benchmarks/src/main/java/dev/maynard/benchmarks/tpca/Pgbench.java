package dev.maynard.benchmarks.tpca;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.testkit.process.Watchdog;
import dev.maynard.testkit.server.PostgresServer;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** PostgreSQL's own load generator, and its TPC-B-like transaction: TPC-A's, less the terminals. */
final class Pgbench {
    private static final String DATABASE = "pgbench";
    private static final Path DEBIAN_HOME = Path.of("/usr/lib/postgresql");
    private static final Pattern RATE = Pattern.compile("^tps = ([\\d.]+)", Pattern.MULTILINE);

    private final Path program;
    private final PostgresServer server;

    /** Loads a database of its own on the server. */
    Pgbench(Path program, PostgresServer server, int branches) throws IOException, InterruptedException {
        this.program = program;
        this.server = server;
        server.createDatabase(DATABASE);
        // The bank's own fill factor for accounts, so that neither side's updates have to leave their page.
        run("--initialize", "--quiet", "--scale=" + branches, "--fillfactor=95");
    }

    static Optional<Path> find() throws IOException {
        List<Path> directories = new ArrayList<>();
        Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getenv().getOrDefault("PATH", ""))
                .forEach(directory -> directories.add(Path.of(directory)));
        if (Files.isDirectory(DEBIAN_HOME)) {
            try (Stream<Path> versions = Files.list(DEBIAN_HOME)) {
                versions.sorted(Comparator.reverseOrder()).forEach(version -> directories.add(version.resolve("bin")));
            }
        }
        return directories.stream()
                .map(directory -> directory.resolve("pgbench"))
                .filter(Files::isExecutable)
                .findFirst();
    }

    String version() throws IOException, InterruptedException {
        return output(List.of(program.toString(), "--version")).strip();
    }

    /** Transactions a second, with prepared statements. */
    double rate(int clients, int seconds) throws IOException, InterruptedException {
        int jobs = Math.min(clients, Runtime.getRuntime().availableProcessors());
        String said =
                run("--protocol=prepared", "--no-vacuum", "--client=" + clients, "--jobs=" + jobs, "--time=" + seconds);
        Matcher rate = RATE.matcher(said);
        if (!rate.find()) throw new IOException("pgbench gave no rate:\n" + said);
        return Double.parseDouble(rate.group(1));
    }

    private String run(String... options) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(
                List.of(program.toString(), "--host=127.0.0.1", "--port=" + server.port(), "--username=postgres"));
        command.addAll(List.of(options));
        command.add(DATABASE);
        return output(command);
    }

    private static String output(List<String> command) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        // The user's own settings for libpq could send it to another server, or turn synchronous_commit off.
        builder.environment().keySet().removeIf(name -> name.startsWith("PG"));
        builder.environment().put("LC_ALL", "C");
        try (Watchdog watchdog = Watchdog.start()) {
            Process process = builder.start();
            watchdog.watch(process);
            String said = new String(process.getInputStream().readAllBytes(), UTF_8);
            int status = process.waitFor();
            watchdog.forget();
            if (status != 0) throw new IOException(command + " failed:\n" + said);
            return said;
        }
    }
}
