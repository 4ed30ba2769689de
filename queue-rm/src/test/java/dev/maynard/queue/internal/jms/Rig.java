package dev.maynard.queue.internal.jms;

import static org.awaitility.Awaitility.await;

import dev.maynard.dtm.TransactionService;
import dev.maynard.queue.QueueManager;
import dev.maynard.queue.internal.jms.message.QueueName;
import dev.maynard.queue.item.QueuedItem;
import dev.maynard.queue.operations.QueueReport;
import jakarta.jms.Connection;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSContext;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.Queue;
import jakarta.jms.Session;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;

/** Real queues on a directory, which a test can restart. */
final class Rig implements AutoCloseable {
    static final long PATIENCE_MILLIS = 30_000;
    static final Duration PATIENCE = Duration.ofMillis(PATIENCE_MILLIS);
    static final Queue WORK = new QueueName("work");

    private final Path directory;
    private final List<Connection> connections = new ArrayList<>();

    TransactionService service;
    QueueManager queues;
    ConnectionFactory factory;

    Rig(Path directory) {
        this.directory = directory;
        start();
    }

    private void start() {
        service = TransactionService.builder()
                .nodeName("test")
                .logDirectory(directory)
                .start();
        queues = QueueManager.builder(service).start();
        factory = queues.connectionFactory();
    }

    /** Stops the service under the open connections. */
    void restart() {
        service.close();
        start();
    }

    Connection started() throws JMSException {
        Connection connection = factory.createConnection();
        connections.add(connection);
        connection.start();
        return connection;
    }

    Session session(int mode) throws JMSException {
        return started().createSession(mode);
    }

    void send(Queue queue, String... texts) {
        try (JMSContext context = factory.createContext()) {
            for (String text : texts) context.createProducer().send(queue, text);
        }
    }

    /** The bodies of the committed items, in any state. */
    List<String> stored(String queue) {
        return queues.queue(queue).browse().map(QueuedItem::text).toList();
    }

    QueueReport report(String queue) {
        return queues.operations().find(queue).orElseThrow();
    }

    void awaitTakers(String queue, int count) {
        eventually(() ->
                queues.operations().find(queue).map(QueueReport::consumers).orElse(0) == count);
    }

    static void eventually(Callable<Boolean> condition) {
        await().atMost(PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(2))
                .until(condition);
    }

    static <T> Future<T> inBackground(Callable<T> work) {
        FutureTask<T> task = new FutureTask<>(work);
        new Thread(task).start();
        return task;
    }

    static String text(Message message) {
        return Errors.get(() -> message.getBody(String.class));
    }

    @Override
    public void close() throws JMSException {
        for (Connection connection : connections) connection.close();
        service.close();
    }
}
