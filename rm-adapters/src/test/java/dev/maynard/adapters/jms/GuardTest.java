package dev.maynard.adapters.jms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.jms.Connection;
import jakarta.jms.IllegalStateException;
import jakarta.jms.IllegalStateRuntimeException;
import jakarta.jms.JMSContext;
import jakarta.jms.JMSException;
import jakarta.jms.JMSProducer;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.MessageProducer;
import jakarta.jms.Queue;
import jakarta.jms.Session;
import jakarta.jms.TransactionInProgressException;
import jakarta.jms.TransactionInProgressRuntimeException;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Status;
import jakarta.transaction.Transaction;
import java.time.Duration;
import org.apache.activemq.artemis.core.settings.impl.AddressFullMessagePolicy;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;
import org.apache.activemq.artemis.jms.client.ActiveMQXAConnectionFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GuardTest extends BrokerTest {
    @ParameterizedTest
    @ValueSource(strings = {"commit", "rollback", "timeout"})
    void nothingFromATransactionWorksAfterIts(String end) throws Exception {
        broker.put(in, "waiting");
        manager.setTransactionTimeout(end.equals("timeout") ? 3 : 0);
        manager.begin();
        Session session = started().createSession();
        Queue queue = session.createQueue(out);
        Message message = session.createTextMessage("late");
        MessageProducer producer = session.createProducer(queue);
        MessageConsumer consumer = session.createConsumer(session.createQueue(in));
        JMSProducer simplified = factory.createContext().createProducer();
        switch (end) {
            case "commit" -> manager.commit();
            case "rollback" -> manager.rollback();
            default -> {
                await().pollInSameThread().until(() -> manager.getStatus() == Status.STATUS_ROLLEDBACK);
                assertThatThrownBy(() -> send(factory, out, "late")).hasMessageContaining("timed out");
            }
        }

        assertThatThrownBy(() -> session.createProducer(queue).send(message)).hasMessageContaining("has ended");
        assertThatThrownBy(() -> producer.send(message)).hasMessageContaining("has ended");
        assertThatThrownBy(consumer::receiveNoWait).hasMessageContaining("has ended");
        assertThatThrownBy(() -> simplified.send(queue, "late")).isInstanceOf(IllegalStateRuntimeException.class);
        assertThatThrownBy(session::commit).isInstanceOf(TransactionInProgressException.class);
        assertThat(broker.drain(out)).isEmpty();
        assertThat(broker.drain(in)).containsExactly("waiting");
    }

    @Test
    void aTimeoutEndsABlockedReceiveAndFreesWhatWasReceived() throws Exception {
        broker.put(in, "only");
        manager.setTransactionTimeout(3);
        manager.begin();
        receive(factory, in);

        assertThatThrownBy(() -> poll(factory, in, 0)).hasMessageContaining("timed out");
        assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);
        assertThat(receive(factory, in)).isEqualTo("only");
    }

    @Test
    void aTimeoutEndsASendThatAFullQueueHasBlocked() throws Exception {
        AddressSettings tiny =
                new AddressSettings().setMaxSizeBytes(1000).setAddressFullMessagePolicy(AddressFullMessagePolicy.BLOCK);
        String full = "full-" + out;
        broker.server().getAddressSettingsRepository().addMatch(full, tiny);
        broker.createQueue(full);
        broker.put(in, "held");
        manager.setTransactionTimeout(2);
        manager.begin();
        receive(factory, in);

        assertThatThrownBy(() -> {
                    for (int i = 0; i < 1000; i++) send(factory, full, "x".repeat(20_000));
                })
                .isInstanceOf(JMSException.class);
        assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);
        assertThat(receive(factory, in)).isEqualTo("held");
        assertThat(broker.drain(full)).isEmpty();
    }

    @Test
    void onlyTheManagerEndsATransaction() throws Exception {
        manager.begin();
        Session session = started().createSession(true, Session.SESSION_TRANSACTED);
        JMSContext context = factory.createContext(JMSContext.CLIENT_ACKNOWLEDGE);
        context.createProducer().send(context.createQueue(out), "undecided");

        assertThatThrownBy(session::commit).isInstanceOf(TransactionInProgressException.class);
        assertThatThrownBy(session::rollback).isInstanceOf(TransactionInProgressException.class);
        assertThatThrownBy(context::commit).isInstanceOf(TransactionInProgressRuntimeException.class);
        assertThatThrownBy(context::rollback).isInstanceOf(TransactionInProgressRuntimeException.class);
        assertThat(broker.drain(out)).isEmpty();
        manager.commit();
        assertThat(broker.drain(out)).containsExactly("undecided");
    }

    @Test
    void acknowledgingAMessageDoesNotTakeItOutOfTheTransaction() throws Exception {
        try (JMSContext context = factory.createContext()) {
            // Artemis gives this kind of message a reference to its session.
            context.createProducer().send(context.createQueue(in), Duration.ZERO);
        }
        manager.begin();
        Session session = started().createSession(Session.CLIENT_ACKNOWLEDGE);
        session.createConsumer(session.createQueue(in)).receive(PATIENCE_MILLIS).acknowledge();
        manager.rollback();

        assertThat(poll(factory, in, PATIENCE_MILLIS).getJMSRedelivered()).isTrue();
    }

    @ParameterizedTest(name = "made in another transaction: {0}")
    @ValueSource(booleans = {false, true})
    void aCachedSessionIsRefusedInATransactionThatIsNotItsOwn(boolean fromAnother) throws Exception {
        broker.put(in, "waiting");
        if (fromAnother) manager.begin();
        Session session = started().createSession();
        Message message = session.createTextMessage("stray");
        MessageProducer producer = session.createProducer(session.createQueue(out));
        MessageConsumer consumer = session.createConsumer(session.createQueue(in));
        Transaction other = manager.suspend();

        manager.begin();
        assertThatThrownBy(() -> producer.send(message))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContainingAll("'broker'", "CachingConnectionFactory");
        assertThatThrownBy(() -> consumer.receive(1000)).hasMessageContaining("CACHE_NONE");
        manager.rollback();
        if (other != null) other.commit();

        assertThat(broker.drain(out)).isEmpty();
        assertThat(broker.drain(in)).containsExactly("waiting");
    }

    @Test
    void aTransactionMarkedForRollbackTakesNoNewBranch() throws Exception {
        manager.begin();
        manager.setRollbackOnly();

        assertThatThrownBy(() -> send(factory, out, "doomed")).hasMessageContaining("marked for rollback");
        assertThat(factory.pool().active()).isZero();
    }

    @Test
    void aReceiveThatFailsMidwayRollsTheTransactionBack() throws Exception {
        manager.begin();
        send(factory, out, "half");
        Session session = started().createSession();
        MessageConsumer consumer = session.createConsumer(session.createQueue(in));
        Thread.currentThread().interrupt();
        assertThatThrownBy(() -> consumer.receive(PATIENCE_MILLIS)).isInstanceOf(JMSException.class);
        Thread.interrupted();

        assertThatThrownBy(manager::commit)
                .isInstanceOf(RollbackException.class)
                .hasMessageContaining("failed earlier");
        assertThat(broker.drain(out)).isEmpty();
    }

    @Test
    void anInterruptDuringCloseLosesNoAcknowledgement() throws Exception {
        broker.put(in, "once");
        manager.begin();
        Connection connection = started();
        Session session = connection.createSession();
        session.createConsumer(session.createQueue(in)).receive(PATIENCE_MILLIS);
        Thread.currentThread().interrupt();
        connection.close();
        manager.commit();

        assertThat(Thread.interrupted()).isTrue();
        assertThat(broker.drain(in)).isEmpty();
        await().until(() -> broker.depth(in) == 0);
    }

    @Test
    void whatAPoolCannotHonourIsRefusedByName() throws Exception {
        Connection connection = started();
        Session session = connection.createSession();
        Queue queue = session.createQueue(in);
        JMSContext context = factory.createContext();

        assertThatThrownBy(() -> connection.setClientID("me")).hasMessageContaining("shared durable subscription");
        assertThatThrownBy(() -> context.setClientID("me")).isInstanceOf(IllegalStateRuntimeException.class);
        assertThatThrownBy(() -> session.createConsumer(queue).setMessageListener(message -> {}))
                .hasMessageContaining("message listeners");
        assertThatThrownBy(() -> context.createConsumer(queue).setMessageListener(message -> {}))
                .hasMessageContaining("message listeners");
        assertThatThrownBy(() -> connection.createConnectionConsumer(queue, null, null, 1))
                .hasMessageContaining("message listeners");
        assertThatThrownBy(() -> session.createProducer(queue).send(session.createMessage(), null))
                .hasMessageContaining("asynchronous sends");
        assertThatThrownBy(() -> session.createConsumer(session.createTopic("news"), null, true))
                .hasMessageContaining("noLocal");
        assertThatThrownBy(() -> factory.createConnection("other", "secret"))
                .hasMessageContaining("credentials")
                .hasMessageNotContaining("secret");
        manager.begin();
        assertThatThrownBy(() -> connection.createSession().createTemporaryQueue())
                .hasMessageContaining("temporary destination inside a transaction");
    }

    @Test
    void aProviderThatAcknowledgesBeforeDeliveryIsRefused() {
        var hasty = new ActiveMQXAConnectionFactory(broker.url() + "?preAcknowledge=true");

        assertThatThrownBy(EnlistingConnectionFactory.builder(service, "hasty", hasty)::build)
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("preAcknowledge");
    }

    @Test
    void aPoolOfOneRefusesAnInnerTransactionAndSaysWhy() throws Exception {
        EnlistingConnectionFactory single =
                builder("single").maxPoolSize(1).maxWait(Duration.ofMillis(100)).build();
        await().until(() -> single.pool().idle() == 1);
        manager.begin();
        send(single, out, "outer");
        Transaction outer = manager.suspend();
        manager.begin();

        assertThatThrownBy(() -> send(single, out, "inner")).hasMessageContainingAll("'single'", "REQUIRES_NEW");
        manager.rollback();
        outer.commit();
        assertThat(broker.drain(out)).containsExactly("outer");
        assertThat(single.pool().timeouts()).isEqualTo(1);
    }

    @Test
    void closingTheFactoryRollsBackItsTransactionsAndEndsEveryConnection() throws Exception {
        broker.put(in, "unfinished");
        Session local = started().createSession();
        manager.begin();
        receive(factory, in);
        factory.close();

        assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);
        assertThatThrownBy(local::createMessage).hasMessageContaining("closed");
        assertThatThrownBy(factory::createConnection).hasMessageContaining("closed");
        await().until(() -> broker.server().getConnectionCount() == 0);
        assertThat(broker.drain(in)).containsExactly("unfinished");
    }
}
