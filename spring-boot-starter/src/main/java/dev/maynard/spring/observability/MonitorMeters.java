package dev.maynard.spring.observability;

import static java.util.Objects.requireNonNull;

import dev.maynard.acms.management.ApplicationReport;
import dev.maynard.acms.management.Management;
import dev.maynard.acms.management.RunningTask;
import dev.maynard.acms.management.ServerReport;
import dev.maynard.acms.management.TaskReport;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/** The totals that the monitor keeps anyway, read at each scrape, so that measuring costs a task nothing. */
final class MonitorMeters implements MeterBinder, AutoCloseable {
    private static final String PREFIX = "maynard.monitor.";

    /** One scrape reads many meters, which share the reports for this long. */
    private static final long KEEP_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private final Management management;

    /** Finds the tasks and pools that a swap or a load adds. A registry may not be added to while it is scraped. */
    private final ScheduledExecutorService discovery;

    // The last report under each set of tags. None is removed, so what a swap takes away keeps its totals.
    private final Map<Tags, ApplicationReport> applications = new ConcurrentHashMap<>();
    private final Map<Tags, TaskReport> tasks = new ConcurrentHashMap<>();
    private final Map<Tags, ServerReport> pools = new ConcurrentHashMap<>();
    private long readAt = System.nanoTime() - KEEP_NANOS;

    MonitorMeters(Management management) {
        this.management = management;
        CustomizableThreadFactory threads = new CustomizableThreadFactory("maynard-monitor-meters-");
        threads.setDaemon(true);
        discovery = Executors.newSingleThreadScheduledExecutor(threads);
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // It runs until the executor is shut down.
    public void bindTo(MeterRegistry registry) {
        Binding binding = new Binding(registry);
        binding.addNew();
        discovery.scheduleWithFixedDelay(binding::addNew, 1, 1, TimeUnit.SECONDS);
        Gauge.builder(
                        PREFIX + "stuck",
                        () -> management.running().stream()
                                .filter(task -> task.state() == RunningTask.State.STUCK)
                                .count())
                .description("Tasks that were stopped, and whose procedures have not returned")
                .register(registry);
    }

    @Override
    public void close() {
        discovery.shutdownNow();
    }

    private synchronized void refresh() {
        if (System.nanoTime() - readAt < KEEP_NANOS) {
            return;
        }
        for (ApplicationReport application : management.applications()) {
            // Many installations give every meter a tag "application" of their own.
            Tags tags = Tags.of("monitor.application", application.name());
            applications.put(tags, application);
            application.tasks().forEach(task -> tasks.put(tags.and("task", task.name()), task));
            application.servers().forEach(pool -> pools.put(tags.and("server", pool.name()), pool));
        }
        readAt = System.nanoTime();
    }

    private <R> R latest(Map<Tags, R> reports, Tags tags) {
        refresh();
        return requireNonNull(reports.get(tags));
    }

    /** The meters in one registry. Those hold their objects weakly, so each is given a map that outlives it. */
    private final class Binding {
        private final MeterRegistry registry;
        private final Set<Tags> known = new HashSet<>();

        Binding(MeterRegistry registry) {
            this.registry = registry;
        }

        void addNew() {
            refresh();
            applications.keySet().stream().filter(known::add).forEach(this::addApplication);
            tasks.keySet().stream().filter(known::add).forEach(this::addTask);
            pools.keySet().stream().filter(known::add).forEach(this::addPool);
        }

        private void addApplication(Tags tags) {
            gauge("open", "1 while it is started and within its hours", applications, tags, it -> it.open() ? 1 : 0);
        }

        private void addTask(Tags tags) {
            outcome("completed", tags, TaskReport::completed);
            outcome("refused", tags, TaskReport::refused);
            outcome("failed", tags, TaskReport::failed);
            outcome("shed", tags, TaskReport::shed);
            FunctionCounter.builder(PREFIX + "retries", tasks, all ->
                            (double) latest(all, tags).retries())
                    .description("Transactions begun again after a deadlock or a serialization failure")
                    .tags(tags)
                    .register(registry);
            phase("waiting", tags, TaskReport::waiting);
            phase("working", tags, TaskReport::working);
            phase("committing", tags, TaskReport::committing);
        }

        private void addPool(Tags tags) {
            gauge(
                    "servers.max",
                    "Most servers that the pool may have",
                    pools,
                    tags,
                    it -> it.limits().max());
            gauge("servers.busy", "Servers that a task holds", pools, tags, ServerReport::busy);
            gauge("servers.idle", "Servers that are ready and free", pools, tags, ServerReport::idle);
            gauge("servers.waiting", "Tasks on the wait list", pools, tags, ServerReport::waiting);
            FunctionCounter.builder(PREFIX + "servers.replaced", pools, all ->
                            (double) latest(all, tags).replaced())
                    .description("Servers given up because they failed badly or hung")
                    .tags(tags)
                    .register(registry);
        }

        private void outcome(String outcome, Tags tags, ToDoubleFunction<TaskReport> count) {
            FunctionCounter.builder(PREFIX + "tasks", tasks, all -> count.applyAsDouble(latest(all, tags)))
                    .description("Requests for a task, by how they ended")
                    .tags(tags.and("outcome", outcome))
                    .register(registry);
        }

        private void phase(String phase, Tags tags, Function<TaskReport, Duration> total) {
            FunctionTimer.builder(
                            PREFIX + "time",
                            tasks,
                            all -> latest(all, tags).completed(),
                            all -> (double) total.apply(latest(all, tags)).toNanos(),
                            TimeUnit.NANOSECONDS)
                    .description("Where completed tasks spent their time")
                    .tags(tags.and("phase", phase))
                    .register(registry);
        }

        private <R> void gauge(
                String name, String description, Map<Tags, R> reports, Tags tags, ToDoubleFunction<R> value) {
            Gauge.builder(PREFIX + name, reports, all -> value.applyAsDouble(latest(all, tags)))
                    .description(description)
                    .tags(tags)
                    .register(registry);
        }
    }
}
