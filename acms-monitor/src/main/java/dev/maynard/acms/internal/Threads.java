package dev.maynard.acms.internal;

import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The monitor's threads: one for each running task, and one for each chore, so that no chore holds up another. */
public final class Threads {
    private static final Logger LOG = LoggerFactory.getLogger(Threads.class);

    /** Something to do again and again. */
    @FunctionalInterface
    public interface Chore {
        void run() throws Exception;
    }

    private final ClassLoader loader = Objects.requireNonNullElse(
            Thread.currentThread().getContextClassLoader(), ClassLoader.getSystemClassLoader());
    private final ExecutorService workers = Executors.newCachedThreadPool(named("task"));
    private final ExecutorService background = Executors.newCachedThreadPool(named("monitor"));
    private final CountDownLatch closed = new CountDownLatch(1);

    public ThreadFactory named(String kind) {
        AtomicInteger count = new AtomicInteger();
        return work -> {
            // A thread is made by whichever request first needs it, and must inherit nothing from that user.
            Thread thread = new Thread(null, work, "maynard-" + kind + "-" + count.incrementAndGet(), 0, false);
            thread.setDaemon(true);
            thread.setContextClassLoader(loader);
            return thread;
        };
    }

    public Executor workers() {
        return workers;
    }

    /** A server whose procedure returns after the close is still terminated. */
    public void inBackground(Runnable work) {
        try {
            background.execute(work);
        } catch (RejectedExecutionException e) {
            named("late").newThread(work).start();
        }
    }

    /** Runs a chore now and after each pause. Of failures in a row, only the first is logged. */
    public void repeat(String what, Duration pause, Chore chore) {
        inBackground(() -> {
            boolean failing = false;
            do {
                try {
                    chore.run();
                    failing = false;
                } catch (Throwable e) {
                    if (!failing && closed.getCount() > 0)
                        LOG.warn("The monitor cannot {}, and will keep trying", what, e);
                    failing = true;
                }
            } while (!isClosedWithin(pause));
        });
    }

    private boolean isClosedWithin(Duration pause) {
        try {
            return closed.await(pause.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            return true;
        }
    }

    /** Waits a while for the background work. Nothing is interrupted, since H2 answers that by closing its file. */
    public void close(Duration wait) {
        closed.countDown();
        workers.shutdown();
        background.shutdown();
        try {
            if (!background.awaitTermination(wait.toNanos(), TimeUnit.NANOSECONDS)) {
                LOG.warn("The monitor has closed while a termination procedure or a write to its tables still runs");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
