package dev.maynard.queue.internal.jms;

import dev.maynard.queue.internal.jms.message.QueueName;
import dev.maynard.queue.internal.jms.message.Refusal;
import jakarta.jms.ConnectionConsumer;
import jakarta.jms.ConnectionMetaData;
import jakarta.jms.Destination;
import jakarta.jms.ExceptionListener;
import jakarta.jms.InvalidClientIDException;
import jakarta.jms.JMSException;
import jakarta.jms.Queue;
import jakarta.jms.QueueConnection;
import jakarta.jms.QueueSession;
import jakarta.jms.ServerSessionPool;
import jakarta.jms.Session;
import jakarta.jms.TemporaryQueue;
import jakarta.jms.Topic;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A group of sessions whose deliveries start and stop together. */
final class QueuesConnection implements QueueConnection {
    private static final Logger LOG = LoggerFactory.getLogger(QueuesConnection.class);

    final Provider provider;
    final DeliveryGate gate = new DeliveryGate();

    private final Set<QueuesSession> sessions = ConcurrentHashMap.newKeySet();
    private final Set<String> temporaryQueues = ConcurrentHashMap.newKeySet(1);
    private volatile @Nullable String clientId;
    private volatile @Nullable ExceptionListener exceptionListener;
    private volatile boolean closed;

    QueuesConnection(Provider provider) {
        this.provider = provider;
    }

    @Override
    public QueuesSession createSession(int mode) throws JMSException {
        if (mode < Session.SESSION_TRANSACTED || mode > Session.DUPS_OK_ACKNOWLEDGE) {
            throw new JMSException("The session mode must be SESSION_TRANSACTED, AUTO_ACKNOWLEDGE, CLIENT_ACKNOWLEDGE"
                    + " or DUPS_OK_ACKNOWLEDGE, and is " + mode + ".");
        }
        QueuesSession session = new QueuesSession(this, mode);
        sessions.add(session);
        // Checked after adding, so that a close on another thread cannot miss the session.
        if (!closed) return session;
        sessions.remove(session);
        throw Errors.closed("connection");
    }

    @Override
    public QueuesSession createSession() throws JMSException {
        return createSession(Session.AUTO_ACKNOWLEDGE);
    }

    @Override
    public QueuesSession createSession(boolean transacted, int mode) throws JMSException {
        if (transacted) return createSession(Session.SESSION_TRANSACTED);
        // Code for application servers passes (false, 0), since the mode means nothing in a global transaction.
        return createSession(mode == Session.SESSION_TRANSACTED ? Session.AUTO_ACKNOWLEDGE : mode);
    }

    @Override
    public QueueSession createQueueSession(boolean transacted, int mode) throws JMSException {
        return createSession(transacted, mode);
    }

    void forget(QueuesSession session) {
        sessions.remove(session);
    }

    TemporaryQueue createTemporaryQueue() throws JMSException {
        if (provider.inTransaction()) throw Refusal.TEMPORARY_QUEUE_IN_TRANSACTION.error();
        String name = provider.temporaryQueues.create(this);
        temporaryQueues.add(name);
        return new Temporary(name);
    }

    private final class Temporary extends QueueName implements TemporaryQueue {
        Temporary(String name) {
            super(name);
        }

        @Override
        public void delete() throws JMSException {
            String name = getQueueName();
            if (sessions.stream().anyMatch(session -> session.consumes(name))) {
                throw Errors.illegal("The temporary queue '" + name + "' has a consumer. Close that first.");
            }
            temporaryQueues.remove(name);
            provider.temporaryQueues.delete(name);
        }
    }

    @Override
    public void start() throws JMSException {
        checkOpen();
        gate.start();
    }

    @Override
    public void stop() throws JMSException {
        checkOpen();
        checkNotOwnListener("stop");
        gate.stop();
    }

    @Override
    public void close() throws JMSException {
        checkNotOwnListener("close");
        closed = true;
        // First, or what one session gives back would be delivered to the next, only to be given back again.
        gate.stop();
        for (QueuesSession session : sessions) session.close();
        temporaryQueues.forEach(provider.temporaryQueues::delete);
        temporaryQueues.clear();
    }

    private void checkNotOwnListener(String verb) throws JMSException {
        for (QueuesSession session : sessions) {
            if (session.listeners.isCurrentThread()) {
                throw Errors.illegal("A message listener cannot " + verb + " its own connection, which waits for it.");
            }
        }
    }

    private void checkOpen() throws JMSException {
        if (closed) throw Errors.closed("connection");
    }

    /** Tells of a failure that no caller is there to catch. */
    void report(JMSException failure) {
        ExceptionListener listener = exceptionListener;
        if (listener == null) {
            LOG.warn("A message listener's session failed: {}", failure.getMessage());
            return;
        }
        // On a thread of its own, since its usual answer is to close this connection.
        Thread teller = new Thread(() -> listener.onException(failure), "maynard-jms-exception");
        teller.setDaemon(true);
        teller.start();
    }

    @Override
    public @Nullable String getClientID() throws JMSException {
        checkOpen();
        return clientId;
    }

    @Override
    public void setClientID(@Nullable String id) throws JMSException {
        checkOpen();
        if (id == null || id.isEmpty()) throw new InvalidClientIDException("A client id cannot be null or empty.");
        if (clientId != null) throw Errors.illegal("The connection already has a client id.");
        clientId = id;
    }

    @Override
    public ConnectionMetaData getMetaData() throws JMSException {
        checkOpen();
        return new ProviderMetaData();
    }

    @Override
    public @Nullable ExceptionListener getExceptionListener() throws JMSException {
        checkOpen();
        return exceptionListener;
    }

    @Override
    public void setExceptionListener(@Nullable ExceptionListener listener) throws JMSException {
        checkOpen();
        exceptionListener = listener;
    }

    @Override
    public ConnectionConsumer createConnectionConsumer(Queue queue, String selector, ServerSessionPool pool, int most)
            throws JMSException {
        throw Refusal.SERVER_SESSIONS.error();
    }

    @Override
    public ConnectionConsumer createConnectionConsumer(
            Destination destination, String selector, ServerSessionPool pool, int most) throws JMSException {
        throw Refusal.SERVER_SESSIONS.error();
    }

    @Override
    public ConnectionConsumer createSharedConnectionConsumer(
            Topic topic, String name, String selector, ServerSessionPool pool, int most) throws JMSException {
        throw Refusal.TOPICS.error();
    }

    @Override
    public ConnectionConsumer createDurableConnectionConsumer(
            Topic topic, String name, String selector, ServerSessionPool pool, int most) throws JMSException {
        throw Refusal.TOPICS.error();
    }

    @Override
    public ConnectionConsumer createSharedDurableConnectionConsumer(
            Topic topic, String name, String selector, ServerSessionPool pool, int most) throws JMSException {
        throw Refusal.TOPICS.error();
    }
}
