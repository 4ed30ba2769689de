package dev.maynard.queue.internal.jms.message;

import jakarta.jms.Destination;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageFormatException;
import jakarta.jms.MessageNotWriteableException;
import java.util.Collections;
import java.util.Enumeration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A message with headers and properties and no body, and the base of those that have one. */
public class PlainMessage implements Message {
    /** What {@link Message#acknowledge} does for a message that was received. */
    public interface Acknowledgement {
        void run() throws JMSException;
    }

    private final Map<String, @Nullable Object> properties = new LinkedHashMap<>();

    private @Nullable String id;
    private long timestamp;
    private @Nullable String correlationId;
    private @Nullable Destination replyTo;
    private @Nullable Destination destination;
    private int deliveryMode = DEFAULT_DELIVERY_MODE;
    private boolean redelivered;
    private @Nullable String type;
    private long expiration;
    private long deliveryTime;
    private int priority = DEFAULT_PRIORITY;

    private boolean readOnlyBody;
    private boolean readOnlyProperties;
    private Acknowledgement acknowledgement = () -> {};

    /** Makes the body and the properties read-only, as those of a received message are. */
    final void seal() {
        sealBody();
        readOnlyProperties = true;
    }

    final void sealBody() {
        readOnlyBody = true;
    }

    final boolean hasReadOnlyBody() {
        return readOnlyBody;
    }

    final void checkWritableBody() throws MessageNotWriteableException {
        if (readOnlyBody) throw new MessageNotWriteableException("The body is read-only. Call clearBody first.");
    }

    /** The properties themselves, past every check. */
    final Map<String, @Nullable Object> properties() {
        return properties;
    }

    public final void acknowledgeBy(Acknowledgement action) {
        acknowledgement = action;
    }

    /** A copy of the body as {@link #getBody} gives it, or null if there is none. */
    @Nullable
    Object body() {
        return null;
    }

    @Override
    public <T> @Nullable T getBody(Class<T> wanted) throws JMSException {
        Object body = body();
        if (body == null || wanted.isInstance(body)) return wanted.cast(body);
        String held = body instanceof Map ? "Map" : body.getClass().getSimpleName();
        throw new MessageFormatException("The body is a " + held + ", not a " + wanted.getSimpleName() + ".");
    }

    @Override
    @SuppressWarnings("rawtypes") // as in the interface
    public boolean isBodyAssignableTo(Class wanted) {
        Object body = body();
        return body == null || wanted.isInstance(body);
    }

    @Override
    public void clearBody() {
        readOnlyBody = false;
    }

    @Override
    public void acknowledge() throws JMSException {
        acknowledgement.run();
    }

    @Override
    public @Nullable String getJMSMessageID() {
        return id;
    }

    @Override
    public void setJMSMessageID(@Nullable String id) {
        this.id = id;
    }

    @Override
    public long getJMSTimestamp() {
        return timestamp;
    }

    @Override
    public void setJMSTimestamp(long timestamp) {
        this.timestamp = timestamp;
    }

    @Override
    public @Nullable String getJMSCorrelationID() {
        return correlationId;
    }

    @Override
    public void setJMSCorrelationID(@Nullable String correlationId) {
        this.correlationId = correlationId;
    }

    @Override
    public @Nullable Destination getJMSReplyTo() {
        return replyTo;
    }

    @Override
    public void setJMSReplyTo(@Nullable Destination replyTo) {
        this.replyTo = replyTo;
    }

    @Override
    public @Nullable Destination getJMSDestination() {
        return destination;
    }

    @Override
    public void setJMSDestination(@Nullable Destination destination) {
        this.destination = destination;
    }

    @Override
    public int getJMSDeliveryMode() {
        return deliveryMode;
    }

    @Override
    public void setJMSDeliveryMode(int deliveryMode) {
        this.deliveryMode = deliveryMode;
    }

    @Override
    public boolean getJMSRedelivered() {
        return redelivered;
    }

    @Override
    public void setJMSRedelivered(boolean redelivered) {
        this.redelivered = redelivered;
    }

    @Override
    public @Nullable String getJMSType() {
        return type;
    }

    @Override
    public void setJMSType(@Nullable String type) {
        this.type = type;
    }

    @Override
    public long getJMSExpiration() {
        return expiration;
    }

    @Override
    public void setJMSExpiration(long expiration) {
        this.expiration = expiration;
    }

    @Override
    public long getJMSDeliveryTime() {
        return deliveryTime;
    }

    @Override
    public void setJMSDeliveryTime(long deliveryTime) {
        this.deliveryTime = deliveryTime;
    }

    @Override
    public int getJMSPriority() {
        return priority;
    }

    @Override
    public void setJMSPriority(int priority) {
        this.priority = priority;
    }

    @Override
    public byte[] getJMSCorrelationIDAsBytes() {
        throw correlationByBytes();
    }

    @Override
    public void setJMSCorrelationIDAsBytes(byte[] bytes) {
        throw correlationByBytes();
    }

    /** The specification names this exception for a provider whose correlation ids are strings. */
    private static UnsupportedOperationException correlationByBytes() {
        return new UnsupportedOperationException(
                "Maynard's queues do not support JMSCorrelationIDAsBytes. Use a JMSCorrelationID that is a string.");
    }

    @Override
    public void clearProperties() {
        properties.clear();
        readOnlyProperties = false;
    }

    @Override
    public boolean propertyExists(String name) {
        return properties.containsKey(name);
    }

    @Override
    public Enumeration<String> getPropertyNames() {
        return Collections.enumeration(List.copyOf(properties.keySet()));
    }

    /** A view that follows later changes. */
    public final Set<String> propertyNames() {
        return Collections.unmodifiableSet(properties.keySet());
    }

    @Override
    public @Nullable Object getObjectProperty(String name) {
        return properties.get(name);
    }

    @Override
    public void setObjectProperty(String name, @Nullable Object value) throws JMSException {
        Conversions.checkName(name);
        if (readOnlyProperties) {
            throw new MessageNotWriteableException("The properties are read-only. Call clearProperties first.");
        }
        ValueType valueType = ValueType.of(name, value);
        if (valueType == ValueType.CHAR || valueType == ValueType.BYTES) {
            throw new MessageFormatException(
                    "Property '" + name + "' cannot be a " + valueType + ". Give a boolean, a number or a String.");
        }
        properties.put(name, value);
    }

    @Override
    public boolean getBooleanProperty(String name) throws JMSException {
        return Conversions.toBoolean(name, properties.get(name));
    }

    @Override
    public byte getByteProperty(String name) throws JMSException {
        return Conversions.toByte(name, properties.get(name));
    }

    @Override
    public short getShortProperty(String name) throws JMSException {
        return Conversions.toShort(name, properties.get(name));
    }

    @Override
    public int getIntProperty(String name) throws JMSException {
        return Conversions.toInt(name, properties.get(name));
    }

    @Override
    public long getLongProperty(String name) throws JMSException {
        return Conversions.toLong(name, properties.get(name));
    }

    @Override
    public float getFloatProperty(String name) throws JMSException {
        return Conversions.toFloat(name, properties.get(name));
    }

    @Override
    public double getDoubleProperty(String name) throws JMSException {
        return Conversions.toDouble(name, properties.get(name));
    }

    @Override
    public @Nullable String getStringProperty(String name) throws JMSException {
        return Conversions.toString(name, properties.get(name));
    }

    @Override
    public void setBooleanProperty(String name, boolean value) throws JMSException {
        setObjectProperty(name, value);
    }

    @Override
    public void setByteProperty(String name, byte value) throws JMSException {
        setObjectProperty(name, value);
    }

    @Override
    public void setShortProperty(String name, short value) throws JMSException {
        setObjectProperty(name, value);
    }

    @Override
    public void setIntProperty(String name, int value) throws JMSException {
        setObjectProperty(name, value);
    }

    @Override
    public void setLongProperty(String name, long value) throws JMSException {
        setObjectProperty(name, value);
    }

    @Override
    public void setFloatProperty(String name, float value) throws JMSException {
        setObjectProperty(name, value);
    }

    @Override
    public void setDoubleProperty(String name, double value) throws JMSException {
        setObjectProperty(name, value);
    }

    @Override
    public void setStringProperty(String name, @Nullable String value) throws JMSException {
        setObjectProperty(name, value);
    }

    /** Leaves out the body and the properties, which may be private. */
    @Override
    public String toString() {
        return getClass().getSimpleName() + " " + (id == null ? "not yet sent" : id + " for " + destination);
    }
}
