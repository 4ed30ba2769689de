package dev.maynard.benchmarks.commit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.management.OperatingSystemMXBean;
import dev.maynard.benchmarks.contender.Contender;
import dev.maynard.benchmarks.contender.Engine;
import dev.maynard.benchmarks.jvm.Child;
import dev.maynard.benchmarks.jvm.Messages;
import dev.maynard.benchmarks.load.Client;
import dev.maynard.benchmarks.load.CountingResource;
import dev.maynard.benchmarks.load.FlushCounter;
import dev.maynard.benchmarks.load.Lap;
import dev.maynard.benchmarks.load.Lap.Meter;
import dev.maynard.benchmarks.load.LoadLoop;
import dev.maynard.benchmarks.load.Work;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import jdk.jfr.Configuration;
import jdk.jfr.Recording;
import org.jspecify.annotations.Nullable;

/** The JVM of one contender on one work. It runs a lap for each order that it reads, and is idle in between. */
final class ContenderMain {
    /**
     * The first message. The answer is the contender's settings.
     *
     * @param serverUrls the two servers of the {@code postgres} work
     * @param logUrl the database for the log, if that is not in the directory
     */
    record Setup(
            Contender contender,
            Work work,
            Path directory,
            @Nullable Path diskStatistics,
            List<String> serverUrls,
            @Nullable String logUrl) {}

    record Started(Map<String, String> settings) {}

    /**
     * Each later message. The answer is a {@link Lap}.
     *
     * @param recording where to write a flight recording of this lap
     */
    record Order(int threads, Duration window, @Nullable Path recording) {}

    private final OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    private final Setup setup;
    private final Engine engine;
    private final LoadLoop loop;
    private Engine.Transfers transfers = new Engine.Transfers(List.of(), List.of());

    private ContenderMain(Setup setup) throws Exception {
        this.setup = setup;
        String logUrl = setup.logUrl();
        engine = logUrl != null
                ? setup.contender().startOn(logUrl)
                : setup.contender().start(setup.work(), Files.createDirectories(setup.directory()));
        Map<Meter, LongSupplier> meters = new EnumMap<>(Meter.class);
        meters.put(Meter.CPU_NANOS, system::getProcessCpuTime);
        CompilationMXBean compilers = ManagementFactory.getCompilationMXBean();
        if (compilers != null && compilers.isCompilationTimeMonitoringSupported()) {
            meters.put(Meter.COMPILER_MILLIS, compilers::getTotalCompilationTime);
        }
        engine.ownSyncs().ifPresent(syncs -> meters.put(Meter.OWN_SYNCS, syncs));
        if (setup.diskStatistics() != null) {
            meters.put(Meter.DISK_FLUSHES, new FlushCounter(setup.diskStatistics())::read);
        }
        loop = new LoadLoop(setup.work().latencySampling(), meters);
    }

    public static void main(String[] arguments) {
        Child.runThenHalt(() -> {
            BufferedReader orders = new BufferedReader(new InputStreamReader(System.in, UTF_8));
            ContenderMain contender = new ContenderMain(Messages.decode(orders.readLine(), Setup.class));
            Messages.reply(new Started(contender.engine.settings()));
            for (String line = orders.readLine(); line != null; line = orders.readLine()) {
                Order order = Messages.decode(line, Order.class);
                Lap lap = contender.obey(order);
                contender.settle(order.window().dividedBy(2));
                Messages.reply(lap);
            }
        });
    }

    private Lap obey(Order order) throws Exception {
        if (order.recording() == null) {
            return run(order);
        }
        try (Recording recording = new Recording(Configuration.getConfiguration("profile"))) {
            recording.start();
            Lap lap = run(order);
            recording.dump(order.recording());
            return lap;
        }
    }

    private Lap run(Order order) throws Exception {
        if (setup.work() == Work.POSTGRES) {
            return loop.run(transferClients(order.threads()), order.window());
        }
        List<List<CountingResource>> resources = Stream.generate(setup.work()::newResources)
                .limit(order.threads())
                .toList();
        Lap lap = loop.run(resources.stream().map(engine::committing).toList(), order.window());
        for (int client = 0; client < resources.size(); client++) {
            for (CountingResource resource : resources.get(client)) {
                resource.verify(lap.commitsByClient().get(client), setup.work() == Work.ONE_PHASE);
            }
        }
        return lap;
    }

    private List<Client> transferClients(int threads) throws Exception {
        if (transfers.clients().size() != threads) {
            for (AutoCloseable connections : transfers.connections()) {
                connections.close();
            }
            transfers = engine.transferring(
                    setup.serverUrls().get(0), setup.serverUrls().get(1), threads);
        }
        return transfers.clients();
    }

    /** Waits, within a limit, until compilers and background writers stop using the next contender's cores. */
    private void settle(Duration limit) throws InterruptedException {
        long used = -1;
        long deadline = System.nanoTime() + limit.toNanos();
        while (used != system.getProcessCpuTime() && System.nanoTime() - deadline < 0) {
            used = system.getProcessCpuTime();
            Thread.sleep(25);
        }
    }
}
