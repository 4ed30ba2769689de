package dev.maynard.adapters.jms;

import dev.maynard.dtm.TransactionService;
import jakarta.jms.Connection;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.Session;
import jakarta.transaction.Status;
import jakarta.transaction.TransactionManager;
import java.nio.file.Path;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** One broker for each class, and a new service, factory and pair of queues for each test. */
abstract class BrokerTest {
    static final long PATIENCE_MILLIS = 60_000;

    static TestBroker broker;

    final String in = "in-" + UUID.randomUUID();
    final String out = "out-" + UUID.randomUUID();
    final ExecutorService threads = Executors.newCachedThreadPool();

    @TempDir
    Path directory;

    TransactionService service;
    TransactionManager manager;
    EnlistingConnectionFactory factory;

    @BeforeAll
    static void startBroker(@TempDir Path home) throws Exception {
        broker = new TestBroker(home);
        broker.start();
    }

    @AfterAll
    static void stopBroker() throws Exception {
        broker.stop();
    }

    @BeforeEach
    void createQueuesAndService() throws Exception {
        broker.createQueue(in);
        broker.createQueue(out);
        startService();
    }

    void startService() {
        service = serviceIn(directory);
        manager = service.transactionManager();
        factory = builder("broker").build();
    }

    static TransactionService serviceIn(Path directory) {
        return TransactionService.builder()
                .nodeName("node")
                .logDirectory(directory.resolve("log"))
                .recoveryInterval(Duration.ofMillis(200))
                .start();
    }

    @AfterEach
    void closeService() throws Exception {
        if (manager.getStatus() != Status.STATUS_NO_TRANSACTION) manager.rollback();
        service.close();
        threads.shutdownNow();
    }

    EnlistingConnectionFactory.Builder builder(String name) {
        return EnlistingConnectionFactory.builder(service, name, broker.xaFactory());
    }

    static ConditionFactory await() {
        return Awaitility.await().atMost(Duration.ofMillis(PATIENCE_MILLIS)).pollInterval(Duration.ofMillis(20));
    }

    /** Opens and closes everything, as Spring does. */
    static void send(ConnectionFactory factory, String queue, String body) throws JMSException {
        try (Connection connection = factory.createConnection();
                Session session = connection.createSession()) {
            session.createProducer(session.createQueue(queue)).send(session.createTextMessage(body));
        }
    }

    static Message poll(ConnectionFactory factory, String queue, long millis) throws JMSException {
        try (Connection connection = factory.createConnection();
                Session session = connection.createSession();
                MessageConsumer consumer = session.createConsumer(session.createQueue(queue))) {
            connection.start();
            return consumer.receive(millis);
        }
    }

    static String receive(ConnectionFactory factory, String queue) throws JMSException {
        return poll(factory, queue, PATIENCE_MILLIS).getBody(String.class);
    }

    /** Closing the service ends it. */
    Connection started() throws JMSException {
        Connection connection = factory.createConnection();
        connection.start();
        return connection;
    }
}
