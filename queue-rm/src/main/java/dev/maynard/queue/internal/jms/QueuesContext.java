package dev.maynard.queue.internal.jms;

import dev.maynard.queue.internal.jms.message.Refusal;
import jakarta.jms.BytesMessage;
import jakarta.jms.ConnectionMetaData;
import jakarta.jms.Destination;
import jakarta.jms.ExceptionListener;
import jakarta.jms.JMSConsumer;
import jakarta.jms.JMSContext;
import jakarta.jms.JMSException;
import jakarta.jms.JMSProducer;
import jakarta.jms.MapMessage;
import jakarta.jms.Message;
import jakarta.jms.ObjectMessage;
import jakarta.jms.Queue;
import jakarta.jms.QueueBrowser;
import jakarta.jms.StreamMessage;
import jakarta.jms.TemporaryQueue;
import jakarta.jms.TemporaryTopic;
import jakarta.jms.TextMessage;
import jakarta.jms.Topic;
import java.io.Serializable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The simplified API: a session, and a share in a connection. */
final class QueuesContext implements JMSContext {
    private final QueuesConnection connection;
    private final AtomicInteger sharers;
    private final QueuesSession session;
    private final AtomicBoolean closed = new AtomicBoolean();
    private boolean autoStart = true;

    /**
     * Opens a session.
     *
     * @param sharers how many open contexts use the connection. The last one closes it.
     */
    QueuesContext(QueuesConnection connection, AtomicInteger sharers, int mode) throws JMSException {
        this.connection = connection;
        this.sharers = sharers;
        session = connection.createSession(mode);
        sharers.incrementAndGet();
    }

    /** The connection may outlive this context, and so would not notice that it is closed. */
    private QueuesConnection connection() throws JMSException {
        session.checkOpen();
        return connection;
    }

    @Override
    public JMSContext createContext(int mode) {
        return Errors.get(() -> new QueuesContext(connection(), sharers, mode));
    }

    @Override
    public void close() {
        Errors.run(session::close);
        if (!closed.getAndSet(true) && sharers.decrementAndGet() == 0) Errors.run(connection::close);
    }

    @Override
    public JMSProducer createProducer() {
        return Errors.get(() -> new ContextProducer(session.createProducer(null)));
    }

    @Override
    public JMSConsumer createConsumer(Destination destination, @Nullable String selector) {
        QueuesConsumer consumer = Errors.get(() -> session.createConsumer(destination, selector));
        if (autoStart) start();
        return new ContextConsumer(consumer);
    }

    @Override
    public JMSConsumer createConsumer(Destination destination) {
        return createConsumer(destination, null);
    }

    @Override
    public JMSConsumer createConsumer(Destination destination, @Nullable String selector, boolean noLocal) {
        return createConsumer(destination, selector);
    }

    @Override
    public void start() {
        Errors.run(() -> connection().start());
    }

    @Override
    public void stop() {
        Errors.run(() -> connection().stop());
    }

    @Override
    public @Nullable String getClientID() {
        return Errors.find(() -> connection().getClientID());
    }

    @Override
    public void setClientID(String id) {
        Errors.run(() -> connection().setClientID(id));
    }

    @Override
    public ConnectionMetaData getMetaData() {
        return Errors.get(() -> connection().getMetaData());
    }

    @Override
    public @Nullable ExceptionListener getExceptionListener() {
        return Errors.find(() -> connection().getExceptionListener());
    }

    @Override
    public void setExceptionListener(@Nullable ExceptionListener listener) {
        Errors.run(() -> connection().setExceptionListener(listener));
    }

    @Override
    public boolean getAutoStart() {
        return autoStart;
    }

    @Override
    public void setAutoStart(boolean autoStart) {
        this.autoStart = autoStart;
    }

    @Override
    public void commit() {
        Errors.run(session::commit);
    }

    @Override
    public void rollback() {
        Errors.run(session::rollback);
    }

    @Override
    public void recover() {
        Errors.run(session::recover);
    }

    @Override
    public void acknowledge() {
        Errors.run(session::acknowledge);
    }

    @Override
    public boolean getTransacted() {
        return Errors.get(session::getTransacted);
    }

    @Override
    public Queue createQueue(String name) {
        return Errors.get(() -> session.createQueue(name));
    }

    @Override
    public TemporaryQueue createTemporaryQueue() {
        return Errors.get(session::createTemporaryQueue);
    }

    @Override
    public QueueBrowser createBrowser(Queue queue) {
        return Errors.get(() -> session.createBrowser(queue));
    }

    @Override
    public QueueBrowser createBrowser(Queue queue, @Nullable String selector) {
        return Errors.get(() -> session.createBrowser(queue, selector));
    }

    @Override
    public Message createMessage() {
        return Errors.get(session::createMessage);
    }

    @Override
    public TextMessage createTextMessage() {
        return Errors.get(session::createTextMessage);
    }

    @Override
    public TextMessage createTextMessage(@Nullable String text) {
        return Errors.get(() -> session.createTextMessage(text));
    }

    @Override
    public BytesMessage createBytesMessage() {
        return Errors.get(session::createBytesMessage);
    }

    @Override
    public MapMessage createMapMessage() {
        return Errors.get(session::createMapMessage);
    }

    @Override
    public int getSessionMode() {
        return Errors.get(session::getAcknowledgeMode);
    }

    @Override
    public ObjectMessage createObjectMessage() {
        throw Errors.unchecked(Refusal.OBJECT_MESSAGE.error());
    }

    @Override
    public ObjectMessage createObjectMessage(Serializable object) {
        throw Errors.unchecked(Refusal.OBJECT_MESSAGE.error());
    }

    @Override
    public StreamMessage createStreamMessage() {
        throw Errors.unchecked(Refusal.STREAM_MESSAGE.error());
    }

    @Override
    public Topic createTopic(String name) {
        throw Errors.unchecked(Refusal.TOPICS.error());
    }

    @Override
    public TemporaryTopic createTemporaryTopic() {
        throw Errors.unchecked(Refusal.TOPICS.error());
    }

    @Override
    public void unsubscribe(String name) {
        throw Errors.unchecked(Refusal.TOPICS.error());
    }

    @Override
    public JMSConsumer createSharedConsumer(Topic topic, String name) {
        throw Errors.unchecked(Refusal.TOPICS.error());
    }

    @Override
    public JMSConsumer createSharedConsumer(Topic topic, String name, String selector) {
        throw Errors.unchecked(Refusal.TOPICS.error());
    }

    @Override
    public JMSConsumer createDurableConsumer(Topic topic, String name) {
        throw Errors.unchecked(Refusal.TOPICS.error());
    }

    @Override
    public JMSConsumer createDurableConsumer(Topic topic, String name, String selector, boolean noLocal) {
        throw Errors.unchecked(Refusal.TOPICS.error());
    }

    @Override
    public JMSConsumer createSharedDurableConsumer(Topic topic, String name) {
        throw Errors.unchecked(Refusal.TOPICS.error());
    }

    @Override
    public JMSConsumer createSharedDurableConsumer(Topic topic, String name, String selector) {
        throw Errors.unchecked(Refusal.TOPICS.error());
    }
}
