package dev.maynard.dtm.internal.environment;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.slf4j.LoggerFactory;

/** A real service's threads. All are daemons, and all but two come and go with the work. */
public final class ServiceThreads implements AutoCloseable {
    private static final int MAX_BACKGROUND = 512;
    private static final int MAX_HELPERS = 256;
    private static final long IDLE_SECONDS = 30;

    private final ScheduledThreadPoolExecutor ticker;

    /** Takes the tasks for which no background thread can be had. */
    private final ScheduledThreadPoolExecutor overflow;

    private final ThreadPoolExecutor background;
    private final ThreadPoolExecutor helpers;

    public ServiceThreads() {
        this(ServiceThreads::named);
    }

    ServiceThreads(Function<String, ThreadFactory> threadsNamed) {
        ticker = new ScheduledThreadPoolExecutor(1, threadsNamed.apply("maynard-ticker-"));
        overflow = new ScheduledThreadPoolExecutor(
                1, threadsNamed.apply("maynard-overflow-"), new ThreadPoolExecutor.DiscardPolicy());
        overflow.prestartCoreThread();
        background = pool(MAX_BACKGROUND, threadsNamed.apply("maynard-background-"));
        helpers = pool(MAX_HELPERS, threadsNamed.apply("maynard-commit-"));
    }

    public Environment environment(RandomGenerator random) {
        Executor sure = task -> {
            if (!offer(background, task)) overflow.execute(task);
        };
        return new Environment(Clock.SYSTEM, random, sure, task -> offer(helpers, task));
    }

    /** Returns false if the pool is full or closed, or the process may start no more threads. */
    private static boolean offer(Executor pool, Runnable task) {
        try {
            pool.execute(task);
            return true;
        } catch (RejectedExecutionException | OutOfMemoryError e) {
            return false;
        }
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

    private static ThreadPoolExecutor pool(int maxThreads, ThreadFactory threads) {
        return new ThreadPoolExecutor(0, maxThreads, IDLE_SECONDS, SECONDS, new SynchronousQueue<>(), threads);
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
