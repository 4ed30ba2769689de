package dev.maynard.spring.observability;

import dev.maynard.adapters.PoolReport;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;

/** Each pool's counts, read at each scrape. */
final class PoolMeters implements MeterBinder {
    private final PoolBeans pools;

    PoolMeters(PoolBeans pools) {
        this.pools = pools;
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        for (Supplier<PoolReport> pool : pools.reports()) {
            Tags tags = Tags.of("pool", pool.get().name());
            gauge("max", "Most connections that the pool may open", pool, PoolReport::maxSize, tags, registry);
            gauge("active", "Connections in use", pool, PoolReport::active, tags, registry);
            gauge("idle", "Open connections that are free", pool, PoolReport::idle, tags, registry);
            gauge("waiting", "Callers that wait for a connection", pool, PoolReport::waiting, tags, registry);
            // A counter holds its object weakly, so that has to be one that lives as long as the context.
            FunctionCounter.builder("maynard.pool.timeouts", this, unused ->
                            (double) pool.get().timeouts())
                    .description("Callers that gave up waiting for a connection")
                    .tags(tags)
                    .register(registry);
        }
    }

    private static void gauge(
            String name,
            String description,
            Supplier<PoolReport> pool,
            ToIntFunction<PoolReport> count,
            Tags tags,
            MeterRegistry registry) {
        Gauge.builder("maynard.pool." + name, () -> count.applyAsInt(pool.get()))
                .description(description)
                .tags(tags)
                .register(registry);
    }
}
