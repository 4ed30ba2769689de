package dev.maynard.queue.internal.jms;

import static dev.maynard.queue.internal.jms.Rig.PATIENCE_MILLIS;
import static dev.maynard.queue.internal.jms.Rig.WORK;
import static dev.maynard.queue.internal.jms.Rig.text;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.queue.item.Item;
import jakarta.jms.Connection;
import jakarta.jms.DeliveryMode;
import jakarta.jms.IllegalStateException;
import jakarta.jms.InvalidDestinationException;
import jakarta.jms.InvalidDestinationRuntimeException;
import jakarta.jms.InvalidSelectorException;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.MessageProducer;
import jakarta.jms.ResourceAllocationException;
import jakarta.jms.Session;
import jakarta.jms.TemporaryQueue;
import jakarta.jms.Topic;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The classic API, outside global transactions. */
class SessionTest {
    private Rig rig;

    @BeforeEach
    void start(@TempDir Path directory) {
        rig = new Rig(directory);
    }

    @AfterEach
    void stop() throws JMSException {
        rig.close();
    }

    @Test
    void aTransactedSessionCommitsItsSendsAndReceivesTogether() throws JMSException {
        rig.send(WORK, "order");
        Session session = rig.session(Session.SESSION_TRANSACTED);
        MessageConsumer consumer = session.createConsumer(WORK);
        MessageProducer producer = session.createProducer(session.createQueue("receipts"));

        Message first = consumer.receiveNoWait();
        producer.send(session.createTextMessage("undone"));
        session.rollback();
        Message second = consumer.receiveNoWait();
        producer.send(session.createTextMessage("done"));
        assertThat(rig.stored("receipts")).isEmpty();
        session.commit();
        rig.restart();

        assertThat(first.getJMSRedelivered()).isFalse();
        assertThat(first.getIntProperty("JMSXDeliveryCount")).isEqualTo(1);
        assertThat(second.getJMSRedelivered()).isTrue();
        assertThat(second.getIntProperty("JMSXDeliveryCount")).isEqualTo(2);
        assertThat(rig.stored("work")).isEmpty();
        assertThat(rig.stored("receipts")).containsExactly("done");
    }

    @Test
    void acknowledgingCoversAllThatWasReceivedAndClosingGivesBackTheRest() throws JMSException {
        rig.send(WORK, "a", "b", "c");
        Session session = rig.session(Session.CLIENT_ACKNOWLEDGE);
        MessageConsumer consumer = session.createConsumer(WORK);

        consumer.receiveNoWait();
        session.recover();
        Message a = consumer.receiveNoWait();
        consumer.receiveNoWait();
        a.acknowledge();
        Message c = consumer.receiveNoWait();
        session.createProducer(WORK).send(session.createTextMessage("d"));
        session.close();

        assertThat(text(a)).isEqualTo("a");
        assertThatThrownBy(c::acknowledge).isInstanceOf(IllegalStateException.class);
        assertThat(rig.stored("work")).containsExactly("c", "d");
        assertThat(rig.report("work").ready()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(ints = {Session.AUTO_ACKNOWLEDGE, Session.DUPS_OK_ACKNOWLEDGE})
    void anAutomaticReceiveIsDurableWhenItReturns(int mode) throws JMSException {
        rig.send(WORK, "a", "b");

        assertThat(text(rig.session(mode).createConsumer(WORK).receive())).isEqualTo("a");
        rig.restart();

        assertThat(rig.stored("work")).containsExactly("b");
    }

    @Test
    void aCommitFailsIfTheQueuesClosedUnderIt() throws JMSException {
        Session session = rig.session(Session.SESSION_TRANSACTED);
        session.createProducer(WORK).send(session.createTextMessage("a"));
        rig.restart();

        assertThatThrownBy(session::commit).isInstanceOf(JMSException.class);
        assertThat(rig.stored("work")).isEmpty();
    }

    @Test
    void priorityDelayAndTimeToLiveGovernReceivingAndBrowsing() throws JMSException {
        Session session = rig.session(Session.AUTO_ACKNOWLEDGE);
        MessageProducer producer = session.createProducer(WORK);
        producer.send(session.createTextMessage("plain"));
        producer.send(session.createTextMessage("stale"), DeliveryMode.PERSISTENT, 9, 1);
        producer.send(session.createTextMessage("urgent"), DeliveryMode.NON_PERSISTENT, 8, Long.MAX_VALUE);
        producer.setDeliveryDelay(3_600_000);
        producer.send(session.createTextMessage("later"));
        Rig.eventually(() -> rig.report("work").totals().expired() == 1);

        List<?> browsed =
                Collections.list((Enumeration<?>) session.createBrowser(WORK).getEnumeration());
        MessageConsumer consumer = session.createConsumer(WORK);

        assertThat(browsed).extracting(message -> text((Message) message)).containsExactly("urgent", "plain");
        assertThat(text(consumer.receiveNoWait())).isEqualTo("urgent");
        assertThat(text(consumer.receiveNoWait())).isEqualTo("plain");
        assertThat(consumer.receive(10)).isNull();

        producer.setDeliveryDelay(50);
        producer.send(session.createTextMessage("soon"));
        Message soon = consumer.receive(PATIENCE_MILLIS);
        assertThat(System.currentTimeMillis()).isGreaterThanOrEqualTo(soon.getJMSTimestamp() + 50);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "JMSCorrelationID = 'it''s (b)'",
                " ((JMSCorrelationID='it''s (b)')) ",
                "'it''s (b)'=JMSCorrelationID"
            })
    void aSelectorPicksByCorrelationId(String selector) throws JMSException {
        Session session = rig.session(Session.AUTO_ACKNOWLEDGE);
        for (String id : List.of("a", "it's (b)")) {
            Message message = session.createTextMessage(id);
            message.setJMSCorrelationID(id);
            session.createProducer(WORK).send(message);
        }
        MessageConsumer consumer = session.createConsumer(WORK, selector);

        assertThat(Collections.list(
                        (Enumeration<?>) session.createBrowser(WORK, selector).getEnumeration()))
                .hasSize(1);
        assertThat(text(consumer.receiveNoWait())).isEqualTo("it's (b)");
        assertThat(consumer.receiveNoWait()).isNull();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "colour = 'red'",
                "JMSCorrelationID = 'a' OR JMSCorrelationID = 'b'",
                "(JMSCorrelationID = 'a') AND (x = 'b')",
                "JMSCorrelationID = 'a",
                "JMSCorrelationID <> 'a'"
            })
    void anyOtherSelectorIsRefused(String selector) {
        assertThatThrownBy(() -> rig.session(Session.AUTO_ACKNOWLEDGE).createConsumer(WORK, selector))
                .isInstanceOf(InvalidSelectorException.class)
                .hasMessageContaining(selector);
    }

    @Test
    void aReceiveWaitsThroughAStopAndEndsWithAClose() throws Exception {
        Connection connection = rig.started();
        MessageConsumer consumer = connection.createSession().createConsumer(WORK);
        Future<Message> first = Rig.inBackground(consumer::receive);
        rig.awaitTakers("work", 1);

        connection.stop();
        assertThat(rig.report("work").consumers()).isZero();
        rig.send(WORK, "a");
        assertThat(connection.createSession().createConsumer(WORK).receive(20)).isNull();
        assertThat(first).isNotDone();
        connection.start();
        assertThat(text(first.get(PATIENCE_MILLIS, MILLISECONDS))).isEqualTo("a");

        Future<Message> second = Rig.inBackground(consumer::receive);
        rig.awaitTakers("work", 1);
        connection.close();
        assertThat(second.get(PATIENCE_MILLIS, MILLISECONDS)).isNull();
        assertThatThrownBy(consumer::receive).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void aTemporaryQueueLastsAsLongAsItsConnectionOrItsProcess() throws JMSException {
        Connection owner = rig.started();
        Session session = owner.createSession();
        TemporaryQueue replies = session.createTemporaryQueue();
        MessageConsumer consumer = session.createConsumer(replies);
        Session other = rig.session(Session.AUTO_ACKNOWLEDGE);
        rig.send(replies, "read", "unread");

        assertThat(text(consumer.receiveNoWait())).isEqualTo("read");
        assertThatThrownBy(() -> other.createConsumer(replies)).isInstanceOf(InvalidDestinationException.class);
        assertThatThrownBy(replies::delete).hasMessageContaining("has a consumer");
        owner.close();
        assertThatThrownBy(() -> rig.send(replies, "late")).isInstanceOf(InvalidDestinationRuntimeException.class);
        assertThat(rig.queues.operations().find(replies.getQueueName())).isEmpty();

        TemporaryQueue abandoned = other.createTemporaryQueue();
        rig.send(abandoned, "unread");
        rig.restart();
        assertThat(rig.queues.operations().find(abandoned.getQueueName())).isEmpty();
    }

    @Test
    void aRefusedSendNamesItsCauseAndLeavesTheSessionsOtherWork() throws JMSException {
        rig.queues.operations().configure("work", settings -> settings.withMaxDepth(1));
        Session session = rig.session(Session.SESSION_TRANSACTED);
        MessageProducer producer = session.createProducer(WORK);
        producer.send(session.createTextMessage("kept"));

        assertThatThrownBy(() -> producer.send(session.createTextMessage("one too many")))
                .isInstanceOfSatisfying(
                        ResourceAllocationException.class,
                        e -> assertThat(e.getErrorCode()).isEqualTo("FULL"));
        assertThatThrownBy(() -> producer.send(session.createTextMessage("x".repeat(Item.MAX_BODY_BYTES + 1))))
                .isInstanceOfSatisfying(
                        ResourceAllocationException.class,
                        e -> assertThat(e.getErrorCode()).isEqualTo("TOO_LARGE"));
        assertThatThrownBy(() -> producer.send(session.createTextMessage("\ud800")))
                .hasMessageContaining("surrogate");
        session.commit();

        assertThat(rig.stored("work")).containsExactly("kept");
    }

    @Test
    void whatIsLeftOutIsRefusedByName() throws JMSException {
        Session session = rig.session(Session.AUTO_ACKNOWLEDGE);
        Message grouped = session.createMessage();
        grouped.setStringProperty("JMSXGroupID", "g");
        Topic topic = () -> "news";
        Map<String, ThrowingCallable> refusals = Map.of(
                "topics", () -> session.createProducer(topic),
                "ObjectMessage", () -> session.createObjectMessage(1),
                "StreamMessage", session::createStreamMessage,
                "JMSXGroupID", () -> session.createProducer(WORK).send(grouped),
                "asynchronous", () -> session.createProducer(WORK).send(grouped, null),
                "user name", () -> rig.factory.createConnection("ann", "secret"),
                "session's own listener", () -> session.setMessageListener(message -> {}),
                "name", () -> session.createQueue(" padded "));

        refusals.forEach((name, call) ->
                assertThatThrownBy(call).isInstanceOf(JMSException.class).hasMessageContaining(name));
    }
}
