package dev.maynard.queue.internal.jms;

import dev.maynard.queue.internal.jms.message.BytesBodyMessage;
import dev.maynard.queue.internal.jms.message.MapBodyMessage;
import dev.maynard.queue.internal.jms.message.PlainMessage;
import dev.maynard.queue.internal.jms.message.Refusal;
import dev.maynard.queue.internal.jms.message.TextBodyMessage;
import jakarta.jms.CompletionListener;
import jakarta.jms.Destination;
import jakarta.jms.JMSException;
import jakarta.jms.JMSProducer;
import jakarta.jms.Message;
import jakarta.jms.MessageFormatRuntimeException;
import java.io.Serializable;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A producer in the simplified API. */
final class ContextProducer implements JMSProducer {
    private final QueuesProducer producer;

    /** Holds the headers and properties that each message is given. */
    private final PlainMessage template = new PlainMessage();

    ContextProducer(QueuesProducer producer) {
        this.producer = producer;
    }

    private JMSProducer after(Errors.Action action) {
        Errors.run(action);
        return this;
    }

    private void fillIn(Message message) throws JMSException {
        for (String name : template.propertyNames()) message.setObjectProperty(name, template.getObjectProperty(name));
        if (getJMSCorrelationID() != null) message.setJMSCorrelationID(getJMSCorrelationID());
        if (getJMSType() != null) message.setJMSType(getJMSType());
        if (getJMSReplyTo() != null) message.setJMSReplyTo(getJMSReplyTo());
    }

    @Override
    public JMSProducer send(Destination destination, @Nullable Message message) {
        if (message == null) throw new MessageFormatRuntimeException("The message is null.");
        Errors.run(() -> fillIn(message));
        return after(() -> producer.send(destination, message));
    }

    @Override
    public JMSProducer send(Destination destination, @Nullable String body) {
        return send(destination, new TextBodyMessage(body));
    }

    @Override
    public JMSProducer send(Destination destination, @Nullable Map<String, Object> body) {
        MapBodyMessage message = new MapBodyMessage();
        if (body != null) body.forEach((name, value) -> Errors.run(() -> message.setObject(name, value)));
        return send(destination, message);
    }

    @Override
    public JMSProducer send(Destination destination, byte @Nullable [] body) {
        BytesBodyMessage message = new BytesBodyMessage();
        if (body != null) Errors.run(() -> message.writeBytes(body));
        return send(destination, message);
    }

    @Override
    public JMSProducer send(Destination destination, Serializable body) {
        throw Errors.unchecked(Refusal.OBJECT_MESSAGE.error());
    }

    @Override
    public JMSProducer setAsync(@Nullable CompletionListener listener) {
        if (listener != null) throw Errors.unchecked(Refusal.COMPLETION_LISTENER.error());
        return this;
    }

    @Override
    public @Nullable CompletionListener getAsync() {
        return null;
    }

    @Override
    public JMSProducer setDeliveryMode(int value) {
        return after(() -> producer.setDeliveryMode(value));
    }

    @Override
    public int getDeliveryMode() {
        return Errors.get(producer::getDeliveryMode);
    }

    @Override
    public JMSProducer setPriority(int value) {
        return after(() -> producer.setPriority(value));
    }

    @Override
    public int getPriority() {
        return Errors.get(producer::getPriority);
    }

    @Override
    public JMSProducer setTimeToLive(long value) {
        return after(() -> producer.setTimeToLive(value));
    }

    @Override
    public long getTimeToLive() {
        return Errors.get(producer::getTimeToLive);
    }

    @Override
    public JMSProducer setDeliveryDelay(long value) {
        return after(() -> producer.setDeliveryDelay(value));
    }

    @Override
    public long getDeliveryDelay() {
        return Errors.get(producer::getDeliveryDelay);
    }

    @Override
    public JMSProducer setDisableMessageID(boolean value) {
        return after(() -> producer.setDisableMessageID(value));
    }

    @Override
    public boolean getDisableMessageID() {
        return Errors.get(producer::getDisableMessageID);
    }

    @Override
    public JMSProducer setDisableMessageTimestamp(boolean value) {
        return after(() -> producer.setDisableMessageTimestamp(value));
    }

    @Override
    public boolean getDisableMessageTimestamp() {
        return Errors.get(producer::getDisableMessageTimestamp);
    }

    @Override
    public JMSProducer setProperty(String name, boolean value) {
        return after(() -> template.setObjectProperty(name, value));
    }

    @Override
    public JMSProducer setProperty(String name, byte value) {
        return after(() -> template.setObjectProperty(name, value));
    }

    @Override
    public JMSProducer setProperty(String name, short value) {
        return after(() -> template.setObjectProperty(name, value));
    }

    @Override
    public JMSProducer setProperty(String name, int value) {
        return after(() -> template.setObjectProperty(name, value));
    }

    @Override
    public JMSProducer setProperty(String name, long value) {
        return after(() -> template.setObjectProperty(name, value));
    }

    @Override
    public JMSProducer setProperty(String name, float value) {
        return after(() -> template.setObjectProperty(name, value));
    }

    @Override
    public JMSProducer setProperty(String name, double value) {
        return after(() -> template.setObjectProperty(name, value));
    }

    @Override
    public JMSProducer setProperty(String name, @Nullable String value) {
        return after(() -> template.setObjectProperty(name, value));
    }

    @Override
    public JMSProducer setProperty(String name, @Nullable Object value) {
        return after(() -> template.setObjectProperty(name, value));
    }

    @Override
    public boolean getBooleanProperty(String name) {
        return Errors.get(() -> template.getBooleanProperty(name));
    }

    @Override
    public byte getByteProperty(String name) {
        return Errors.get(() -> template.getByteProperty(name));
    }

    @Override
    public short getShortProperty(String name) {
        return Errors.get(() -> template.getShortProperty(name));
    }

    @Override
    public int getIntProperty(String name) {
        return Errors.get(() -> template.getIntProperty(name));
    }

    @Override
    public long getLongProperty(String name) {
        return Errors.get(() -> template.getLongProperty(name));
    }

    @Override
    public float getFloatProperty(String name) {
        return Errors.get(() -> template.getFloatProperty(name));
    }

    @Override
    public double getDoubleProperty(String name) {
        return Errors.get(() -> template.getDoubleProperty(name));
    }

    @Override
    public @Nullable String getStringProperty(String name) {
        return Errors.find(() -> template.getStringProperty(name));
    }

    @Override
    public @Nullable Object getObjectProperty(String name) {
        return template.getObjectProperty(name);
    }

    @Override
    public JMSProducer clearProperties() {
        return after(template::clearProperties);
    }

    @Override
    public boolean propertyExists(String name) {
        return template.propertyExists(name);
    }

    @Override
    public Set<String> getPropertyNames() {
        return template.propertyNames();
    }

    @Override
    public JMSProducer setJMSCorrelationID(@Nullable String value) {
        return after(() -> template.setJMSCorrelationID(value));
    }

    @Override
    public @Nullable String getJMSCorrelationID() {
        return template.getJMSCorrelationID();
    }

    @Override
    public JMSProducer setJMSCorrelationIDAsBytes(byte[] value) {
        return after(() -> template.setJMSCorrelationIDAsBytes(value));
    }

    @Override
    public byte[] getJMSCorrelationIDAsBytes() {
        return template.getJMSCorrelationIDAsBytes();
    }

    @Override
    public JMSProducer setJMSType(@Nullable String value) {
        return after(() -> template.setJMSType(value));
    }

    @Override
    public @Nullable String getJMSType() {
        return template.getJMSType();
    }

    @Override
    public JMSProducer setJMSReplyTo(@Nullable Destination value) {
        return after(() -> template.setJMSReplyTo(value));
    }

    @Override
    public @Nullable Destination getJMSReplyTo() {
        return template.getJMSReplyTo();
    }
}
