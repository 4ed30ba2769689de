package dev.maynard.queue.internal.jms;

import jakarta.jms.JMSConsumer;
import jakarta.jms.Message;
import jakarta.jms.MessageListener;
import org.jspecify.annotations.Nullable;

/** A consumer in the simplified API. */
final class ContextConsumer implements JMSConsumer {
    private static final long NO_LIMIT = 0;
    private static final long NO_WAIT = -1;

    private final QueuesConsumer consumer;

    ContextConsumer(QueuesConsumer consumer) {
        this.consumer = consumer;
    }

    @Override
    public @Nullable Message receive() {
        return Errors.find(consumer::receive);
    }

    @Override
    public @Nullable Message receive(long timeoutMillis) {
        return Errors.find(() -> consumer.receive(timeoutMillis));
    }

    @Override
    public @Nullable Message receiveNoWait() {
        return Errors.find(consumer::receiveNoWait);
    }

    @Override
    public <T> @Nullable T receiveBody(Class<T> type, long timeoutMillis) {
        return Errors.find(() -> consumer.receiveBody(type, timeoutMillis));
    }

    @Override
    public <T> @Nullable T receiveBody(Class<T> type) {
        return receiveBody(type, NO_LIMIT);
    }

    @Override
    public <T> @Nullable T receiveBodyNoWait(Class<T> type) {
        return receiveBody(type, NO_WAIT);
    }

    @Override
    public @Nullable String getMessageSelector() {
        return Errors.find(consumer::getMessageSelector);
    }

    @Override
    public @Nullable MessageListener getMessageListener() {
        return Errors.find(consumer::getMessageListener);
    }

    @Override
    public void setMessageListener(@Nullable MessageListener listener) {
        Errors.run(() -> consumer.setMessageListener(listener));
    }

    @Override
    public void close() {
        consumer.close();
    }
}
