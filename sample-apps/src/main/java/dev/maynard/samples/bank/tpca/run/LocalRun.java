package dev.maynard.samples.bank.tpca.run;

import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.serve.ServedBank;
import dev.maynard.samples.bank.storage.Database;
import dev.maynard.samples.bank.storage.Location;
import dev.maynard.samples.bank.storage.Site;
import dev.maynard.samples.bank.tpca.acid.Consistency;
import dev.maynard.samples.bank.tpca.acid.Durability;
import dev.maynard.samples.bank.tpca.acid.Probes;
import dev.maynard.samples.bank.tpca.result.Finding;
import dev.maynard.samples.bank.tpca.result.TpcaResult;
import dev.maynard.samples.bank.tpca.terminal.Address;
import dev.maynard.samples.bank.tpca.terminal.Counter;
import dev.maynard.samples.bank.tpca.terminal.Emulator;
import dev.maynard.testkit.server.PostgresServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A run on a bank that this command loads, starts, crashes and audits. */
public final class LocalRun {
    /** For the bank's JVM. With few processors, a collector that works beside the program only competes with it. */
    public static final List<String> USUAL_JVM_OPTIONS = List.of("-XX:+UseParallelGC", "-Xms512m");

    private static final Duration RESTART_PATIENCE = Duration.ofMinutes(10);

    private final Request request;
    private final List<String> jvmOptions;
    private final @Nullable String crashCommand;
    private final Console console;

    /** {@code crashCommand} kills and restarts a database server that is not the site's own. */
    public LocalRun(Request request, List<String> jvmOptions, @Nullable String crashCommand, Console console) {
        this.request = request;
        this.jvmOptions = jvmOptions.isEmpty() ? USUAL_JVM_OPTIONS : jvmOptions;
        this.crashCommand = crashCommand;
        this.console = console;
    }

    public TpcaResult at(Site site) throws SQLException {
        Location books = site.prepareTpca(request.branches(), console);
        Chart chart = books.chart();
        PostgresServer postgres = site.privateServer().orElse(null);
        Disclosure disclosure = new Disclosure(request, Emulator.LOCAL_CONNECTIONS);
        disclosure.add("Bank", "On the same machine, with " + Text.withoutPasswords(String.join(" ", jvmOptions)));

        Equipment unseen = Equipment.unseen(chart.databases(), 0, 0, Map.of());
        Levels.Measured measured;
        int servers;
        Probes probes;
        Durability durability;
        List<Finding> acid = new ArrayList<>();
        console.stopIfCancelled();
        console.note("Starting the bank and the terminal emulator.");
        try (ServedBank bank = ServedBank.launch(site, jvmOptions);
                Emulator emulator =
                        new Emulator(new Address(bank.url(), bank.password()), Emulator.LOCAL_CONNECTIONS)) {
            Counter counter = new Counter(new Address(bank.url(), bank.password()));
            Meters meters =
                    new Meters(counter, emulator.pid(), bank.pid(), postgres == null ? null : pidOf(books.east()));
            Runnable watch = () -> {
                console.stopIfCancelled();
                if (!bank.process().isAlive())
                    throw new IllegalStateException("its process ended during the run" + lastWords(bank));
            };
            // A new JVM's first answers take seconds, which would be most of a short run's priming.
            counter.balance(1);
            servers = meters.servers();
            measured = new Levels(request, emulator, meters, console, watch)
                    .run(request.branchesOf(chart.branches()), chart.accountsPerBranch());

            console.note("Testing atomicity and isolation.");
            probes = new Probes(counter, measured.floor());
            acid.addAll(probes.run());
            console.note("Testing durability: a crash under load, and recovery.");
            durability = new Durability(emulator);
            try {
                if (postgres != null) checkpoint(books.east());
                durability.endure(measured.floor(), () -> crash(bank, postgres, books), watch);
            } catch (IllegalStateException | UncheckedIOException | SQLException e) {
                // The measurements are still worth having.
                console.stopIfCancelled();
                acid.addAll(Consistency.notRun("The bank did not come back after the crash."));
                acid.add(Durability.didNotRecover(e));
                return disclosure.result(measured, chart.branches(), servers, unseen, acid);
            }
        }

        console.stopIfCancelled();
        console.note("Testing consistency: adding up the books.");
        try {
            acid.add(Consistency.sums(books));
            acid.add(Consistency.history(books, List.of(measured.told(), probes.told())));
            acid.addAll(durability.judge(books, books.east().isEmbedded() || postgres != null || crashCommand != null));
            return disclosure.result(measured, chart.branches(), servers, Equipment.of(books), acid);
        } catch (SQLException e) {
            console.stopIfCancelled();
            acid.add(Durability.unreadable(e));
            return disclosure.result(measured, chart.branches(), servers, unseen, acid);
        }
    }

    private static String lastWords(ServedBank bank) {
        List<String> lines = bank.process().lines();
        return lines.isEmpty() ? "" : ", and last said: " + lines.get(lines.size() - 1);
    }

    /** The database goes first, so that the bank has a moment in which it could tell a terminal something untrue. */
    private void crash(ServedBank bank, @Nullable PostgresServer postgres, Location books) {
        if (postgres != null) postgres.kill();
        if (crashCommand != null) runCrashCommand(crashCommand);
        bank.kill();
        console.stopIfCancelled();
        if (postgres != null) postgres.restart();
        if (crashCommand != null) books.databases().forEach(this::awaitRestart);
        console.stopIfCancelled();
        bank.restart();
    }

    private void runCrashCommand(String command) {
        try {
            Process shell = new ProcessBuilder("sh", "-c", command)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            try {
                await("the --crash-db command to end", () -> !shell.isAlive());
            } finally {
                shell.destroyForcibly();
            }
            if (shell.exitValue() != 0)
                throw new IllegalStateException("the --crash-db command gave status " + shell.exitValue());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void awaitRestart(Database database) {
        await(database + " to restart", () -> {
            try (Connection connection = database.connect()) {
                return connection.isValid(0);
            } catch (SQLException e) {
                return false;
            }
        });
    }

    private void await(String what, BooleanSupplier done) {
        long deadline = System.nanoTime() + RESTART_PATIENCE.toNanos();
        while (!done.getAsBoolean()) {
            console.stopIfCancelled();
            if (System.nanoTime() - deadline > 0) throw new IllegalStateException("it waited ten minutes for " + what);
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
        }
    }

    /** Recovery then replays the durability test's own work, and not also gigabytes from the measured run. */
    private static void checkpoint(Database database) throws SQLException {
        try (Connection connection = database.connect();
                Statement statement = connection.createStatement()) {
            statement.execute("checkpoint");
        }
    }

    /** The parent of all the processes of a PostgreSQL server on this machine. */
    private static @Nullable Long pidOf(Database database) throws SQLException {
        try (Connection connection = database.connect();
                Statement query = connection.createStatement();
                ResultSet row = query.executeQuery("select pg_backend_pid()")) {
            row.next();
            return ProcessHandle.of(row.getLong(1))
                    .flatMap(ProcessHandle::parent)
                    .map(ProcessHandle::pid)
                    .orElse(null);
        }
    }
}
