package dev.maynard.adapters.jms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.jms.Connection;
import jakarta.jms.DeliveryMode;
import jakarta.jms.JMSConsumer;
import jakarta.jms.JMSContext;
import jakarta.jms.JMSException;
import jakarta.jms.JMSProducer;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.MessageFormatRuntimeException;
import jakarta.jms.Queue;
import jakarta.jms.Session;
import jakarta.jms.TemporaryQueue;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Map;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

class LocalUseTest extends BrokerTest {
    @Test
    void anAutomaticSessionSendsAndAcknowledgesAtOnce() throws Exception {
        send(factory, in, "plain");

        assertThat(receive(factory, in)).isEqualTo("plain");
        await().until(() -> broker.depth(in) == 0);
        assertThat(factory.pool().active()).isZero();
    }

    @Test
    void aTransactedSessionLeavesNothingForTheNextBorrowerToCommit() throws Exception {
        broker.put(in, "taken");
        Connection connection = started();
        try (Session first = connection.createSession(Session.SESSION_TRANSACTED)) {
            first.createConsumer(first.createQueue(in)).receive(PATIENCE_MILLIS);
            first.createProducer(first.createQueue(out)).send(first.createTextMessage("abandoned"));
        }
        try (Session second = connection.createSession(true, Session.AUTO_ACKNOWLEDGE)) {
            second.createProducer(second.createQueue(out)).send(second.createTextMessage("meant"));
            assertThat(broker.drain(out)).isEmpty();
            second.commit();
        }

        assertThat(broker.drain(out)).containsExactly("meant");
        assertThat(broker.drain(in)).containsExactly("taken");
    }

    @Test
    void anOldMessageCannotAcknowledgeTheNextBorrowersMessages() throws Exception {
        broker.put(in, "unread");
        Connection connection = started();
        Message old;
        try (Session first = connection.createSession(Session.CLIENT_ACKNOWLEDGE)) {
            old = first.createConsumer(first.createQueue(in)).receive(PATIENCE_MILLIS);
        }
        try (Session second = connection.createSession(Session.CLIENT_ACKNOWLEDGE)) {
            assertThat(second.createConsumer(second.createQueue(in)).receive(PATIENCE_MILLIS))
                    .isNotNull();
            assertThatThrownBy(old::acknowledge).isInstanceOf(JMSException.class);
        }
        try (JMSContext third = factory.createContext(JMSContext.CLIENT_ACKNOWLEDGE)) {
            assertThat(third.createConsumer(third.createQueue(in)).receiveBody(String.class, PATIENCE_MILLIS))
                    .isEqualTo("unread");
            third.acknowledge();
        }

        await().until(() -> broker.depth(in) == 0);
    }

    @Test
    void aConnectionDeliversOnlyWhileItIsStarted() throws Exception {
        broker.put(in, "first", "second");
        Connection connection = factory.createConnection();
        Session session = connection.createSession();
        MessageConsumer consumer = session.createConsumer(session.createQueue(in));

        assertThat(consumer.receive(300)).isNull();
        Future<Message> waiting = threads.submit(() -> consumer.receive());
        connection.start();
        assertThat(waiting.get().getBody(String.class)).isEqualTo("first");
        connection.stop();
        assertThat(consumer.receive(300)).isNull();
    }

    @Test
    void closingAConnectionEndsABlockedReceiveWithNull() throws Exception {
        Connection connection = started();
        Session session = connection.createSession();
        MessageConsumer consumer = session.createConsumer(session.createQueue(in));
        broker.put(in, "ready");
        Future<Message> blocked = threads.submit(() -> {
            consumer.receive();
            return consumer.receive();
        });
        await().until(() -> broker.depth(in) == 0);
        Thread.sleep(500);
        connection.close();

        assertThat(blocked.get()).isNull();
        assertThat(factory.pool().active()).isZero();
    }

    @Test
    void aTemporaryQueueCarriesAReplyAndEndsWithItsSession() throws Exception {
        Future<?> responder = threads.submit(() -> {
            try (JMSContext context = factory.createContext()) {
                Message request =
                        context.createConsumer(context.createQueue(in)).receive(PATIENCE_MILLIS);
                return context.createProducer().send(request.getJMSReplyTo(), "reply");
            }
        });
        TemporaryQueue replies;
        try (JMSContext context = factory.createContext()) {
            context.createTemporaryQueue().delete();
            replies = context.createTemporaryQueue();
            context.createProducer().setJMSReplyTo(replies).send(context.createQueue(in), "request");
            assertThat(context.createConsumer(replies).receiveBody(String.class, PATIENCE_MILLIS))
                    .isEqualTo("reply");
        }
        responder.get();

        assertThat(broker.server().locateQueue(replies.getQueueName())).isNull();
        assertThat(factory.pool().idle()).isEqualTo(2);
    }

    @Test
    void aContextsProducerSendsItsOptionsHeadersAndProperties() throws Exception {
        try (JMSContext context = factory.createContext()) {
            Queue queue = context.createQueue(in);
            JMSProducer producer = context.createProducer()
                    .setJMSType("order")
                    .setJMSCorrelationID("c-1")
                    .setProperty("dropped", true)
                    .clearProperties()
                    .setProperty("count", 7)
                    .setPriority(8)
                    .setTimeToLive(600_000)
                    .setDeliveryMode(DeliveryMode.NON_PERSISTENT)
                    .send(queue, Map.<String, Object>of("amount", 12L));
            assertThat(producer.getStringProperty("count")).isEqualTo("7");
            assertThat(producer.getPropertyNames()).containsExactly("count");
            assertThatThrownBy(() -> producer.setPriority(10)).hasMessageContaining("0 to 9");
            Enumeration<?> browsed = context.createBrowser(queue).getEnumeration();
            assertThat(Collections.list(browsed)).hasSize(1);

            Message message = context.createConsumer(queue, "count = 7").receive(PATIENCE_MILLIS);
            assertThat(message.getJMSType()).isEqualTo("order");
            assertThat(message.getJMSCorrelationID()).isEqualTo("c-1");
            assertThat(message.propertyExists("dropped")).isFalse();
            assertThat(message.getJMSPriority()).isEqualTo(8);
            assertThat(message.getJMSExpiration()).isPositive();
            assertThat(message.getJMSDeliveryMode()).isEqualTo(DeliveryMode.NON_PERSISTENT);
            assertThat(message.getBody(Map.class).get("amount")).isEqualTo(12L);
        }
        await().until(() -> broker.depth(in) == 0);
    }

    @Test
    void aBodyOfTheWrongTypeIsNotLost() {
        broker.put(in, "text");
        try (JMSContext context = factory.createContext()) {
            JMSConsumer consumer = context.createConsumer(context.createQueue(in));

            assertThatThrownBy(() -> consumer.receiveBody(byte[].class, PATIENCE_MILLIS))
                    .isInstanceOf(MessageFormatRuntimeException.class);
            assertThat(consumer.receiveBody(String.class, 10_000)).isEqualTo("text");
        }
    }

    /** The simplified API is matched to the classic one by name, which the compiler cannot check. */
    @Test
    void everyMethodOfTheSimplifiedApiHasAnAnswer() throws Exception {
        for (Class<?> type : new Class<?>[] {JMSContext.class, JMSProducer.class, JMSConsumer.class}) {
            for (Method method : type.getMethods()) {
                if (Modifier.isStatic(method.getModifiers()) || method.getName().startsWith("receive")) continue;
                try (JMSContext context = factory.createContext()) {
                    Object target = type == JMSContext.class
                            ? context
                            : type == JMSProducer.class
                                    ? context.createProducer()
                                    : context.createConsumer(context.createQueue(in));
                    Object[] blanks = Arrays.stream(method.getParameterTypes())
                            .map(kind -> Array.get(Array.newInstance(kind, 1), 0))
                            .toArray();
                    if (method.invoke(target, blanks) instanceof JMSContext sibling) sibling.close();
                } catch (InvocationTargetException e) {
                    assertThat(e.getCause())
                            .as(method.toString())
                            .isNotInstanceOfAny(
                                    UnsupportedOperationException.class,
                                    ClassCastException.class,
                                    UndeclaredThrowableException.class);
                }
            }
        }
    }
}
