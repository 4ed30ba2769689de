package dev.maynard.adapters.jms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.jms.JMSConsumer;
import jakarta.jms.JMSContext;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.Queue;
import jakarta.jms.Session;
import jakarta.jms.StreamMessage;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Transaction;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import javax.transaction.xa.XAException;
import org.apache.activemq.artemis.jms.client.ActiveMQXAConnectionFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AtomicityTest extends BrokerTest {
    private Ledger ledger;

    @BeforeEach
    void openLedger() throws Exception {
        ledger = new Ledger(service, directory);
    }

    private void beginToPassOn() throws Exception {
        broker.put(in, "order");
        manager.begin();
        String body = receive(factory, in);
        ledger.insert(body);
        send(factory, out, body + " done");
    }

    @Test
    void aReceiveARowAndASendCommitTogetherAfterTheirHandlesHaveClosed() throws Exception {
        beginToPassOn();
        assertThat(broker.drain(out)).isEmpty();
        manager.commit();

        assertThat(ledger.rows()).containsExactly("order");
        assertThat(broker.drain(out)).containsExactly("order done");
        await().until(() -> broker.depth(in) == 0);
        assertThat(factory.pool().active()).isZero();
    }

    @Test
    void theManualsExampleWorks() throws Exception {
        String brokerUrl = broker.url();
        broker.createQueue("orders");
        broker.put("orders", "tea");

        EnlistingConnectionFactory messages = EnlistingConnectionFactory.builder(
                        service, "messages", new ActiveMQXAConnectionFactory(brokerUrl))
                .maxPoolSize(16)
                .build();

        service.userTransaction().begin();
        try (JMSContext context = messages.createContext()) {
            JMSConsumer orders = context.createConsumer(context.createQueue("orders"));
            String order = orders.receiveBody(String.class);
            ledger.insert(order);
            context.createProducer().send(context.createQueue("receipts"), order);
        }
        service.userTransaction().commit();

        assertThat(ledger.rows()).containsExactly("tea");
        assertThat(broker.drain("receipts")).containsExactly("tea");
    }

    @Test
    void aRollbackUndoesAllThreeAndCountsOneMoreDelivery() throws Exception {
        beginToPassOn();
        manager.rollback();

        assertThat(ledger.rows()).isEmpty();
        assertThat(broker.drain(out)).isEmpty();
        Message again = poll(factory, in, PATIENCE_MILLIS);
        assertThat(again.getJMSRedelivered()).isTrue();
        assertThat(again.getIntProperty("JMSXDeliveryCount")).isEqualTo(2);
    }

    @Test
    void theDatabasesVetoRollsBackAPreparedBroker() throws Exception {
        AtomicInteger preparedAtVeto = new AtomicInteger();
        ledger.hook = call -> {
            if (!call.equals("prepare")) return;
            await().until(() -> broker.prepared() == 1);
            preparedAtVeto.set(broker.prepared());
            throw new XAException(XAException.XA_RBINTEGRITY);
        };
        beginToPassOn();

        assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);
        assertThat(preparedAtVeto).hasValue(1);
        assertThat(broker.drain(out)).isEmpty();
        assertThat(receive(factory, in)).isEqualTo("order");
    }

    @ParameterizedTest(name = "after {0} failed commits")
    @ValueSource(ints = {0, 2})
    void aConsumerFindsTheRowHoweverLateTheDatabaseCommits(int failures) throws Exception {
        AtomicInteger commits = new AtomicInteger();
        ledger.hook = call -> {
            if (!call.equals("commit")) return;
            Thread.sleep(500);
            if (commits.incrementAndGet() <= failures) throw new XAException(XAException.XAER_RMFAIL);
        };
        Future<List<String>> seen = threads.submit(() -> {
            receive(factory, out);
            return ledger.rows();
        });

        manager.begin();
        send(factory, out, "look");
        ledger.insert("row");
        manager.commit();

        assertThat(seen.get()).containsExactly("row");
        assertThat(commits).hasValue(failures + 1);
    }

    @Test
    void sessionsAndContextsShareOneBranchEvenWithAPoolOfOne() throws Exception {
        EnlistingConnectionFactory single = builder("single").maxPoolSize(1).build();
        manager.begin();
        Session open = single.createConnection().createSession(Session.CLIENT_ACKNOWLEDGE);
        send(single, out, "classic");
        try (JMSContext context = single.createContext()) {
            context.createProducer().send(context.createQueue(out), "simplified");
            assertThat(context.getTransacted()).isTrue();
        }
        assertThat(open.getTransacted()).isTrue();
        assertThat(service.operations().transactions().get(0).branches()).hasSize(1);
        assertThat(broker.drain(out)).isEmpty();
        manager.commit();

        assertThat(broker.drain(out)).containsExactly("classic", "simplified");
    }

    @Test
    void anInnerTransactionCommitsAloneAndTheOuterCarriesOn() throws Exception {
        manager.begin();
        send(factory, out, "outer");
        Transaction outer = manager.suspend();
        manager.begin();
        send(factory, out, "inner");
        manager.commit();
        manager.resume(outer);
        send(factory, out, "outer again");
        manager.rollback();

        assertThat(broker.drain(out)).containsExactly("inner");
    }

    @Test
    void aConsumerLeftOpenIsClosedByTheCommitAndKeepsNothing() throws Exception {
        broker.put(in, "first", "second");
        manager.begin();
        Session session = started().createSession();
        session.createConsumer(session.createQueue(in)).receive(PATIENCE_MILLIS);
        manager.commit();

        assertThat(broker.server().locateQueue(in).getConsumerCount()).isZero();
        assertThat(broker.drain(in)).containsExactly("second");
    }

    @Test
    void aSlowConsumerNeitherStarvesOthersNorRaisesTheirDeliveryCounts() throws Exception {
        broker.put(in, "0", "1", "2", "3");
        manager.begin();
        Session session = started().createSession();
        MessageConsumer slow = session.createConsumer(session.createQueue(in));
        slow.receive(PATIENCE_MILLIS);
        Transaction holder = manager.suspend();

        List<Integer> counts = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            Message next = poll(factory, in, 10_000);
            assertThat(next).as("message %d of the 3 that are free", i + 1).isNotNull();
            counts.add(next.getIntProperty("JMSXDeliveryCount"));
        }
        holder.commit();

        assertThat(counts).containsExactly(1, 1, 1);
    }

    @Test
    void aLargeMessageOfAnyKindCanBeReadAfterItsConsumerHasClosed() throws Exception {
        String text = "long ".repeat(400_000);
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        manager.begin();
        try (JMSContext context = factory.createContext()) {
            Queue queue = context.createQueue(in);
            StreamMessage stream = context.createStreamMessage();
            stream.writeBytes(bytes);
            context.createProducer()
                    .send(queue, bytes)
                    .send(queue, stream)
                    .send(queue, text)
                    .send(queue, Map.<String, Object>of("bytes", bytes))
                    .send(queue, (Serializable) text);
        }
        manager.commit();

        manager.begin();
        List<Message> received = new ArrayList<>();
        for (int i = 0; i < 5; i++) received.add(poll(factory, in, PATIENCE_MILLIS));
        manager.commit();

        assertThat(received.get(0).getBody(byte[].class)).isEqualTo(bytes);
        assertThat(((StreamMessage) received.get(1)).readObject()).isEqualTo(bytes);
        assertThat(received.get(2).getBody(String.class)).isEqualTo(text);
        assertThat(received.get(3).getBody(Map.class).get("bytes")).isEqualTo(bytes);
        assertThat(received.get(4).getBody(String.class)).isEqualTo(text);
        await().until(() -> broker.depth(in) == 0);
    }

    @Test
    void aSharedDurableSubscriptionKeepsMessagesBetweenPolls() throws Exception {
        String topic = "news-" + in;
        try (JMSContext context = factory.createContext()) {
            context.createSharedDurableConsumer(context.createTopic(topic), topic)
                    .close();
            context.createProducer().send(context.createTopic(topic), "headline");
        }
        List<String> heard = new ArrayList<>();
        for (int round = 0; round < 3; round++) {
            manager.begin();
            try (JMSContext context = factory.createContext()) {
                heard.add(context.createSharedDurableConsumer(context.createTopic(topic), topic)
                        .receiveBody(String.class, round < 2 ? PATIENCE_MILLIS : 100));
            }
            if (round == 0) manager.rollback();
            else manager.commit();
        }

        assertThat(heard).containsExactly("headline", "headline", null);
    }

    @Test
    void pollsReuseOneConnection() throws Exception {
        await().until(() -> factory.pool().idle() == 1
                && service.operations().resources().stream().allMatch(resource -> resource.lastScan() != null));
        long before = broker.server().getTotalConnectionCount();
        for (int i = 0; i < 20; i++) {
            manager.begin();
            send(factory, in, "x");
            poll(factory, in, 1);
            if (i % 2 == 0) manager.commit();
            else manager.rollback();
            send(factory, out, "local");
        }

        assertThat(broker.server().getTotalConnectionCount()).isEqualTo(before);
    }
}
