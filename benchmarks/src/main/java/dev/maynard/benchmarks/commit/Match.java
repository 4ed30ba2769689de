package dev.maynard.benchmarks.commit;

import dev.maynard.benchmarks.commit.ContenderMain.Order;
import dev.maynard.benchmarks.commit.ContenderMain.Setup;
import dev.maynard.benchmarks.commit.ContenderMain.Started;
import dev.maynard.benchmarks.contender.Contender;
import dev.maynard.benchmarks.jvm.Messages;
import dev.maynard.benchmarks.load.FlushCounter;
import dev.maynard.benchmarks.load.Lap;
import dev.maynard.benchmarks.load.Work;
import dev.maynard.testkit.process.JavaProcess;
import dev.maynard.testkit.server.PostgresServer;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * All contenders on one work. Each gets a fresh JVM, so that no other work has shaped its compiled code. A disk's sync
 * rate drifts, so they take short turns, in an order that rotates, while the others' JVMs wait.
 */
final class Match implements AutoCloseable {
    /** Compilers count calls and not seconds, and one thread that waits on a disk makes few. */
    private static final int WARM_UP_THREADS = 16;

    private static final int WARM_UP_LAPS = 2;
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Plan plan;
    private final Consumer<String> progress;
    private final Bank bank = new Bank();
    private final Map<Contender, JavaProcess> jvms = new EnumMap<>(Contender.class);

    private @Nullable PostgresServer logServer;

    Match(Plan plan, Consumer<String> progress) {
        this.plan = plan;
        this.progress = progress;
    }

    /** Starts and warms up every contender, and returns their settings by name. */
    Map<String, Map<String, String>> start() throws SQLException {
        if (plan.work() == Work.POSTGRES) {
            progress.accept("postgres: starting two servers");
            int poolSize = Math.max(WARM_UP_THREADS, Collections.max(plan.threads()));
            bank.open(plan.directory(), poolSize * plan.contenders().size());
        }
        String logUrl = null;
        if (plan.logsInDatabase()) {
            logServer = PostgresServer.start(plan.directory(), Map.of("fsync", "on", "max_connections", "200"));
        }
        for (Contender contender : plan.contenders()) {
            if (logServer != null) logUrl = logServer.createDatabase("log" + jvms.size());
            JavaProcess jvm = JavaProcess.start(plan.jvmOptions(), ContenderMain.class);
            jvms.put(contender, jvm);
            Path log = plan.directory().resolve(plan.work() + "-" + contender);
            Path statistics = plan.flushes().map(FlushCounter::statistics).orElse(null);
            jvm.send(Messages.encode(new Setup(contender, plan.work(), log, statistics, bank.urls(), logUrl)));
        }
        Map<String, Map<String, String>> settings = new TreeMap<>();
        jvms.forEach((contender, jvm) -> settings.put(
                contender.toString(),
                new TreeMap<>(Messages.await(jvm, Started.class, PATIENCE).settings())));

        for (Contender contender : plan.contenders()) {
            progress.accept(plan.work() + ": warming up " + contender);
            // The end of a lap takes branches that compiled code has never seen, so the code is compiled again.
            for (int lap = 0; lap < WARM_UP_LAPS; lap++) {
                run(contender, new Order(WARM_UP_THREADS, plan.warmUp().dividedBy(WARM_UP_LAPS), null));
            }
        }
        return settings;
    }

    Row measure(int threads) throws SQLException {
        Map<Contender, List<Lap>> laps = new EnumMap<>(Contender.class);
        List<Contender> order = new ArrayList<>(plan.contenders());
        for (Contender contender : order) {
            // Not counted: it makes this row's threads and connections.
            run(contender, new Order(threads, plan.window().dividedBy(3), null));
        }
        for (int round = 1; round <= plan.rounds(); round++) {
            StringBuilder line = new StringBuilder(plan.work() + " x" + threads + ", round " + round + ":");
            for (Contender contender : order) {
                String name = plan.work() + "-" + threads + "-" + contender + "-" + round + ".jfr";
                Path recording = plan.recordings().map(in -> in.resolve(name)).orElse(null);
                Lap lap = run(contender, new Order(threads, plan.window(), recording));
                laps.computeIfAbsent(contender, key -> new ArrayList<>()).add(lap);
                line.append("  ").append(contender).append(' ').append(Math.round(lap.rate()));
            }
            progress.accept(line.toString());
            Collections.rotate(order, 1);
        }
        List<Score> scores = new ArrayList<>();
        laps.forEach((contender, its) -> scores.add(Score.of(contender, its)));
        return Row.of(plan.work(), threads, scores, plan.targets());
    }

    private Lap run(Contender contender, Order order) throws SQLException {
        JavaProcess jvm = Objects.requireNonNull(jvms.get(contender));
        jvm.send(Messages.encode(order));
        Lap lap;
        try {
            lap = Messages.await(jvm, Lap.class, order.window().plus(PATIENCE));
        } catch (IllegalStateException e) {
            throw new IllegalStateException(contender + " failed on " + plan.work() + ". " + e.getMessage(), e);
        }
        if (plan.work() == Work.POSTGRES) {
            bank.audit(lap.allCommits(), contender);
        }
        return lap;
    }

    @Override
    public void close() throws SQLException {
        jvms.values().forEach(JavaProcess::close);
        if (logServer != null) logServer.close();
        bank.close();
    }
}
