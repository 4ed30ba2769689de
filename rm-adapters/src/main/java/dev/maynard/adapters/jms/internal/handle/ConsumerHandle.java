package dev.maynard.adapters.jms.internal.handle;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.maynard.adapters.jms.internal.broker.Loan;
import jakarta.jms.BytesMessage;
import jakarta.jms.IllegalStateException;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.StreamMessage;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * A consumer that waits in short turns. Closing a provider's consumer under a blocked receive would also end the wait,
 * but could hand over a message whose acknowledgement never reaches the branch.
 */
final class ConsumerHandle<T extends MessageConsumer> extends PartHandle<T> {
    private final MessageConsumer consumer;

    ConsumerHandle(SessionHandle session, Class<T> type, MessageConsumer consumer) {
        super(session, type, consumer, consumer::close);
        this.consumer = consumer;
    }

    @Override
    @Nullable
    Object answerWhileOpen(Method method, Object[] arguments) throws JMSException {
        return switch (method.getName()) {
            case "receive" -> receive(arguments.length == 0 ? 0 : (long) arguments[0]);
            case "receiveNoWait" -> take(0);
            case "setMessageListener" -> {
                if (arguments[0] != null) throw Refusal.MESSAGE_LISTENER.by(resourceName);
                yield null;
            }
            default -> super.answerWhileOpen(method, arguments);
        };
    }

    /** As in JMS, a timeout of zero never expires. */
    private @Nullable Object receive(long timeoutMillis) throws JMSException {
        if (timeoutMillis < 0) return take(0);
        long limit = timeoutMillis == 0 ? Long.MAX_VALUE : timeoutMillis;
        long began = System.nanoTime();
        for (long left = limit;
                left > 0 && !isClosed();
                left = limit - NANOSECONDS.toMillis(System.nanoTime() - began)) {
            long turn = Math.min(left, Loan.LONGEST_RECEIVE.toMillis());
            Object message = take(turn);
            if (message != null) return message;
            session.connection.awaitStart(turn);
        }
        return null;
    }

    private @Nullable Object take(long waitMillis) throws JMSException {
        try {
            return session.loan.move(unused -> {
                if (isClosed() || !session.connection.isStarted()) return null;
                return whole(waitMillis == 0 ? consumer.receiveNoWait() : consumer.receive(waitMillis));
            });
        } catch (IllegalStateException e) {
            if (isClosed()) return null; // what JMS promises a receive that another thread's close has ended
            throw e;
        }
    }

    /** Artemis streams a large body on first use, and cannot once the consumer has closed, as Spring's soon does. */
    private static @Nullable Message whole(@Nullable Message message) throws JMSException {
        if (message instanceof BytesMessage bytes) bytes.reset();
        else if (message instanceof StreamMessage stream) stream.reset();
        return message;
    }
}
