package dev.maynard.spring.observability;

import dev.maynard.dtm.operations.Operations;
import dev.maynard.dtm.operations.ServiceReport;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.TimeGauge;
import io.micrometer.core.instrument.binder.BaseUnits;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;

/** The service's own counts, read at each scrape. */
final class ServiceMeters implements MeterBinder {
    private final Operations operations;

    ServiceMeters(Operations operations) {
        this.operations = operations;
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        unfinished("active", ServiceReport::active).register(registry);
        unfinished("in_doubt", ServiceReport::inDoubt).register(registry);
        unfinished("heuristic", ServiceReport::heuristic).register(registry);
        unfinished("foreign", ServiceReport::foreign).register(registry);
        TimeGauge.builder("maynard.in.doubt.age", operations, TimeUnit.MILLISECONDS, read(service ->
                        (double) service.oldestInDoubt().toMillis()))
                .description("Age of the oldest transaction in doubt")
                .register(registry);
        recovered("commit", ServiceReport::recoveredCommits).register(registry);
        recovered("rollback", ServiceReport::recoveredRollbacks).register(registry);

        FunctionCounter.builder("maynard.log.forced.appends", operations, log(ServiceReport.LogReport::forcedAppends))
                .description("Appends that waited for a sync")
                .register(registry);
        FunctionCounter.builder("maynard.log.syncs", operations, log(ServiceReport.LogReport::syncs))
                .description("Syncs of the log")
                .register(registry);
        Gauge.builder(
                        "maynard.log.batch.size",
                        operations,
                        log(log -> log.syncs() == 0 ? 0 : (double) log.forcedAppends() / log.syncs()))
                .description("Forced appends for each sync, as a mean since the start")
                .register(registry);
        Gauge.builder("maynard.log.size", operations, log(ServiceReport.LogReport::storedBytes))
                .description("Space that the log takes")
                .baseUnit(BaseUnits.BYTES)
                .register(registry);
    }

    private Gauge.Builder<Operations> unfinished(String state, ToDoubleFunction<ServiceReport> count) {
        return Gauge.builder("maynard.unfinished", operations, read(count))
                .description("Transactions that are not over")
                .tag("state", state);
    }

    private FunctionCounter.Builder<Operations> recovered(String action, ToDoubleFunction<ServiceReport> count) {
        return FunctionCounter.builder("maynard.recovered.branches", operations, read(count))
                .description("Branches that recovery has finished")
                .tag("action", action);
    }

    private static ToDoubleFunction<Operations> log(ToDoubleFunction<ServiceReport.LogReport> value) {
        return read(service -> value.applyAsDouble(service.log()));
    }

    private static ToDoubleFunction<Operations> read(ToDoubleFunction<ServiceReport> value) {
        return operations -> value.applyAsDouble(operations.service());
    }
}
