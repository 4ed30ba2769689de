package dev.maynard.benchmarks.contender;

import dev.maynard.adapters.jdbc.EnlistingDataSource;
import dev.maynard.dtm.TransactionService;
import jakarta.transaction.TransactionManager;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;

/** Maynard as a user gets it, with nothing tuned. */
final class MaynardEngine extends ManagedEngine {
    private final TransactionService service;

    MaynardEngine(TransactionService.Builder withLog) {
        service = withLog.nodeName("bench").start();
    }

    @Override
    public Map<String, String> settings() {
        return Map.of();
    }

    @Override
    public TransactionManager transactionManager() {
        return service.transactionManager();
    }

    @Override
    Pool pool(String name, String url, int size) {
        EnlistingDataSource pool = EnlistingDataSource.builder(service, name, driver(url))
                .maxPoolSize(size)
                .minIdle(size)
                .build();
        return new Pool(pool, pool);
    }

    @Override
    public Optional<LongSupplier> ownSyncs() {
        return Optional.of(() -> service.operations().service().log().syncs());
    }
}
