package dev.maynard.acms.queued.internal;

import dev.maynard.acms.Monitor;
import dev.maynard.acms.access.Caller;
import dev.maynard.acms.internal.Threads;
import dev.maynard.acms.internal.catalog.Catalog;
import dev.maynard.acms.internal.catalog.InstalledApplication;
import dev.maynard.acms.internal.desk.FrontDesk;
import dev.maynard.acms.internal.desk.Settings;
import dev.maynard.acms.internal.store.Store;
import dev.maynard.acms.queued.internal.TaskQueues.Name;
import dev.maynard.queue.QueueManager;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Keeps a lane for each task that has a queue. Until there is one, it has no thread and stores nothing. */
public final class Initiator {
    /** A wait for opening hours goes by elapsed time, and the clock may be set meanwhile. */
    private static final Duration LONGEST_TRUST_IN_CLOCK = Duration.ofMinutes(1);

    private final QueueManager manager;
    private final int concurrency;
    private final Settings settings;
    private final Catalog catalog;
    private final TaskQueues queues;
    private final Runner runner;
    private final Capture capture;
    private final ThreadFactory factory;

    private final Map<Name, Lane> lanes = new HashMap<>();

    /** Null while it is stopped. */
    private @Nullable ExecutorService threads;

    public Initiator(
            Monitor monitor, QueueManager manager, int concurrency, BiFunction<Caller, Runnable, Runnable> decorator) {
        this.manager = manager;
        this.concurrency = concurrency;
        settings = monitor.unwrap(Settings.class);
        catalog = monitor.unwrap(Catalog.class);
        factory = monitor.unwrap(Threads.class).named("queued");
        queues = new TaskQueues(manager);
        FrontDesk desk = monitor.unwrap(FrontDesk.class);
        Transactions transactions = new Transactions(settings.service());
        runner = new Runner(desk, monitor.unwrap(Store.class), queues, transactions, decorator);
        capture = new Capture(desk, queues, transactions, this::wake);
        desk.consult(queues);
        catalog.watch(this::wakeAll);
    }

    public Capture capture() {
        return capture;
    }

    public synchronized void start() {
        if (threads == null) threads = Executors.newCachedThreadPool(factory);
        wakeAll();
    }

    private void wakeAll() {
        queues.names().forEach(this::wake);
    }

    private synchronized void wake(Name name) {
        if (threads == null) return;
        Lane lane = lanes.get(name);
        if (lane == null) {
            lane = new Lane(
                    manager.queue(name.queue()),
                    () -> opensIn(name),
                    new Lane.Shared(manager.operations(), runner, concurrency, threads));
            threads.execute(lane::dispatch);
            lanes.put(name, lane);
        }
        lane.wake();
    }

    /** An application that is not installed is as good as stopped: its jar may be on its way. */
    private Duration opensIn(Name name) {
        InstalledApplication application = catalog.find(name.application());
        Duration wait = application == null
                ? null
                : application.opensIn(name.task(), settings.clock().instant());
        if (wait == null) return Slots.FOR_EVER;
        return wait.compareTo(LONGEST_TRUST_IN_CLOCK) < 0 ? wait : LONGEST_TRUST_IN_CLOCK;
    }

    public void stop() {
        ExecutorService ending;
        synchronized (this) {
            ending = threads;
            threads = null;
            lanes.values().forEach(Lane::stop);
            lanes.clear();
        }
        if (ending == null) return;
        ending.shutdown();
        try {
            if (!ending.awaitTermination(settings.shutdownGrace().toNanos(), TimeUnit.NANOSECONDS)) {
                LoggerFactory.getLogger(Initiator.class)
                        .warn("Some queued tasks are still running. Those that are cancelled will stay queued.");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
