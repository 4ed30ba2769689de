package dev.maynard.adapters.jms.internal.handle;

import jakarta.jms.JMSConsumer;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.MessageFormatException;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** A context's consumer. */
final class ContextConsumer extends Handle<JMSConsumer> {
    private final ContextHandle context;
    private final MessageConsumer consumer;

    ContextConsumer(ContextHandle context, MessageConsumer consumer) {
        super(context.resourceName, JMSConsumer.class);
        this.context = context;
        this.consumer = consumer;
    }

    @Override
    @Nullable
    Object answer(Method method, Object[] arguments) throws JMSException {
        return switch (method.getName()) {
            case "receiveBody" ->
                bodyOf(consumer.receive(arguments.length == 1 ? 0 : (long) arguments[1]), (Class<?>) arguments[0]);
            case "receiveBodyNoWait" -> bodyOf(consumer.receiveNoWait(), (Class<?>) arguments[0]);
            default -> {
                Object result = forward(consumer, MessageConsumer.class, method.getName(), method, arguments);
                if (result instanceof Message message) context.received(message);
                yield result;
            }
        };
    }

    private @Nullable Object bodyOf(@Nullable Message message, Class<?> type) throws JMSException {
        if (message == null) return null;
        Object body;
        try {
            body = message.getBody(type);
            if (body == null) throw new MessageFormatException("The message has no body. Use receive.");
        } catch (JMSException | RuntimeException e) {
            context.unreadable(message);
            throw e;
        }
        context.received(message);
        return body;
    }
}
