package dev.maynard.benchmarks.load;

import dev.maynard.benchmarks.load.Lap.Meter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.LongSupplier;
import org.HdrHistogram.Histogram;

/** A closed loop: each client has a thread, and begins its next transaction as soon as its last has committed. */
public final class LoadLoop implements AutoCloseable {
    private static final Duration LONGEST_RUN_UP = Duration.ofMillis(100);
    private static final Duration LONGEST_COMMIT = Duration.ofMinutes(1);

    /** Below this rate the clock costs nothing that matters, and a sample would be too small for a percentile. */
    private static final double LEAST_RATE_TO_SAMPLE = 50_000;

    private enum Phase {
        RUN_UP,
        MEASURED,
        OVER
    }

    private record Tally(long all, long measured, Histogram latencies) {}

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final int latencySampling;
    private final Map<Meter, LongSupplier> meters;
    private volatile Phase phase = Phase.OVER;
    private double lastRate;

    public LoadLoop(int latencySampling, Map<Meter, LongSupplier> meters) {
        this.latencySampling = latencySampling;
        this.meters = meters;
    }

    /** Runs the clients, and fails if any of their transactions does. */
    public Lap run(List<Client> clients, Duration window)
            throws InterruptedException, ExecutionException, TimeoutException {
        phase = Phase.RUN_UP;
        int stride = lastRate < LEAST_RATE_TO_SAMPLE ? 1 : latencySampling;
        CountDownLatch ready = new CountDownLatch(clients.size());
        List<Future<Tally>> running = new ArrayList<>();
        for (Client client : clients) {
            running.add(threads.submit(() -> drive(client, stride, ready)));
        }
        ready.await();
        TimeUnit.NANOSECONDS.sleep(Math.min(LONGEST_RUN_UP.toNanos(), window.toNanos() / 8));

        Map<Meter, Long> moved = new EnumMap<>(Meter.class);
        meters.forEach((meter, reading) -> moved.put(meter, -reading.getAsLong()));
        long start = System.nanoTime();
        phase = Phase.MEASURED;
        TimeUnit.NANOSECONDS.sleep(window.toNanos());
        phase = Phase.OVER;
        long nanos = System.nanoTime() - start;
        meters.forEach((meter, reading) -> moved.merge(meter, reading.getAsLong(), Long::sum));

        List<Long> commitsByClient = new ArrayList<>();
        long commits = 0;
        Histogram latencies = newHistogram();
        for (Future<Tally> client : running) {
            Tally tally = client.get(LONGEST_COMMIT.toSeconds(), TimeUnit.SECONDS);
            commitsByClient.add(tally.all());
            commits += tally.measured();
            latencies.add(tally.latencies());
        }
        Lap lap = new Lap(commitsByClient, commits, nanos, latencies.getValueAtPercentile(99), moved);
        lastRate = lap.rate();
        return lap;
    }

    private Tally drive(Client client, int stride, CountDownLatch ready) throws Exception {
        Histogram latencies = newHistogram();
        ready.countDown();
        ready.await();
        long all = 0;
        long measured = 0;
        int untilTimed = 1;
        Phase now;
        do {
            boolean timed = --untilTimed == 0;
            long start = timed ? System.nanoTime() : 0;
            client.transact();
            now = phase;
            all++;
            if (now == Phase.MEASURED) {
                measured++;
            }
            if (timed) {
                untilTimed = stride;
                // The last commit counts too: leaving it out would hide a thread that starved through the window.
                if (now != Phase.RUN_UP) {
                    latencies.recordValue(Math.min(System.nanoTime() - start, LONGEST_COMMIT.toNanos()));
                }
            }
        } while (now != Phase.OVER);
        return new Tally(all, measured, latencies);
    }

    private static Histogram newHistogram() {
        return new Histogram(LONGEST_COMMIT.toNanos(), 2);
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
