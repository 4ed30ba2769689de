package dev.maynard.queue.internal.jms;

import dev.maynard.queue.internal.engine.Cancellation;
import dev.maynard.queue.internal.engine.Selection;
import dev.maynard.queue.internal.engine.UnitOfWork;
import dev.maynard.queue.item.Delivery;
import dev.maynard.queue.item.QueueException;
import jakarta.jms.Destination;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageFormatException;
import jakarta.jms.MessageListener;
import jakarta.jms.Queue;
import jakarta.jms.QueueReceiver;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Receives from one queue or set. It takes nothing ahead, so an idle consumer keeps nothing from the others. */
final class QueuesConsumer implements QueueReceiver {
    static final long FOR_EVER = Long.MAX_VALUE;

    /** The engine adds a wait to its clock, so a long one is made of several. */
    private static final long LONGEST_TAKE_NANOS = TimeUnit.HOURS.toNanos(1);

    /** One try at a take, and at making something of the message. Null if there was none. */
    private interface Attempt<T> {
        @Nullable
        T run(Duration wait, Cancellation cancellation) throws JMSException;
    }

    final String name;
    final Selection selection;

    private final QueuesSession session;
    private final Queue queue;
    private final @Nullable String selector;
    private volatile @Nullable MessageListener listener;
    private volatile boolean closed;

    QueuesConsumer(QueuesSession session, Destination destination, @Nullable String selector) throws JMSException {
        this.session = session;
        name = session.provider.nameOf(destination);
        session.provider.temporaryQueues.checkReader(name, session.connection);
        queue = (Queue) destination;
        selection = CorrelationSelector.parse(selector);
        this.selector = selection.key() == null ? null : selector;
    }

    /** A timeout of zero never ends. A negative one does not wait, as with Spring's {@code NO_WAIT}. */
    static long waitNanos(long timeoutMillis) {
        return timeoutMillis == 0 ? FOR_EVER : TimeUnit.MILLISECONDS.toNanos(Math.max(0, timeoutMillis));
    }

    @Override
    public @Nullable Message receive() throws JMSException {
        return receive(0);
    }

    @Override
    public @Nullable Message receiveNoWait() throws JMSException {
        return receive(-1);
    }

    @Override
    public @Nullable Message receive(long timeoutMillis) throws JMSException {
        return within(waitNanos(timeoutMillis), this::takeMessage);
    }

    private @Nullable Message takeMessage(Duration wait, Cancellation cancellation) throws JMSException {
        return take(wait, cancellation).map(session::messageOf).orElse(null);
    }

    /** Where receiving would acknowledge, a message whose body cannot be given as this type is put back. */
    <T> @Nullable T receiveBody(Class<T> type, long timeoutMillis) throws JMSException {
        return within(waitNanos(timeoutMillis), (wait, cancellation) -> takeBody(type, wait, cancellation));
    }

    private <T> @Nullable T takeBody(Class<T> type, Duration wait, Cancellation cancellation) throws JMSException {
        if (!session.acknowledgesItself() || session.provider.inTransaction()) {
            Message message = takeMessage(wait, cancellation);
            return message == null ? null : bodyOf(message, type);
        }
        LocalWork alone = new LocalWork(session.provider.engine);
        Delivery delivery = alone.take(name, selection, wait, cancellation).orElse(null);
        if (delivery == null) return null;
        try {
            T body = bodyOf(session.messageOf(delivery), type);
            alone.commit();
            return body;
        } catch (MessageFormatException e) {
            delivery.fail(String.valueOf(e.getMessage()));
            throw e;
        } finally {
            alone.rollback();
        }
    }

    private static <T> T bodyOf(Message message, Class<T> type) throws JMSException {
        T body = message.getBody(type);
        if (body == null) throw new MessageFormatException("The message has no body. Use receive.");
        return body;
    }

    private Optional<Delivery> take(Duration wait, Cancellation cancellation) throws JMSException {
        UnitOfWork joined = session.provider.joinTransaction();
        if (joined != null) {
            Optional<Delivery> taken = joined.take(name, selection, wait, cancellation);
            taken.ifPresent(session.provider::receivedInTransaction);
            return taken;
        }
        return session.acknowledgesItself()
                ? session.provider.engine.takeAlone(name, selection, wait, cancellation)
                : session.local.take(name, selection, wait, cancellation);
    }

    /** Goes on trying through stops and starts of the connection, until the time is up or this is closed. */
    private <T> @Nullable T within(long waitNanos, Attempt<T> attempt) throws JMSException {
        checkOpen();
        if (session.listeners.ownSession()) {
            throw Errors.illegal("This session delivers to a message listener. Receive on another session.");
        }
        long began = System.nanoTime();
        long left = waitNanos;
        do {
            try (DeliveryGate.Pass pass = session.connection.gate.enter(this, () -> !closed, left)) {
                if (pass == null) return null;
                left = Math.max(0, waitNanos - (System.nanoTime() - began));
                T result = attempt.run(Duration.ofNanos(Math.min(left, LONGEST_TAKE_NANOS)), pass.cancellation);
                if (result != null) return result;
            } catch (QueueException e) {
                throw Errors.of(e);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw Errors.of(
                        new QueueException(QueueException.Reason.INTERRUPTED, "The receive was interrupted.", e));
            }
            left = waitNanos - (System.nanoTime() - began);
        } while (left > 0);
        return null;
    }

    /** Null once this is closed. */
    @Nullable
    MessageListener listener() {
        return closed ? null : listener;
    }

    @Override
    public @Nullable MessageListener getMessageListener() throws JMSException {
        checkOpen();
        return listener;
    }

    @Override
    public void setMessageListener(@Nullable MessageListener listener) throws JMSException {
        checkOpen();
        this.listener = listener;
        session.listeners.changed(this);
    }

    @Override
    public Queue getQueue() throws JMSException {
        checkOpen();
        return queue;
    }

    @Override
    public @Nullable String getMessageSelector() throws JMSException {
        checkOpen();
        return selector;
    }

    @Override
    public void close() {
        closed = true;
        session.listeners.changed(this);
        session.connection.gate.recall(this::equals);
        session.forget(this);
    }

    private void checkOpen() throws JMSException {
        if (closed) throw Errors.closed("consumer");
    }
}
