package dev.maynard.spring.observability;

import dev.maynard.dtm.operations.HostingReport;
import dev.maynard.dtm.operations.Operations;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.function.ToDoubleFunction;

/** The shared store and hosted recovery. A node with a log directory has none of these meters. */
final class HostingMeters implements MeterBinder {
    private final Operations operations;

    HostingMeters(Operations operations) {
        this.operations = operations;
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        if (operations.hosting().isEmpty()) return;
        Gauge.builder("maynard.store.reachable", operations, read(report -> report.nodes() > 0 ? 1 : 0))
                .description("1 while this node's heartbeats reach the store")
                .register(registry);
        Gauge.builder("maynard.store.nodes", operations, read(HostingReport::nodes))
                .description("Live nodes on the store, of any application")
                .register(registry);
        Gauge.builder("maynard.hosting.logs", operations, read(HostingMeters::hosted))
                .description("Other nodes' logs that this node holds")
                .register(registry);
        Gauge.builder("maynard.hosting.waiting", operations, read(HostingReport::waiting))
                .description("This application's logs that are not drained, and that no live node holds")
                .register(registry);
        FunctionCounter.builder("maynard.hosting.takeovers", operations, read(HostingReport::takeovers))
                .description("Times that this node took another's log")
                .register(registry);
        FunctionCounter.builder("maynard.hosting.fenced", operations, read(HostingReport::fenced))
                .description("Times that this node was taken for dead")
                .register(registry);
    }

    static long hosted(HostingReport report) {
        return report.recent().stream().filter(each -> each.ended() == null).count();
    }

    private static ToDoubleFunction<Operations> read(ToDoubleFunction<HostingReport> value) {
        return operations -> value.applyAsDouble(operations.hosting().orElseThrow());
    }
}
