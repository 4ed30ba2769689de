package dev.maynard.adapters.jdbc;

import dev.maynard.dtm.TransactionService;
import dev.maynard.dtm.operations.HostingReport;
import dev.maynard.dtm.operations.Operations;
import dev.maynard.dtm.operations.ServiceReport;
import java.time.Duration;
import java.util.List;
import javax.sql.DataSource;

/** A plain Java application on a shared store, with two databases. */
final class Node implements AutoCloseable {
    final Tap tap = new Tap();

    private final TransactionService service;
    private final List<DataSource> databases;

    /** Where a node keeps its log and its data. */
    record Places(TestDatabase store, TestDatabase orders, TestDatabase ledger) {}

    Node(String name, Duration lease, Places places) {
        service = TransactionService.builder()
                .nodeName(name)
                .logUrl(places.store().url())
                .lease(lease)
                .defaultTimeout(Duration.ofHours(1))
                .recoveryInterval(Duration.ofMillis(500))
                .start();
        databases = List.of(pool("orders", places.orders()), pool("ledger", places.ledger()));
    }

    private DataSource pool(String name, TestDatabase database) {
        return EnlistingDataSource.builder(service, name, tap.on(database.xa()))
                .stayOnCallerThread(true)
                .build();
    }

    /** Inserts a row into so many databases. Returns "committed", or the simple name of what was thrown. */
    String commit(int id, int width) {
        try {
            service.transactionManager().begin();
            Sql.insert(id, databases.subList(0, width).toArray(DataSource[]::new));
            service.transactionManager().commit();
            return "committed";
        } catch (Exception e) {
            return e.getClass().getSimpleName();
        }
    }

    Operations operations() {
        return service.operations();
    }

    ServiceReport report() {
        return operations().service();
    }

    HostingReport hosting() {
        return operations().hosting().orElseThrow();
    }

    @Override
    public void close() {
        service.close();
    }
}
