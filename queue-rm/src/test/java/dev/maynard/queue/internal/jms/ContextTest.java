package dev.maynard.queue.internal.jms;

import static dev.maynard.queue.internal.jms.Rig.WORK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.queue.RecoverableQueue;
import dev.maynard.queue.item.Delivery;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.operations.QueueSet;
import jakarta.jms.BytesMessage;
import jakarta.jms.IllegalStateRuntimeException;
import jakarta.jms.JMSConsumer;
import jakarta.jms.JMSContext;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageFormatRuntimeException;
import jakarta.jms.Session;
import jakarta.jms.TemporaryQueue;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The simplified API, and messages on their way through a queue. */
class ContextTest {
    private Rig rig;
    private JMSContext context;

    @BeforeEach
    void start(@TempDir Path directory) {
        rig = new Rig(directory);
        context = rig.factory.createContext();
    }

    @AfterEach
    void stop() throws JMSException {
        context.close();
        rig.close();
    }

    @Test
    void headersAndPropertiesSurviveARestart() throws JMSException {
        Message sent = context.createTextMessage("caf\u00e9 \ud83d\ude00");
        context.createProducer()
                .setPriority(7)
                .setTimeToLive(3_600_000)
                .setJMSType("order")
                .setJMSCorrelationID("c-1")
                .setJMSReplyTo(context.createQueue("replies"))
                .setProperty("count", (short) 3)
                .setProperty("digits", "3")
                .send(WORK, sent);
        rig.restart();

        Message received =
                rig.session(Session.AUTO_ACKNOWLEDGE).createConsumer(WORK).receiveNoWait();

        assertThat(headersOf(received))
                .isEqualTo(headersOf(sent))
                .contains(7, "order", "c-1", sent.getJMSTimestamp() + 3_600_000);
        assertThat(received.getObjectProperty("count")).isEqualTo((short) 3);
        assertThat(received.getObjectProperty("digits")).isEqualTo("3");
        assertThat(received.getBody(String.class)).isEqualTo("caf\u00e9 \ud83d\ude00");
    }

    private static List<Object> headersOf(Message message) throws JMSException {
        return List.of(
                message.getJMSMessageID(),
                message.getJMSTimestamp(),
                message.getJMSDeliveryTime(),
                message.getJMSExpiration(),
                message.getJMSPriority(),
                message.getJMSDeliveryMode(),
                message.getJMSType(),
                message.getJMSCorrelationID(),
                message.getJMSReplyTo(),
                message.getJMSDestination());
    }

    @Test
    void aBodyOfTheWrongTypeIsPutBack() {
        context.createProducer().send(WORK, new byte[] {1, 2}).send(WORK, Map.<String, Object>of("n", 5L));
        JMSConsumer consumer = context.createConsumer(WORK);

        assertThatThrownBy(() -> consumer.receiveBody(String.class)).isInstanceOf(MessageFormatRuntimeException.class);

        assertThat(consumer.receiveBodyNoWait(byte[].class)).containsExactly(1, 2);
        assertThat((Object) consumer.receiveBodyNoWait(Map.class)).isEqualTo(Map.of("n", 5L));
        assertThat(rig.report("work").depth()).isZero();
    }

    @Test
    void contextsThatShareAConnectionHaveTheirOwnWorkAndTheLastClosesIt() {
        JMSContext transacted = context.createContext(JMSContext.SESSION_TRANSACTED);
        JMSContext acknowledging = context.createContext(JMSContext.CLIENT_ACKNOWLEDGE);
        TemporaryQueue replies = context.createTemporaryQueue();
        context.close();

        transacted.createProducer().send(replies, "a");
        transacted.commit();
        transacted.createProducer().send(replies, "b");
        transacted.close();
        assertThat(acknowledging.createConsumer(replies).receiveBodyNoWait(String.class))
                .isEqualTo("a");
        acknowledging.acknowledge();
        assertThat(rig.stored(replies.toString())).isEmpty();
        acknowledging.close();

        assertThat(rig.queues.operations().find(replies.toString())).isEmpty();
        assertThatThrownBy(context::start).isInstanceOf(IllegalStateRuntimeException.class);
    }

    @Test
    void aMessageIsAnItemAndAnItemIsAMessage() throws JMSException {
        RecoverableQueue queue = rig.queues.queue("work");
        context.createProducer()
                .setProperty("attempt", 2)
                .setJMSCorrelationID("k")
                .send(WORK, "from JMS");
        Delivery item = queue.takeByKey("k", Duration.ZERO).orElseThrow();
        queue.put(Item.of("from an item").withHeader("attempt", "3").withKey("k"));
        queue.put(Item.of(new byte[] {-1}));
        JMSConsumer consumer = context.createConsumer(WORK);
        Message message = consumer.receiveNoWait();

        assertThat(item.text()).isEqualTo("from JMS");
        assertThat(item.headers()).containsEntry("attempt", "2");
        assertThat(message.getBody(String.class)).isEqualTo("from an item");
        assertThat(message.getIntProperty("attempt")).isEqualTo(3);
        assertThat(message.getJMSCorrelationID()).isEqualTo("k");
        assertThat(consumer.receiveNoWait()).isInstanceOf(BytesMessage.class);
    }

    @Test
    void aSetIsADestination() {
        rig.queues.operations().defineSet("all", QueueSet.of(Map.of("low", 1, "high", 9)));
        rig.send(context.createQueue("all"), "copy");
        JMSConsumer consumer = context.createConsumer(context.createQueue("all"));

        assertThat(List.of(consumer.receiveNoWait(), consumer.receiveNoWait()))
                .extracting(message -> message.getJMSDestination().toString())
                .containsExactly("high", "low");
    }
}
