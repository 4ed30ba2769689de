package dev.maynard.benchmarks.queue;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.management.OperatingSystemMXBean;
import dev.maynard.benchmarks.contender.Broker;
import dev.maynard.benchmarks.jvm.Child;
import dev.maynard.benchmarks.jvm.Messages;
import dev.maynard.benchmarks.load.Client;
import dev.maynard.benchmarks.load.FlushCounter;
import dev.maynard.benchmarks.load.Lap;
import dev.maynard.benchmarks.load.Lap.Meter;
import dev.maynard.benchmarks.load.LoadLoop;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** The JVM of one entrant on one work. It runs a lap for each order that it reads, and is idle in between. */
final class EntrantMain {
    /**
     * The first message. The answer is {@link Ready}.
     *
     * @param threads the most that any order will ask for
     */
    record Setup(
            Entrant entrant,
            QueueWork work,
            int threads,
            boolean sharedQueue,
            Path directory,
            @Nullable Path diskStatistics,
            @Nullable String databaseUrl) {}

    record Ready(Map<String, String> settings) {}

    /** Each later message. The answer is a {@link Lap}, or {@link Reconciled} to the last one, which has no threads. */
    record Order(int threads, Duration window) {
        static final Order LAST = new Order(0, Duration.ZERO);
    }

    record Reconciled(long messages) {}

    private final Setup setup;
    private final Broker broker;
    private final @Nullable DataSource database;
    private final Manifest manifest = new Manifest();
    private final List<Station> stations = new ArrayList<>();
    private final LoadLoop loop;
    private double bestRate = 1000;

    private EntrantMain(Setup setup) throws Exception {
        this.setup = setup;
        broker = setup.entrant().start(Files.createDirectories(setup.directory()), setup.sharedQueue());
        String url = setup.databaseUrl();
        database = url == null ? null : broker.database(url, setup.threads());
        AtomicLong shared = new AtomicLong();
        for (int i = 0; i < setup.threads(); i++) {
            stations.add(
                    setup.sharedQueue()
                            ? new Station(broker, setup.work(), "bench", shared, manifest)
                            : new Station(broker, setup.work(), "bench-" + i, new AtomicLong(), manifest));
        }
        Map<Meter, LongSupplier> meters = new EnumMap<>(Meter.class);
        meters.put(
                Meter.CPU_NANOS, ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class)::getProcessCpuTime);
        Path statistics = setup.diskStatistics();
        if (statistics != null) meters.put(Meter.DISK_FLUSHES, new FlushCounter(statistics)::read);
        loop = new LoadLoop(1, meters);
    }

    public static void main(String[] arguments) {
        Child.runThenHalt(() -> {
            BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
            EntrantMain entrant = new EntrantMain(Messages.decode(input.readLine(), Setup.class));
            Messages.reply(new Ready(entrant.broker.settings()));
            for (String line = input.readLine(); line != null; line = input.readLine()) {
                Order order = Messages.decode(line, Order.class);
                Messages.reply(order.equals(Order.LAST) ? entrant.reconcile() : entrant.run(order));
            }
        });
    }

    private Lap run(Order order) throws Exception {
        double expected = bestRate * (order.window().toMillis() + 100) / 1000;
        List<Client> clients = new ArrayList<>();
        for (Station station : stations.subList(0, order.threads())) {
            DataSource accounts = database;
            if (accounts == null) {
                clients.add(station::sendThenReceive);
            } else {
                station.stockUpTo((long) (2 * expected / (setup.sharedQueue() ? 1 : order.threads())));
                clients.add(() -> station.receiveAndUpdate(accounts));
            }
        }
        Lap lap = loop.run(clients, order.window());
        bestRate = Math.max(bestRate, lap.rate());
        return lap;
    }

    private Reconciled reconcile() throws Exception {
        for (Station station : stations) station.drain();
        return new Reconciled(manifest.reconcile());
    }
}
