package dev.maynard.queue.internal.jms.message;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueuedItem;
import jakarta.jms.BytesMessage;
import jakarta.jms.DeliveryMode;
import jakarta.jms.JMSException;
import jakarta.jms.MapMessage;
import jakarta.jms.Message;
import jakarta.jms.MessageEOFException;
import jakarta.jms.MessageFormatException;
import jakarta.jms.MessageNotReadableException;
import jakarta.jms.MessageNotWriteableException;
import java.io.InputStream;
import java.lang.reflect.Proxy;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoredMessageTest {
    private static final StoredMessage.Stamp STAMP =
            new StoredMessage.Stamp("ID:1", 1000, DeliveryMode.NON_PERSISTENT, 7, 20, 300);
    private static final Map<String, Object> VALUES = new TreeMap<>(Map.of(
            "boolean", true, "byte", (byte) -1, "short", (short) 2, "int", 3, "long", 4L, "float", 0.5f, "double",
            -0.25, "string", "\u00e9"));

    private static MapBodyMessage everything() throws JMSException {
        MapBodyMessage message = new MapBodyMessage();
        for (Map.Entry<String, Object> value : VALUES.entrySet()) {
            message.setObject(value.getKey(), value.getValue());
            message.setObjectProperty(value.getKey(), value.getValue());
        }
        message.setChar("char", 'c');
        message.setBytes("bytes", new byte[] {1, 2});
        message.setObject("null", null);
        message.setObjectProperty("null", null);
        message.setJMSType("order");
        message.setJMSReplyTo(new QueueName("replies"));
        return message;
    }

    private static List<Message> oneOfEachKind() throws JMSException {
        BytesBodyMessage bytes = new BytesBodyMessage();
        bytes.writeInt(258);
        return List.of(
                new PlainMessage(),
                new TextBodyMessage(null),
                new TextBodyMessage(""),
                new TextBodyMessage("caf\u00e9"),
                bytes,
                everything());
    }

    @Test
    void messagesAreStoredAsTheGoldenFileHasThem() throws Exception {
        StringBuilder written = new StringBuilder();
        for (Message message : oneOfEachKind()) {
            Item item = StoredMessage.write(message, STAMP);
            new TreeMap<>(item.headers()).forEach((name, value) -> written.append(name + "=" + value + "\n"));
            written.append("body=" + HexFormat.of().formatHex(item.body()) + "\n");
        }

        try (InputStream golden = getClass().getResourceAsStream("/golden/jms-message-v1.txt")) {
            assertThat(written.toString()).isEqualToNormalizingNewlines(new String(golden.readAllBytes(), UTF_8));
        }
    }

    @Test
    void eachKindComesBackAsItWent() throws JMSException {
        for (Message sent : oneOfEachKind()) {
            PlainMessage received = read(StoredMessage.write(sent, STAMP));

            assertThat(received).hasSameClassAs(sent);
            assertThat(received.body()).usingRecursiveComparison().isEqualTo(((PlainMessage) sent).body());
            assertThat(received.properties().remove("JMSXDeliveryCount")).isEqualTo(1);
            assertThat(received.properties()).isEqualTo(((PlainMessage) sent).properties());
            assertThat(received.getJMSDeliveryMode()).isEqualTo(DeliveryMode.NON_PERSISTENT);
        }
    }

    @Test
    void anotherProvidersMessageIsReadThroughItsInterface() throws JMSException {
        MapBodyMessage own = everything();
        Message foreign = (Message) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {MapMessage.class},
                (proxy, method, arguments) -> method.invoke(own, arguments));

        assertThat(StoredMessage.write(foreign, STAMP))
                .usingRecursiveComparison()
                .isEqualTo(StoredMessage.write(own, STAMP));
    }

    @ParameterizedTest
    @CsvSource({
        "JMS.form, 2:text",
        "JMS.form, 1:map",
        "JMS.times, 1 2",
        "JMS.mode, x",
        "JMS.letter.n, ?",
        "JMS.letter.n, I"
    })
    void anItemWhoseHeadersMakeNoSenseIsGivenAsBytesWithThemAll(String header, String value) throws JMSException {
        Item item = StoredMessage.write(new TextBodyMessage("body"), STAMP)
                .withHeader("n", "one")
                .withHeader(header, value);

        Message message = read(item);

        assertThat(message.getBody(byte[].class)).isEqualTo("body".getBytes(UTF_8));
        assertThat(message.getStringProperty(header)).isEqualTo(value);
    }

    @Test
    void aReceivedMessageIsReadOnlyAndConvertsOnlyAsTheSpecificationAllows() throws JMSException {
        MapMessage message = (MapMessage) read(StoredMessage.write(everything(), STAMP));

        assertThat(message.getLong("byte")).isEqualTo(-1);
        assertThat(message.getDoubleProperty("float")).isEqualTo(0.5);
        assertThat(message.getStringProperty("int")).isEqualTo("3");
        assertThat(message.getBooleanProperty("absent")).isFalse();
        assertThatThrownBy(() -> message.getInt("long")).isInstanceOf(MessageFormatException.class);
        assertThatThrownBy(() -> message.getIntProperty("absent")).isInstanceOf(NumberFormatException.class);
        assertThatThrownBy(() -> message.setInt("int", 1)).isInstanceOf(MessageNotWriteableException.class);
        assertThatThrownBy(() -> message.setIntProperty("int", 1)).isInstanceOf(MessageNotWriteableException.class);
        message.clearProperties();
        assertThatThrownBy(() -> message.setObjectProperty("list", List.of()))
                .isInstanceOf(MessageFormatException.class);
        message.setStringProperty("JMS.form", "1:text");
        assertThatThrownBy(() -> StoredMessage.write(message, STAMP)).hasMessageContaining("reserved");
    }

    @Test
    void bytesAreWrittenThenReadAndAFailedReadLosesNone() throws JMSException {
        BytesMessage message = new BytesBodyMessage();
        message.writeUTF("a");
        message.writeShort((short) 7);

        assertThatThrownBy(message::readUTF).isInstanceOf(MessageNotReadableException.class);
        message.reset();
        assertThat(message.readUTF()).isEqualTo("a");
        assertThatThrownBy(message::readLong).isInstanceOf(MessageEOFException.class);
        assertThat(message.readShort()).isEqualTo((short) 7);
        assertThat(message.readBytes(new byte[1])).isEqualTo(-1);
    }

    private static PlainMessage read(Item item) {
        return StoredMessage.read(
                new Queued(
                        1,
                        "work",
                        item,
                        Instant.EPOCH,
                        Instant.EPOCH,
                        Optional.empty(),
                        1,
                        QueuedItem.State.TAKEN,
                        Optional.empty()),
                1);
    }

    private record Queued(
            long id,
            String queue,
            Item item,
            Instant putAt,
            Instant availableAt,
            Optional<Instant> expiresAt,
            int deliveryCount,
            State state,
            Optional<Failure> failure)
            implements QueuedItem {
        @Override
        public byte[] body() {
            return item.body();
        }

        @Override
        public Map<String, String> headers() {
            return item.headers();
        }

        @Override
        public Optional<String> key() {
            return item.key();
        }

        @Override
        public int priority() {
            return item.priority();
        }
    }
}
