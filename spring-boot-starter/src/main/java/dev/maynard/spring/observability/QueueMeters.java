package dev.maynard.spring.observability;

import dev.maynard.queue.operations.QueueOperations;
import dev.maynard.queue.operations.QueueReport;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.TimeGauge;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/** Each queue's counts, read at each scrape. Queues come and go, so their list is looked at every second. */
final class QueueMeters implements MeterBinder, AutoCloseable {
    /** Each queue has 13 time series. */
    private static final int MAX_QUEUES = 1000;

    /** The names of JMS temporary queues never repeat, so each would leave series behind. */
    private static final String TEMPORARY = "jms-temporary-";

    private static final Log LOG = LogFactory.getLog(QueueMeters.class);

    private final QueueOperations operations;
    private final ScheduledExecutorService timer;

    QueueMeters(QueueOperations operations) {
        this.operations = operations;
        CustomizableThreadFactory threads = new CustomizableThreadFactory("maynard-queue-meters-");
        threads.setDaemon(true);
        timer = Executors.newSingleThreadScheduledExecutor(threads);
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        Map<String, List<Meter>> meters = new HashMap<>();
        follow(registry, meters);
        var unused = timer.scheduleWithFixedDelay(() -> follow(registry, meters), 1, 1, TimeUnit.SECONDS);
    }

    private void follow(MeterRegistry registry, Map<String, List<Meter>> meters) {
        try {
            Set<String> gone = new HashSet<>(meters.keySet());
            for (QueueReport queue : operations.list()) {
                String name = queue.name();
                if (gone.remove(name) || name.startsWith(TEMPORARY) || meters.size() == MAX_QUEUES) continue;
                meters.put(name, register(registry, name));
                if (meters.size() == MAX_QUEUES)
                    LOG.warn("Only " + MAX_QUEUES + " queues have metrics. More get none.");
            }
            gone.forEach(name -> Objects.requireNonNull(meters.remove(name)).forEach(registry::remove));
        } catch (RuntimeException e) {
            LOG.debug("The queues cannot be listed for their metrics just now.", e);
        }
    }

    private List<Meter> register(MeterRegistry registry, String queue) {
        Tags tags = Tags.of("queue", queue);
        List<Meter> meters = new ArrayList<>();
        meters.add(gauge("depth", "Committed items", queue, QueueReport::depth).register(registry));
        meters.add(gauge("consumers", "Takes that wait", queue, QueueReport::consumers)
                .register(registry));
        meters.add(gauge(
                        "alerts",
                        "Thresholds reached",
                        queue,
                        report -> report.alerts().size())
                .register(registry));
        meters.add(TimeGauge.builder("maynard.queue.oldest.age", this, TimeUnit.MILLISECONDS, read(queue, report ->
                        (double) report.oldestAge().toMillis()))
                .description("Age of the oldest item")
                .tags(tags)
                .register(registry));
        Map<String, ToDoubleFunction<QueueReport>> states = Map.of(
                "ready", QueueReport::ready,
                "delayed", QueueReport::delayed,
                "held", QueueReport::held,
                "taken", QueueReport::taken);
        states.forEach((state, count) -> meters.add(gauge("items", "Committed items, by state", queue, count)
                .tag("state", state)
                .register(registry)));
        Map<String, ToDoubleFunction<QueueReport.Totals>> events = Map.of(
                "added", QueueReport.Totals::added,
                "removed", QueueReport.Totals::removed,
                "rolled_back", QueueReport.Totals::rolledBack,
                "failed", QueueReport.Totals::failed,
                "expired", QueueReport.Totals::expired);
        events.forEach((event, count) -> meters.add(FunctionCounter.builder(
                        "maynard.queue.events", this, read(queue, report -> count.applyAsDouble(report.totals())))
                .description("What has happened to items since the start")
                .tags(tags.and("event", event))
                .register(registry)));
        return meters;
    }

    private Gauge.Builder<QueueMeters> gauge(
            String name, String description, String queue, ToDoubleFunction<QueueReport> value) {
        return Gauge.builder("maynard.queue." + name, this, read(queue, value))
                .description(description)
                .tag("queue", queue);
    }

    private static ToDoubleFunction<QueueMeters> read(String queue, ToDoubleFunction<QueueReport> value) {
        return meters -> meters.operations.find(queue).map(value::applyAsDouble).orElse(0.0);
    }

    @Override
    public void close() {
        timer.shutdown();
    }
}
