package dev.maynard.queue.internal.jms;

import dev.maynard.dtm.TransactionService;
import dev.maynard.queue.internal.engine.QueueEngine;
import dev.maynard.queue.internal.engine.UnitOfWork;
import dev.maynard.queue.internal.jms.message.Refusal;
import jakarta.jms.Connection;
import jakarta.jms.JMSContext;
import jakarta.jms.JMSException;
import jakarta.jms.QueueConnection;
import jakarta.jms.QueueConnectionFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Connections to the queues of this process. They cost next to nothing, and need no pool. */
public final class QueuesConnectionFactory implements QueueConnectionFactory {
    private final Provider provider;

    /**
     * Also deletes the temporary queues that an earlier run left.
     *
     * @param joining gives the queues' part in the caller's transaction, or null outside one
     */
    public QueuesConnectionFactory(
            QueueEngine engine, Supplier<@Nullable UnitOfWork> joining, TransactionService transactions) {
        provider = new Provider(engine, joining, transactions.synchronizationRegistry());
    }

    /** Gives the reason to keep with the first message that the caller's transaction received, should it roll back. */
    public void failFirstReceived(String reason) {
        provider.failFirstReceived(reason);
    }

    @Override
    public Connection createConnection() {
        return createQueueConnection();
    }

    @Override
    public Connection createConnection(@Nullable String user, @Nullable String password) throws JMSException {
        return createQueueConnection(user, password);
    }

    @Override
    public QueueConnection createQueueConnection() {
        return new QueuesConnection(provider);
    }

    @Override
    public QueueConnection createQueueConnection(@Nullable String user, @Nullable String password) throws JMSException {
        requireNoLogin(user, password);
        return createQueueConnection();
    }

    @Override
    public JMSContext createContext() {
        return createContext(JMSContext.AUTO_ACKNOWLEDGE);
    }

    @Override
    public JMSContext createContext(int mode) {
        return Errors.get(() -> new QueuesContext(new QueuesConnection(provider), new AtomicInteger(), mode));
    }

    @Override
    public JMSContext createContext(@Nullable String user, @Nullable String password) {
        return createContext(user, password, JMSContext.AUTO_ACKNOWLEDGE);
    }

    @Override
    public JMSContext createContext(@Nullable String user, @Nullable String password, int mode) {
        Errors.run(() -> requireNoLogin(user, password));
        return createContext(mode);
    }

    private static void requireNoLogin(@Nullable String user, @Nullable String password) throws JMSException {
        if ((user != null && !user.isEmpty()) || (password != null && !password.isEmpty())) {
            throw Refusal.CREDENTIALS.error();
        }
    }

    @Override
    public String toString() {
        return "Maynard's queues";
    }
}
