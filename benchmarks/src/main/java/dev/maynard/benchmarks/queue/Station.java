package dev.maynard.benchmarks.queue;

import dev.maynard.benchmarks.contender.Broker;
import dev.maynard.benchmarks.load.Accounts;
import jakarta.jms.BytesMessage;
import jakarta.jms.Connection;
import jakarta.jms.DeliveryMode;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.MessageProducer;
import jakarta.jms.Queue;
import jakarta.jms.Session;
import java.util.concurrent.atomic.AtomicLong;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** One thread's sessions on one queue. This is all of the application's JMS code, and every entrant runs it. */
final class Station {
    private static final long PATIENCE_MILLIS = 30_000;
    private static final long STRAY_WAIT_MILLIS = 10;
    private static final int BATCH = 200;

    private final Broker broker;
    private final Manifest manifest;
    private final AtomicLong unclaimed;
    private final Session local;
    private final MessageProducer producer;
    private final Broker.@Nullable Branch branch;
    private final MessageConsumer consumer;

    /**
     * Opens the sessions.
     *
     * @param unclaimed the queue's messages that no station is about to receive, shared by all of its stations
     */
    Station(Broker broker, QueueWork work, String queueName, AtomicLong unclaimed, Manifest manifest)
            throws JMSException {
        this.broker = broker;
        this.manifest = manifest;
        this.unclaimed = unclaimed;
        Connection connection = broker.connectionFactory().createConnection();
        connection.start();
        local = connection.createSession(Session.SESSION_TRANSACTED);
        Queue queue = local.createQueue(queueName);
        producer = local.createProducer(queue);
        producer.setDeliveryMode(DeliveryMode.PERSISTENT);
        branch = work == QueueWork.WITH_DATABASE ? broker.newBranch() : null;
        consumer = (branch == null ? local : branch.session()).createConsumer(queue);
    }

    void sendThenReceive() throws JMSException {
        send(1);
        byte[] body = receive();
        local.commit();
        manifest.arrived(body);
    }

    void receiveAndUpdate(DataSource database) throws Exception {
        // Rare, since the queue is stocked before each lap for twice what the last one took.
        if (unclaimed.decrementAndGet() < 0) stock(BATCH);
        begin();
        byte[] body = receive();
        try (java.sql.Connection connection = database.getConnection()) {
            Accounts.addToRandomAccount(connection, 1);
        }
        commit();
        manifest.arrived(body);
    }

    void stockUpTo(long depth) throws JMSException {
        while (unclaimed.get() < depth) stock(BATCH);
    }

    /** Takes what is left, and then anything that should not be there. */
    void drain() throws Exception {
        do {
            begin();
            for (int taken = 0; taken < BATCH && unclaimed.get() > 0; taken++) {
                unclaimed.decrementAndGet();
                manifest.arrived(receive());
            }
            commit();
        } while (unclaimed.get() > 0);
        begin();
        Message stray = consumer.receive(STRAY_WAIT_MILLIS);
        commit();
        if (stray != null) manifest.arrived(stray.getBody(byte[].class));
    }

    private void stock(int count) throws JMSException {
        send(count);
        unclaimed.addAndGet(count);
    }

    private void send(int count) throws JMSException {
        for (int i = 0; i < count; i++) {
            BytesMessage message = local.createBytesMessage();
            message.writeBytes(manifest.nextBody());
            producer.send(message);
        }
        local.commit();
    }

    private byte[] receive() throws JMSException {
        Message message = consumer.receive(PATIENCE_MILLIS);
        if (message == null) throw new IllegalStateException("A message that was committed did not arrive.");
        return message.getBody(byte[].class);
    }

    private void begin() throws Exception {
        if (branch == null) return;
        broker.transactionManager().begin();
        branch.enlistment().run();
    }

    private void commit() throws Exception {
        if (branch == null) local.commit();
        else broker.transactionManager().commit();
    }
}
