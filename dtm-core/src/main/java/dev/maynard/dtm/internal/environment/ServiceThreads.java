package dev.maynard.dtm.internal.environment;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.time.Duration;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.random.RandomGenerator;
import org.slf4j.LoggerFactory;

/** A real service's threads. All are daemons, and all but the ticker come and go with the work. */
public final class ServiceThreads implements AutoCloseable {
    private static final int MAX_BACKGROUND = 512;
    private static final int MAX_HELPERS = 256;
    private static final long IDLE_SECONDS = 30;

    private final ScheduledThreadPoolExecutor ticker = new ScheduledThreadPoolExecutor(1, named("maynard-ticker-"));

    /** Takes tasks that find all background threads busy. */
    private final ScheduledThreadPoolExecutor overflow = new ScheduledThreadPoolExecutor(1, named("maynard-overflow-"));

    private final ThreadPoolExecutor background = pool(MAX_BACKGROUND, "maynard-background-");
    private final ThreadPoolExecutor helpers = pool(MAX_HELPERS, "maynard-commit-");

    public ServiceThreads() {
        overflow.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardPolicy());
        background.setRejectedExecutionHandler((task, pool) -> overflow.execute(task));
        helpers.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardPolicy());
    }

    public Environment environment(RandomGenerator random) {
        return new Environment(Clock.SYSTEM, random, background, helpers);
    }

    /** Runs a task that never blocks, again and again until {@link #close}. */
    @SuppressWarnings("FutureReturnValueIgnored") // The task cannot fail, and close() ends it.
    public void tickEvery(Duration period, Runnable tick) {
        Runnable undying = () -> {
            try {
                tick.run();
            } catch (RuntimeException | Error e) {
                LoggerFactory.getLogger(ServiceThreads.class).error("Background work could not be started", e);
            }
        };
        ticker.scheduleWithFixedDelay(undying, period.toNanos(), period.toNanos(), NANOSECONDS);
    }

    /** Lets running tasks end by themselves, because an interrupt makes some drivers close their files. */
    @Override
    public void close() {
        ticker.shutdown();
        overflow.shutdown();
        background.shutdown();
        helpers.shutdown();
    }

    private static ThreadPoolExecutor pool(int maxThreads, String prefix) {
        return new ThreadPoolExecutor(0, maxThreads, IDLE_SECONDS, SECONDS, new SynchronousQueue<>(), named(prefix));
    }

    private static ThreadFactory named(String prefix) {
        AtomicInteger count = new AtomicInteger();
        ClassLoader loader = Thread.currentThread().getContextClassLoader();
        return task -> {
            // Whichever caller happens to start a thread must not lend it its thread-locals or its class loader.
            Thread thread = new Thread(null, task, prefix.concat(Integer.toString(count.incrementAndGet())), 0, false);
            thread.setContextClassLoader(loader);
            thread.setDaemon(true);
            return thread;
        };
    }
}
