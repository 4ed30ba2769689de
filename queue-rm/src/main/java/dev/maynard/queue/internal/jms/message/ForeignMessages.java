package dev.maynard.queue.internal.jms.message;

import jakarta.jms.BytesMessage;
import jakarta.jms.JMSException;
import jakarta.jms.MapMessage;
import jakarta.jms.Message;
import jakarta.jms.ObjectMessage;
import jakarta.jms.StreamMessage;
import jakarta.jms.TextMessage;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;

/** Reads another provider's messages through the standard interfaces alone. */
final class ForeignMessages {
    private ForeignMessages() {}

    /** The message itself if it is one of ours, and otherwise a copy of what its sender may set. */
    static PlainMessage adopt(Message message) throws JMSException {
        if (message instanceof PlainMessage own) return own;
        PlainMessage copy = withBodyOf(message);
        copy.setJMSCorrelationID(message.getJMSCorrelationID());
        copy.setJMSReplyTo(message.getJMSReplyTo());
        copy.setJMSType(message.getJMSType());
        for (String name : names(message.getPropertyNames())) {
            Object value = message.getObjectProperty(name);
            // Artemis lists its own bookkeeping among the properties, in types that no property may have.
            if (!(value instanceof byte[])) copy.setObjectProperty(name, value);
        }
        return copy;
    }

    private static PlainMessage withBodyOf(Message message) throws JMSException {
        if (message instanceof TextMessage text) return new TextBodyMessage(text.getText());
        if (message instanceof BytesMessage bytes) {
            bytes.reset();
            byte[] body = new byte[Math.toIntExact(bytes.getBodyLength())];
            bytes.readBytes(body);
            bytes.reset();
            return new BytesBodyMessage(body);
        }
        if (message instanceof MapMessage map) {
            MapBodyMessage copy = new MapBodyMessage();
            for (String name : names(map.getMapNames())) copy.setObject(name, map.getObject(name));
            return copy;
        }
        if (message instanceof ObjectMessage) throw Refusal.OBJECT_MESSAGE.error();
        if (message instanceof StreamMessage) throw Refusal.STREAM_MESSAGE.error();
        return new PlainMessage();
    }

    private static List<String> names(Enumeration<?> names) {
        return Collections.list(names).stream().map(String::valueOf).toList();
    }
}
