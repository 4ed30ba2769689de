package dev.maynard.adapters.jms.internal.handle;

import dev.maynard.adapters.jms.internal.broker.Loan;
import jakarta.jms.ExceptionListener;
import jakarta.jms.InvalidDestinationException;
import jakarta.jms.JMSException;
import jakarta.jms.MessageConsumer;
import jakarta.jms.MessageProducer;
import jakarta.jms.QueueBrowser;
import jakarta.jms.Session;
import jakarta.jms.TemporaryQueue;
import jakarta.jms.TemporaryTopic;
import jakarta.jms.TransactionInProgressException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A session as the application sees it. Closing one that is in a transaction leaves its work in the branch. */
final class SessionHandle extends Handle<Session> {
    final ConnectionHandle connection;
    final Loan loan;
    final ExceptionListener watcher;

    private final Set<PartHandle<?>> parts = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean closed = new AtomicBoolean();

    SessionHandle(ConnectionHandle connection, Loan loan) {
        super(connection.resourceName, Session.class);
        this.connection = connection;
        this.loan = loan;
        watcher = connection::report;
    }

    @Override
    @Nullable
    Object answer(Method method, Object[] arguments) throws JMSException {
        if (method.getName().equals("close")) {
            close();
            return null;
        }
        if (isClosed()) throw closed();
        switch (method.getName()) {
            case "getTransacted" -> {
                return loan.sessionMode() == Session.SESSION_TRANSACTED;
            }
            case "getAcknowledgeMode" -> {
                return loan.sessionMode();
            }
            case "getMessageListener" -> {
                return null;
            }
            case "setMessageListener", "run" -> throw Refusal.MESSAGE_LISTENER.by(resourceName);
            case "commit", "rollback", "recover" -> checkLocal(method.getName());
            case "createTemporaryQueue", "createTemporaryTopic" -> {
                if (loan.inTransaction()) throw Refusal.TEMPORARY_DESTINATION.by(resourceName);
            }
            case "createConsumer", "createDurableConsumer", "createDurableSubscriber" -> {
                if (Arrays.asList(arguments).contains(true)) throw Refusal.NO_LOCAL.by(resourceName);
            }
            default -> {}
        }
        return loan.call(session -> guard(forward(session, method, arguments), method.getReturnType()));
    }

    /** Even after the transaction's end: Spring commits a transacted session then, and forgives only this error. */
    private void checkLocal(String call) throws JMSException {
        if (!loan.inTransaction()) return;
        throw new TransactionInProgressException("This session of resource '" + resourceName
                + "' belongs to a global transaction, which only the transaction manager can end. Do not call " + call
                + ".");
    }

    private @Nullable Object guard(@Nullable Object made, Class<?> promised) {
        if (made instanceof MessageConsumer consumer) {
            return adopt(new ConsumerHandle<>(this, promised.asSubclass(MessageConsumer.class), consumer));
        }
        if (made instanceof MessageProducer producer) {
            return adopt(new PartHandle<>(this, MessageProducer.class, producer, producer::close));
        }
        if (made instanceof QueueBrowser browser) {
            return adopt(new PartHandle<>(this, QueueBrowser.class, browser, browser::close));
        }
        if (promised == TemporaryQueue.class && made instanceof TemporaryQueue queue) deleteAtEnd(queue::delete);
        if (promised == TemporaryTopic.class && made instanceof TemporaryTopic topic) deleteAtEnd(topic::delete);
        return made;
    }

    private Object adopt(PartHandle<?> part) {
        loan.adopt(part);
        parts.add(part);
        return part.proxy;
    }

    private void deleteAtEnd(Loan.Part destination) {
        loan.adopt(() -> {
            try {
                destination.dispose();
            } catch (InvalidDestinationException expected) {
                // The application has deleted it.
            }
        });
    }

    void forget(PartHandle<?> part) {
        parts.remove(part);
    }

    boolean isClosed() {
        return closed.get();
    }

    void close() {
        if (!closed.compareAndSet(false, true)) return;
        if (loan.inTransaction()) parts.forEach(PartHandle::close);
        loan.unwatch(watcher);
        loan.sessionClosed();
        connection.forget(this);
    }
}
