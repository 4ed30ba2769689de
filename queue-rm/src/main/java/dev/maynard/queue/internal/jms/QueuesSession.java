package dev.maynard.queue.internal.jms;

import dev.maynard.queue.internal.jms.message.BytesBodyMessage;
import dev.maynard.queue.internal.jms.message.MapBodyMessage;
import dev.maynard.queue.internal.jms.message.PlainMessage;
import dev.maynard.queue.internal.jms.message.QueueName;
import dev.maynard.queue.internal.jms.message.Refusal;
import dev.maynard.queue.internal.jms.message.StoredMessage;
import dev.maynard.queue.internal.jms.message.TextBodyMessage;
import dev.maynard.queue.item.Delivery;
import jakarta.jms.BytesMessage;
import jakarta.jms.Destination;
import jakarta.jms.JMSException;
import jakarta.jms.MapMessage;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.MessageListener;
import jakarta.jms.ObjectMessage;
import jakarta.jms.Queue;
import jakarta.jms.QueueBrowser;
import jakarta.jms.QueueReceiver;
import jakarta.jms.QueueSender;
import jakarta.jms.QueueSession;
import jakarta.jms.StreamMessage;
import jakarta.jms.TemporaryQueue;
import jakarta.jms.TemporaryTopic;
import jakarta.jms.TextMessage;
import jakarta.jms.Topic;
import jakarta.jms.TopicSubscriber;
import jakarta.jms.TransactionInProgressException;
import java.io.Serializable;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A session. Each send and receive joins the transaction that its thread has at that moment, so a session may be kept
 * from one transaction to the next. The session's mode governs only what it does outside them.
 */
final class QueuesSession implements QueueSession {
    final QueuesConnection connection;
    final Provider provider;
    final LocalWork local;
    final Listeners listeners = new Listeners(this);

    private final int mode;
    private final Set<QueuesConsumer> consumers = ConcurrentHashMap.newKeySet(1);
    private volatile boolean closed;

    QueuesSession(QueuesConnection connection, int mode) {
        this.connection = connection;
        this.mode = mode;
        provider = connection.provider;
        local = new LocalWork(provider.engine);
    }

    boolean acknowledgesItself() {
        return mode == AUTO_ACKNOWLEDGE || mode == DUPS_OK_ACKNOWLEDGE;
    }

    Message messageOf(Delivery delivery) {
        PlainMessage message = StoredMessage.read(delivery, delivery.deliveryCount());
        if (mode == CLIENT_ACKNOWLEDGE) message.acknowledgeBy(this::acknowledge);
        return message;
    }

    void acknowledge() throws JMSException {
        checkOpen();
        if (mode == CLIENT_ACKNOWLEDGE) local.commit();
    }

    @Override
    public void commit() throws JMSException {
        checkMayEnd("commit");
        local.commit();
    }

    @Override
    public void rollback() throws JMSException {
        checkMayEnd("roll back");
        local.rollback();
    }

    private void checkMayEnd(String verb) throws JMSException {
        checkOpen();
        if (provider.inTransaction()) {
            throw new TransactionInProgressException(
                    "A session cannot " + verb + " while its thread is in a global transaction. End that instead.");
        }
        if (mode != SESSION_TRANSACTED) throw Errors.illegal("A session that is not transacted cannot " + verb + ".");
    }

    @Override
    public void recover() throws JMSException {
        checkOpen();
        if (mode == SESSION_TRANSACTED) throw Errors.illegal("A transacted session cannot recover. Roll it back.");
        local.rollback();
    }

    /** Undoes what is not committed or acknowledged. Work in a global transaction stays in it. */
    @Override
    public void close() throws JMSException {
        if (listeners.isCurrentThread()) {
            throw Errors.illegal("A message listener cannot close its own session, which waits for it.");
        }
        // A listener that is running keeps the use of the session until it returns.
        consumers.forEach(QueuesConsumer::close);
        closed = true;
        consumers.forEach(QueuesConsumer::close);
        local.close();
        connection.forget(this);
    }

    void checkOpen() throws JMSException {
        if (closed) throw Errors.closed("session");
    }

    boolean consumes(String queue) {
        return consumers.stream().anyMatch(consumer -> consumer.name.equals(queue));
    }

    void forget(QueuesConsumer consumer) {
        consumers.remove(consumer);
    }

    @Override
    public QueuesConsumer createConsumer(Destination destination, @Nullable String selector) throws JMSException {
        QueuesConsumer consumer = new QueuesConsumer(this, destination, selector);
        consumers.add(consumer);
        // Checked after adding, so that a close on another thread cannot miss the consumer.
        if (!closed) return consumer;
        consumers.remove(consumer);
        throw Errors.closed("session");
    }

    @Override
    public MessageConsumer createConsumer(Destination destination) throws JMSException {
        return createConsumer(destination, null);
    }

    @Override
    public MessageConsumer createConsumer(Destination destination, @Nullable String selector, boolean noLocal)
            throws JMSException {
        return createConsumer(destination, selector);
    }

    @Override
    public QueueReceiver createReceiver(Queue queue) throws JMSException {
        return createConsumer(queue, null);
    }

    @Override
    public QueueReceiver createReceiver(Queue queue, @Nullable String selector) throws JMSException {
        return createConsumer(queue, selector);
    }

    @Override
    public QueuesProducer createProducer(@Nullable Destination destination) throws JMSException {
        checkOpen();
        return new QueuesProducer(this, destination);
    }

    @Override
    public QueueSender createSender(@Nullable Queue queue) throws JMSException {
        return createProducer(queue);
    }

    @Override
    public QueueBrowser createBrowser(Queue queue) throws JMSException {
        return createBrowser(queue, null);
    }

    @Override
    public QueueBrowser createBrowser(Queue queue, @Nullable String selector) throws JMSException {
        checkOpen();
        return new QueuesBrowser(this, queue, selector);
    }

    @Override
    public Queue createQueue(String name) throws JMSException {
        checkOpen();
        return new QueueName(Provider.checkedName(name));
    }

    @Override
    public TemporaryQueue createTemporaryQueue() throws JMSException {
        checkOpen();
        return connection.createTemporaryQueue();
    }

    @Override
    public Message createMessage() throws JMSException {
        checkOpen();
        return new PlainMessage();
    }

    @Override
    public TextMessage createTextMessage() throws JMSException {
        return createTextMessage(null);
    }

    @Override
    public TextMessage createTextMessage(@Nullable String text) throws JMSException {
        checkOpen();
        return new TextBodyMessage(text);
    }

    @Override
    public BytesMessage createBytesMessage() throws JMSException {
        checkOpen();
        return new BytesBodyMessage();
    }

    @Override
    public MapMessage createMapMessage() throws JMSException {
        checkOpen();
        return new MapBodyMessage();
    }

    @Override
    public boolean getTransacted() throws JMSException {
        return getAcknowledgeMode() == SESSION_TRANSACTED;
    }

    @Override
    public int getAcknowledgeMode() throws JMSException {
        checkOpen();
        return mode;
    }

    @Override
    public @Nullable MessageListener getMessageListener() throws JMSException {
        checkOpen();
        return null;
    }

    @Override
    public void setMessageListener(MessageListener listener) throws JMSException {
        throw Refusal.SERVER_SESSIONS.error();
    }

    @Override
    public void run() {
        throw Errors.unchecked(Refusal.SERVER_SESSIONS.error());
    }

    @Override
    public ObjectMessage createObjectMessage() throws JMSException {
        throw Refusal.OBJECT_MESSAGE.error();
    }

    @Override
    public ObjectMessage createObjectMessage(Serializable object) throws JMSException {
        throw Refusal.OBJECT_MESSAGE.error();
    }

    @Override
    public StreamMessage createStreamMessage() throws JMSException {
        throw Refusal.STREAM_MESSAGE.error();
    }

    @Override
    public Topic createTopic(String name) throws JMSException {
        throw Refusal.TOPICS.error();
    }

    @Override
    public TemporaryTopic createTemporaryTopic() throws JMSException {
        throw Refusal.TOPICS.error();
    }

    @Override
    public void unsubscribe(String name) throws JMSException {
        throw Refusal.TOPICS.error();
    }

    @Override
    public MessageConsumer createSharedConsumer(Topic topic, String name) throws JMSException {
        throw Refusal.TOPICS.error();
    }

    @Override
    public MessageConsumer createSharedConsumer(Topic topic, String name, String selector) throws JMSException {
        throw Refusal.TOPICS.error();
    }

    @Override
    public MessageConsumer createDurableConsumer(Topic topic, String name) throws JMSException {
        throw Refusal.TOPICS.error();
    }

    @Override
    public MessageConsumer createDurableConsumer(Topic topic, String name, String selector, boolean noLocal)
            throws JMSException {
        throw Refusal.TOPICS.error();
    }

    @Override
    public MessageConsumer createSharedDurableConsumer(Topic topic, String name) throws JMSException {
        throw Refusal.TOPICS.error();
    }

    @Override
    public MessageConsumer createSharedDurableConsumer(Topic topic, String name, String selector) throws JMSException {
        throw Refusal.TOPICS.error();
    }

    @Override
    public TopicSubscriber createDurableSubscriber(Topic topic, String name) throws JMSException {
        throw Refusal.TOPICS.error();
    }

    @Override
    public TopicSubscriber createDurableSubscriber(Topic topic, String name, String selector, boolean noLocal)
            throws JMSException {
        throw Refusal.TOPICS.error();
    }
}
