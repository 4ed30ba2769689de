package dev.maynard.benchmarks.queue;

import dev.maynard.benchmarks.jvm.Messages;
import dev.maynard.benchmarks.load.Accounts;
import dev.maynard.benchmarks.load.FlushCounter;
import dev.maynard.benchmarks.load.Lap;
import dev.maynard.benchmarks.queue.EntrantMain.Order;
import dev.maynard.benchmarks.queue.EntrantMain.Ready;
import dev.maynard.benchmarks.queue.EntrantMain.Reconciled;
import dev.maynard.benchmarks.queue.EntrantMain.Setup;
import dev.maynard.testkit.process.JavaProcess;
import dev.maynard.testkit.server.PostgresServer;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** All entrants on one work, each in a fresh JVM. A disk's sync rate drifts, so they take short turns in rotation. */
final class Heat implements AutoCloseable {
    /** Compilers count calls and not seconds, and one thread that waits on a disk makes few. */
    private static final int WARM_UP_THREADS = 16;

    private static final int WARM_UP_LAPS = 3;
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    /** How every work is measured. */
    record Rules(
            boolean sharedQueue,
            Duration warmUp,
            int rounds,
            Duration window,
            List<String> jvmOptions,
            Path directory) {}

    private final QueueWork work;
    private final Rules rules;
    private final Consumer<String> progress;
    private final Map<Entrant, JavaProcess> jvms = new EnumMap<>(Entrant.class);
    private @Nullable PostgresServer server;
    private @Nullable Connection auditor;
    private long updates;

    Heat(QueueWork work, Rules rules, Consumer<String> progress) {
        this.work = work;
        this.rules = rules;
        this.progress = progress;
    }

    /** Starts and warms up the entrants, and returns their settings by name. */
    Map<String, Map<String, String>> start(List<Entrant> entrants, int mostThreads) throws IOException, SQLException {
        int threads = Math.max(WARM_UP_THREADS, mostThreads);
        String url = work == QueueWork.WITH_DATABASE ? startDatabase(threads * entrants.size()) : null;
        Path statistics = FlushCounter.under(rules.directory())
                .map(FlushCounter::statistics)
                .orElse(null);
        List<String> options = new ArrayList<>(List.of("-Djava.library.path=" + rules.directory()));
        options.addAll(rules.jvmOptions());
        for (Entrant entrant : entrants) {
            jvms.put(entrant, JavaProcess.start(options, EntrantMain.class));
        }
        Map<String, Map<String, String>> settings = new TreeMap<>();
        for (Entrant entrant : entrants) {
            progress.accept(work + ": warming up " + entrant);
            Path home = rules.directory().resolve(work + "-" + entrant);
            Setup setup = new Setup(entrant, work, threads, rules.sharedQueue(), home, statistics, url);
            settings.put(
                    entrant.toString(),
                    ask(entrant, setup, Ready.class, Duration.ZERO).settings());
            for (int lap = 0; lap < WARM_UP_LAPS; lap++) {
                lap(entrant, WARM_UP_THREADS, rules.warmUp().dividedBy(WARM_UP_LAPS));
            }
        }
        return settings;
    }

    private String startDatabase(int connections) throws SQLException {
        String limit = String.valueOf(connections + 50);
        server = PostgresServer.start(
                rules.directory(), Map.of("fsync", "on", "max_connections", limit, "max_prepared_transactions", limit));
        String url = server.url("postgres");
        auditor = DriverManager.getConnection(url);
        Accounts.create(auditor);
        return url;
    }

    QueueRow measure(int threads) throws SQLException {
        Map<Entrant, List<Lap>> laps = new EnumMap<>(Entrant.class);
        List<Entrant> turns = new ArrayList<>(jvms.keySet());
        for (int round = 1; round <= rules.rounds(); round++) {
            StringJoiner line = new StringJoiner("  ", work + " x" + threads + ", round " + round + ":  ", "");
            for (Entrant entrant : turns) {
                Lap lap = lap(entrant, threads, rules.window());
                laps.computeIfAbsent(entrant, key -> new ArrayList<>()).add(lap);
                line.add(entrant + " " + Math.round(lap.rate()));
            }
            progress.accept(line.toString());
            Collections.rotate(turns, 1);
        }
        return QueueRow.of(work, threads, laps);
    }

    /** Fails unless each message of each entrant has arrived once, and returns how many there were. */
    long reconcile() {
        return jvms.keySet().stream()
                .mapToLong(entrant -> ask(entrant, Order.LAST, Reconciled.class, Duration.ZERO)
                        .messages())
                .sum();
    }

    private Lap lap(Entrant entrant, int threads, Duration window) throws SQLException {
        Lap lap = ask(entrant, new Order(threads, window), Lap.class, window);
        updates += lap.allCommits();
        long stored = auditor == null ? updates : Accounts.total(auditor);
        if (stored == updates) return lap;
        throw new IllegalStateException("After a lap of " + entrant + ", " + updates
                + " messages had been consumed, but the database shows " + stored + " updates.");
    }

    private <T> T ask(Entrant entrant, Object question, Class<T> answer, Duration takes) {
        JavaProcess jvm = Objects.requireNonNull(jvms.get(entrant));
        jvm.send(Messages.encode(question));
        try {
            return Messages.await(jvm, answer, takes.plus(PATIENCE));
        } catch (IllegalStateException e) {
            throw new IllegalStateException(entrant + " failed on " + work + ". " + e.getMessage(), e);
        }
    }

    @Override
    public void close() throws SQLException {
        jvms.values().forEach(JavaProcess::close);
        try {
            if (auditor != null) auditor.close();
        } finally {
            if (server != null) server.close();
        }
    }
}
