package dev.maynard.benchmarks.contender;

import dev.maynard.adapters.jdbc.EnlistingDataSource;
import dev.maynard.dtm.TransactionService;
import dev.maynard.queue.QueueManager;
import jakarta.jms.Connection;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import jakarta.transaction.TransactionManager;
import java.nio.file.Path;
import java.util.Map;
import javax.sql.DataSource;

/** Maynard's queues as a user gets them, with nothing tuned. */
public final class MaynardBroker implements Broker {
    private final TransactionService service;
    private final ConnectionFactory factory;

    public MaynardBroker(Path directory) {
        service = TransactionService.builder()
                .nodeName("bench")
                .logDirectory(directory)
                .start();
        factory = QueueManager.builder(service).start().connectionFactory();
    }

    @Override
    public Map<String, String> settings() {
        return Map.of();
    }

    @Override
    public ConnectionFactory connectionFactory() {
        return factory;
    }

    @Override
    public TransactionManager transactionManager() {
        return service.transactionManager();
    }

    @Override
    public Branch newBranch() throws JMSException {
        Connection connection = factory.createConnection();
        connection.start();
        return new Branch(connection.createSession(), () -> {});
    }

    @Override
    public DataSource database(String url, int size) {
        return EnlistingDataSource.builder(service, "accounts", ManagedEngine.driver(url))
                .maxPoolSize(size)
                .minIdle(size)
                .build();
    }
}
