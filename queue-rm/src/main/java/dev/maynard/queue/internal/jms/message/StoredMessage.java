package dev.maynard.queue.internal.jms.message;

import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueuedItem;
import jakarta.jms.DeliveryMode;
import jakarta.jms.Destination;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageFormatException;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A message as an item. The body is the item's body, the correlation id is its key, and each property is a header, in
 * text. What else a message has goes in headers whose names start with {@code JMS.}:
 *
 * <pre>
 * JMS.form         the format's version, and the body's kind: 1:text, 1:null-text, 1:bytes, 1:map or 1:none
 * JMS.id           JMSMessageID
 * JMS.times        JMSTimestamp, JMSDeliveryTime and JMSExpiration, with spaces between
 * JMS.type         JMSType, if there is one
 * JMS.replyTo      the name of JMSReplyTo, if there is one
 * JMS.mode         JMSDeliveryMode, if it is not PERSISTENT
 * JMS.letter.NAME  the letter of property NAME's {@link ValueType}, if it is not a string
 * </pre>
 *
 * An item with no such headers is read as text if its body is UTF-8, and otherwise as bytes.
 */
public final class StoredMessage {
    private static final String RESERVED = "JMS.";
    private static final String FORM = "JMS.form";
    private static final String ID = "JMS.id";
    private static final String TIMES = "JMS.times";
    private static final String TYPE = "JMS.type";
    private static final String REPLY_TO = "JMS.replyTo";
    private static final String MODE = "JMS.mode";
    private static final String LETTER = "JMS.letter.";

    private static final String TEXT = "1:text";
    private static final String NULL_TEXT = "1:null-text";
    private static final String BYTES = "1:bytes";
    private static final String MAP = "1:map";
    private static final String NONE = "1:none";

    private static final String DELIVERY_COUNT = "JMSXDeliveryCount";
    private static final String PROVIDER = "JMS_Maynard";

    /**
     * What a send adds to a message.
     *
     * @param timeToLive in milliseconds, or 0 for no limit
     */
    public record Stamp(String id, long now, int deliveryMode, int priority, long delay, long timeToLive) {
        long deliveryTime() {
            return now + delay;
        }

        long expiration() {
            return timeToLive == 0 ? 0 : now + timeToLive;
        }

        /** Shows the sender what was sent. */
        public void applyTo(Message message, Destination destination) throws JMSException {
            message.setJMSDestination(destination);
            message.setJMSMessageID(id);
            message.setJMSTimestamp(now);
            message.setJMSDeliveryMode(deliveryMode);
            message.setJMSPriority(priority);
            message.setJMSDeliveryTime(deliveryTime());
            message.setJMSExpiration(expiration());
        }
    }

    private StoredMessage() {}

    /** The item for any provider's message. */
    public static Item write(Message given, Stamp stamp) throws JMSException {
        PlainMessage message = ForeignMessages.adopt(given);
        Map<String, String> headers = new LinkedHashMap<>();
        byte[] body = writeBody(message, headers);
        headers.put(ID, stamp.id());
        headers.put(TIMES, stamp.now() + " " + stamp.deliveryTime() + " " + stamp.expiration());
        String type = message.getJMSType();
        if (type != null) headers.put(TYPE, type);
        if (message.getJMSReplyTo() != null) headers.put(REPLY_TO, QueueName.of(message.getJMSReplyTo()));
        if (stamp.deliveryMode() != DeliveryMode.PERSISTENT) headers.put(MODE, String.valueOf(stamp.deliveryMode()));
        writeProperties(message, headers);
        try {
            Item item = Item.of(body).withHeaders(headers).withPriority(stamp.priority());
            String key = message.getJMSCorrelationID();
            if (key != null) item = item.withKey(key);
            if (stamp.delay() != 0) item = item.withDelay(Duration.ofMillis(stamp.delay()));
            return stamp.timeToLive() == 0 ? item : item.withTimeToLive(Duration.ofMillis(stamp.timeToLive()));
        } catch (IllegalArgumentException e) {
            throw new MessageFormatException(e.getMessage());
        }
    }

    private static byte[] writeBody(PlainMessage message, Map<String, String> headers) throws JMSException {
        if (message instanceof BytesBodyMessage bytes) {
            headers.put(FORM, BYTES);
            return bytes.bytes();
        }
        if (message instanceof MapBodyMessage map) {
            headers.put(FORM, MAP);
            return MapBody.encode(map);
        }
        if (message.body() instanceof String text) {
            headers.put(FORM, TEXT);
            return Utf8.encode("The body", text);
        }
        headers.put(FORM, message instanceof TextBodyMessage ? NULL_TEXT : NONE);
        return new byte[0];
    }

    private static void writeProperties(PlainMessage message, Map<String, String> headers) throws JMSException {
        for (Map.Entry<String, @Nullable Object> property : message.properties().entrySet()) {
            String name = property.getKey();
            Object value = property.getValue();
            if (name.equals(DELIVERY_COUNT) || name.startsWith(PROVIDER)) continue;
            if (name.equals("JMSXGroupID") && value != null) throw Refusal.MESSAGE_GROUPS.error();
            if (name.startsWith(RESERVED)) {
                throw new MessageFormatException(
                        "Property '" + name + "' needs another name: those that start with JMS. are reserved.");
            }
            ValueType type = ValueType.of(name, value);
            headers.put(name, Objects.toString(value, ""));
            if (type != ValueType.STRING) headers.put(LETTER + name, String.valueOf(type.letter));
        }
    }

    /**
     * The message for any item. One whose {@code JMS.} headers make no sense is given as bytes with all its headers, so
     * that it can still be consumed, and nothing is lost.
     *
     * @param deliveryCount counting this delivery
     */
    public static PlainMessage read(QueuedItem item, int deliveryCount) {
        PlainMessage message;
        try {
            message = item.headers().containsKey(FORM) ? readMessage(item) : readPlain(item, textOrBytes(item.body()));
        } catch (IOException | IllegalArgumentException e) {
            message = readPlain(item, new BytesBodyMessage(item.body()));
        }
        message.setJMSDestination(new QueueName(item.queue()));
        message.setJMSCorrelationID(item.key().orElse(null));
        message.setJMSPriority(item.priority());
        message.setJMSRedelivered(deliveryCount > 1);
        Map<String, @Nullable Object> properties = message.properties();
        properties.put(DELIVERY_COUNT, deliveryCount);
        item.failure().ifPresent(failure -> {
            properties.put(PROVIDER + "FailedQueue", failure.queue());
            properties.put(PROVIDER + "FailedReason", failure.reason());
            properties.put(PROVIDER + "FailedDeliveries", failure.deliveries());
        });
        message.seal();
        return message;
    }

    private static PlainMessage readPlain(QueuedItem item, PlainMessage message) {
        message.setJMSMessageID("ID:item-" + item.id());
        message.setJMSTimestamp(item.putAt().toEpochMilli());
        message.setJMSDeliveryTime(item.availableAt().toEpochMilli());
        message.setJMSExpiration(item.expiresAt().map(Instant::toEpochMilli).orElse(0L));
        message.properties().putAll(item.headers());
        return message;
    }

    private static PlainMessage textOrBytes(byte[] body) {
        try {
            return new TextBodyMessage(Utf8.decode(body));
        } catch (CharacterCodingException e) {
            return new BytesBodyMessage(body);
        }
    }

    private static PlainMessage readMessage(QueuedItem item) throws IOException {
        Map<String, String> headers = item.headers();
        PlainMessage message = switch (headers.getOrDefault(FORM, "")) {
            case TEXT -> new TextBodyMessage(Utf8.decode(item.body()));
            case NULL_TEXT -> new TextBodyMessage(null);
            case BYTES -> new BytesBodyMessage(item.body());
            case MAP -> MapBody.decode(item.body());
            case NONE -> new PlainMessage();
            default -> throw new IOException("The form is of a later version.");
        };
        String[] times = headers.getOrDefault(TIMES, "").split(" ", -1);
        if (times.length != 3) throw new IOException("There must be three times.");
        message.setJMSTimestamp(Long.parseLong(times[0]));
        message.setJMSDeliveryTime(Long.parseLong(times[1]));
        // An item stops expiring once it is in an error queue.
        message.setJMSExpiration(item.expiresAt().isPresent() ? Long.parseLong(times[2]) : 0);
        message.setJMSMessageID(headers.get(ID));
        message.setJMSType(headers.get(TYPE));
        String replyTo = headers.get(REPLY_TO);
        if (replyTo != null) message.setJMSReplyTo(new QueueName(replyTo));
        String mode = headers.get(MODE);
        if (mode != null) message.setJMSDeliveryMode(Integer.parseInt(mode));
        headers.forEach((name, text) -> {
            if (name.startsWith(RESERVED)) return;
            String letter = headers.getOrDefault(LETTER + name, "");
            ValueType type = letter.isEmpty() ? ValueType.STRING : ValueType.lettered(letter.charAt(0));
            message.properties().put(name, type == ValueType.NULL ? null : type.parse(text));
        });
        return message;
    }
}
