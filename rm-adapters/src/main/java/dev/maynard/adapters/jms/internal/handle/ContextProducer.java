package dev.maynard.adapters.jms.internal.handle;

import jakarta.jms.BytesMessage;
import jakarta.jms.DeliveryMode;
import jakarta.jms.Destination;
import jakarta.jms.InvalidDestinationException;
import jakarta.jms.JMSException;
import jakarta.jms.JMSProducer;
import jakarta.jms.MapMessage;
import jakarta.jms.Message;
import jakarta.jms.MessageFormatException;
import jakarta.jms.MessageProducer;
import jakarta.jms.Session;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A context's producer: the options, headers and properties that go with each message that it sends. */
final class ContextProducer extends Handle<JMSProducer> {
    private static final int HIGHEST_PRIORITY = 9;

    private final ContextHandle context;
    /** Holds the headers and properties, so that the provider's own rules check and convert them. */
    private final Message pattern;
    /** The pattern's own list has the provider's properties too. */
    private final Set<String> propertyNames = new LinkedHashSet<>();

    private boolean correlatesByBytes;
    private int deliveryMode = Message.DEFAULT_DELIVERY_MODE;
    private int priority = Message.DEFAULT_PRIORITY;
    private long timeToLiveMillis = Message.DEFAULT_TIME_TO_LIVE;
    private long delayMillis = Message.DEFAULT_DELIVERY_DELAY;
    private boolean withoutId;
    private boolean withoutTimestamp;

    ContextProducer(ContextHandle context) throws JMSException {
        super(context.resourceName, JMSProducer.class);
        this.context = context;
        pattern = context.session().createMessage();
    }

    @Override
    @Nullable
    Object answer(Method method, Object[] arguments) throws JMSException {
        if (method.getReturnType() == JMSProducer.class) {
            obey(method, arguments);
            return proxy;
        }
        return switch (method.getName()) {
            case "getDeliveryMode" -> deliveryMode;
            case "getPriority" -> priority;
            case "getTimeToLive" -> timeToLiveMillis;
            case "getDeliveryDelay" -> delayMillis;
            case "getDisableMessageID" -> withoutId;
            case "getDisableMessageTimestamp" -> withoutTimestamp;
            case "getAsync" -> null;
            case "getPropertyNames" -> Collections.unmodifiableSet(propertyNames);
            default -> forward(pattern, Message.class, method.getName(), method, arguments);
        };
    }

    private void obey(Method method, Object[] arguments) throws JMSException {
        String name = method.getName();
        switch (name) {
            case "send" -> send((Destination) arguments[0], messageOf(method.getParameterTypes()[1], arguments[1]));
            case "setDeliveryMode" ->
                deliveryMode =
                        within("delivery mode", arguments[0], DeliveryMode.NON_PERSISTENT, DeliveryMode.PERSISTENT);
            case "setPriority" -> priority = within("priority", arguments[0], 0, HIGHEST_PRIORITY);
            case "setTimeToLive" -> timeToLiveMillis = (long) arguments[0];
            case "setDeliveryDelay" -> delayMillis = (long) arguments[0];
            case "setDisableMessageID" -> withoutId = (boolean) arguments[0];
            case "setDisableMessageTimestamp" -> withoutTimestamp = (boolean) arguments[0];
            case "setAsync" -> {
                if (arguments[0] != null) throw Refusal.COMPLETION_LISTENER.by(resourceName);
            }
            case "setProperty" -> {
                pattern.setObjectProperty((String) arguments[0], arguments[1]);
                propertyNames.add((String) arguments[0]);
            }
            case "clearProperties" -> clearProperties();
            default -> {
                forward(pattern, Message.class, name, method, arguments);
                if (name.startsWith("setJMSCorrelationID")) correlatesByBytes = name.endsWith("AsBytes");
            }
        }
    }

    private static int within(String option, Object given, int least, int most) throws JMSException {
        int value = (int) given;
        if (value >= least && value <= most) return value;
        throw new JMSException("The " + option + " is " + value + ". It must be from " + least + " to " + most + ".");
    }

    /** Artemis keeps headers among the properties, and would clear those too. */
    private void clearProperties() throws JMSException {
        Message headers = context.session().createMessage();
        copyHeaders(pattern, headers);
        pattern.clearProperties();
        propertyNames.clear();
        copyHeaders(headers, pattern);
    }

    private void copyHeaders(Message from, Message to) throws JMSException {
        if (from.getJMSType() != null) to.setJMSType(from.getJMSType());
        if (from.getJMSReplyTo() != null) to.setJMSReplyTo(from.getJMSReplyTo());
        if (correlatesByBytes) {
            byte[] id = from.getJMSCorrelationIDAsBytes();
            if (id != null) to.setJMSCorrelationIDAsBytes(id);
        } else if (from.getJMSCorrelationID() != null) {
            to.setJMSCorrelationID(from.getJMSCorrelationID());
        }
    }

    private Message messageOf(Class<?> bodyType, @Nullable Object body) throws JMSException {
        Session session = context.session();
        if (bodyType == String.class) return session.createTextMessage((String) body);
        if (bodyType == Serializable.class) return session.createObjectMessage((Serializable) body);
        if (bodyType == byte[].class) {
            BytesMessage message = session.createBytesMessage();
            if (body != null) message.writeBytes((byte[]) body);
            return message;
        }
        if (bodyType == Map.class) {
            MapMessage message = session.createMapMessage();
            Map<?, ?> entries = body == null ? Map.of() : (Map<?, ?>) body;
            for (Map.Entry<?, ?> entry : entries.entrySet())
                message.setObject((String) entry.getKey(), entry.getValue());
            return message;
        }
        if (body == null) throw new MessageFormatException("The message is null.");
        return (Message) body;
    }

    private void send(@Nullable Destination destination, Message message) throws JMSException {
        if (destination == null) throw new InvalidDestinationException("The destination is null.");
        copyHeaders(pattern, message);
        for (String name : propertyNames) message.setObjectProperty(name, pattern.getObjectProperty(name));
        MessageProducer sender = context.sender();
        sender.setDeliveryDelay(delayMillis);
        sender.setDisableMessageID(withoutId);
        sender.setDisableMessageTimestamp(withoutTimestamp);
        sender.send(destination, message, deliveryMode, priority, timeToLiveMillis);
        context.sent();
    }
}
