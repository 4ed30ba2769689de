package dev.maynard.adapters.jms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import dev.maynard.dtm.operations.TransactionReport;
import dev.maynard.dtm.outcome.OutcomeUnknownException;
import dev.maynard.testkit.process.JavaProcess;
import jakarta.jms.Connection;
import jakarta.jms.JMSException;
import jakarta.jms.JMSSecurityException;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.Session;
import jakarta.transaction.HeuristicMixedException;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Status;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.activemq.artemis.api.core.Interceptor;
import org.apache.activemq.artemis.api.core.management.ActiveMQServerControl;
import org.apache.activemq.artemis.core.protocol.core.impl.PacketImpl;
import org.apache.activemq.artemis.core.transaction.impl.XidImpl;
import org.apache.activemq.artemis.jms.client.ActiveMQXAConnectionFactory;
import org.assertj.core.util.Throwables;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutageTest extends BrokerTest {
    private interface Event {
        void happen() throws Exception;
    }

    /** Passes a message on, with the event between the broker's prepare and its commit. */
    private Ledger beginWithBetweenPhases(Event event) throws Exception {
        Ledger ledger = new Ledger(service, directory);
        ledger.hook = call -> {
            if (call.equals("commit")) event.happen();
        };
        broker.put(in, "order");
        manager.begin();
        ledger.insert(receive(factory, in));
        send(factory, out, "receipt");
        return ledger;
    }

    private void awaitAllFinished() {
        await().until(() -> service.operations().transactions().isEmpty() && broker.prepared() == 0);
    }

    @Test
    void aBrokerThatRestartsBetweenPrepareAndCommitStillCommits() throws Exception {
        Ledger ledger = beginWithBetweenPhases(broker::restart);
        manager.commit();

        awaitAllFinished();
        assertThat(ledger.rows()).containsExactly("order");
        assertThat(broker.drain(out)).containsExactly("receipt");
        assertThat(broker.drain(in)).isEmpty();
    }

    @Test
    void anEmptyBrokerAtTheSameAddressIsNotTakenForTheOld(@TempDir Path elsewhere) throws Exception {
        beginWithBetweenPhases(() -> {
            broker.stop();
            broker.start(configuration -> configuration.setBrokerInstance(elsewhere.toFile()));
        });
        try {
            manager.commit();
            for (int scans = 0; scans < 3; scans++) service.operations().recover(Duration.ofMillis(500));
            assertThat(service.operations().service().inDoubt()).isEqualTo(1);
        } finally {
            broker.restart();
        }

        awaitAllFinished();
        assertThat(broker.drain(out)).containsExactly("receipt");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "?reconnectAttempts=-1&retryInterval=50"})
    void aRestartBeforePrepareRollsBackEvenIfTheProviderReconnects(String options) throws Exception {
        var source = new ActiveMQXAConnectionFactory(broker.url() + options);
        var own = EnlistingConnectionFactory.builder(service, "own", source).build();
        broker.put(in, "order");
        manager.begin();
        Session session = own.createConnection().createSession();
        var producer = session.createProducer(session.createQueue(out));
        Message receipt = session.createTextMessage(receive(own, in));
        broker.restart();
        await().pollInSameThread().untilAsserted(() -> assertThatThrownBy(() -> producer.send(receipt)));

        assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);
        assertThat(broker.drain(out)).isEmpty();
        assertThat(receive(own, in)).isEqualTo("order");
    }

    @ParameterizedTest(name = "during {0}")
    @ValueSource(strings = {"end", "prepare", "commit"})
    void aLinkLostInMidCallGivesAnHonestOutcomeAndFreesTheMessage(String call) throws Exception {
        boolean onePhase = call.equals("commit");
        byte fatal = switch (call) {
            case "end" -> PacketImpl.SESS_XA_END;
            case "prepare" -> PacketImpl.SESS_XA_PREPARE;
            default -> PacketImpl.SESS_XA_COMMIT;
        };
        AtomicBoolean armed = new AtomicBoolean(true);
        Interceptor cutter = (packet, connection) -> {
            if (packet.getType() != fatal || !armed.getAndSet(false)) return true;
            connection.getTransportConnection().close();
            return false;
        };
        broker.server().getRemotingService().addIncomingInterceptor(cutter);
        Ledger ledger = new Ledger(service, directory);
        broker.put(in, "order");
        manager.begin();
        send(factory, out, receive(factory, in));
        if (!onePhase) ledger.insert("order");

        assertThatThrownBy(manager::commit)
                .isInstanceOf(onePhase ? OutcomeUnknownException.class : RollbackException.class);
        assertThat(receive(factory, in)).isEqualTo("order");
        assertThat(broker.drain(out)).isEmpty();
        assertThat(ledger.rows()).isEmpty();
    }

    @Test
    void thePoolHealsAndLendsNoDeadConnection() throws Exception {
        Connection connection = started();
        CompletableFuture<JMSException> heard = new CompletableFuture<>();
        connection.setExceptionListener(heard::complete);
        Session held = connection.createSession();
        MessageConsumer consumer = held.createConsumer(held.createQueue(in));
        Future<Message> blocked = threads.submit(() -> consumer.receive());
        try (Connection filler = factory.createConnection()) {
            for (int i = 0; i < 4; i++) filler.createSession();
        }

        broker.stop();
        try {
            assertThat(heard.get(PATIENCE_MILLIS, TimeUnit.MILLISECONDS)).isNotNull();
            assertThatThrownBy(blocked::get).hasCauseInstanceOf(JMSException.class);
            held.close();
            assertThatThrownBy(connection::getMetaData).hasMessageContaining("'broker' cannot connect");
        } finally {
            broker.start();
        }

        List<Session> sessions = new ArrayList<>();
        for (int i = 0; i < 5; i++) sessions.add(connection.createSession());
        for (Session session : sessions) {
            session.createProducer(session.createQueue(out)).send(session.createTextMessage("back"));
        }
        connection.close();
        assertThat(broker.drain(out)).hasSize(5);
        assertThat(factory.pool().active()).isZero();
    }

    @Test
    void aTransactionThatOutlastsTheBrokersOwnTimeoutRollsBackWhole() throws Exception {
        broker.stop();
        broker.start(configuration -> configuration.setTransactionTimeout(1000).setTransactionTimeoutScanPeriod(100));
        try {
            broker.put(in, "early", "late");
            manager.begin();
            receive(factory, in);
            send(factory, out, "early");
            await().until(() -> broker.server().getResourceManager().size() == 0);
            receive(factory, in);
            send(factory, out, "late");

            assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);
            assertThat(broker.drain(out)).isEmpty();
            assertThat(List.of(receive(factory, in), receive(factory, in))).containsExactlyInAnyOrder("early", "late");
        } finally {
            broker.restart();
        }
    }

    @Test
    void anAdministratorsRollbackReachesTheCallerAndTheOperator() throws Exception {
        ActiveMQServerControl control = broker.server().getActiveMQServerControl();
        beginWithBetweenPhases(() -> control.rollbackPreparedTransaction(XidImpl.toBase64String(
                broker.server().getResourceManager().getPreparedTransactions().get(0))));

        assertThatThrownBy(manager::commit)
                .isInstanceOf(HeuristicMixedException.class)
                .hasMessageContaining("'broker' rolled back on its own");
        assertThat(service.operations().transactions())
                .extracting(TransactionReport::state)
                .containsExactly(TransactionReport.State.HEURISTIC);
        await().until(() -> control.listHeuristicRolledBackTransactions().length == 0);
    }

    @Test
    void aKilledCoordinatorsBranchesEndAsItsLogSays() throws Exception {
        service.close();
        broker.put(in, DyingNode.STOPS.toArray(String[]::new));
        try (JavaProcess node = JavaProcess.start(DyingNode.class, directory.toString(), broker.url(), in, out)) {
            await().until(() -> node.lines().stream()
                            .filter(line -> line.startsWith("stopped"))
                            .count()
                    == 3);
            assertThat(broker.prepared()).isEqualTo(2);
            node.kill();
        }

        startService();
        Ledger ledger = new Ledger(service, directory);
        awaitAllFinished();
        assertThat(ledger.rows()).containsExactly("commit");
        assertThat(broker.drain(out)).containsExactly("commit");
        assertThat(List.of(receive(factory, in), receive(factory, in))).containsExactlyInAnyOrder("start", "prepare");
        assertThat(broker.drain(in)).isEmpty();
    }

    @Test
    void theCredentialsServeRecoveryTooAndNeverShowInAnError() throws Exception {
        broker.stop();
        broker.start(configuration -> configuration.setSecurityEnabled(true));
        try {
            var wrong =
                    builder("wrong").credentials(TestBroker.USER, "wrong-horse").build();
            var right = builder("right")
                    .credentials(TestBroker.USER, TestBroker.PASSWORD)
                    .build();

            assertThatThrownBy(() -> send(wrong, out, "refused"))
                    .isInstanceOf(JMSSecurityException.class)
                    .extracting(Throwables::getStackTrace, STRING)
                    .doesNotContain("wrong-horse");
            send(right, out, "allowed");
            await().until(() -> service.operations().resources().stream()
                    .anyMatch(resource -> resource.name().equals("right") && resource.lastScan() != null));
        } finally {
            broker.restart();
        }
        assertThat(broker.drain(out)).containsExactly("allowed");
    }

    @Test
    void eachOfAThousandMessagesHasOneEffectThroughTwoRestartsUnderEightListeners() throws Exception {
        Ledger ledger = new Ledger(service, directory);
        String[] bodies = IntStream.range(0, 1000).mapToObj(Integer::toString).toArray(String[]::new);
        broker.put(in, bodies);
        AtomicInteger commits = new AtomicInteger();
        AtomicBoolean done = new AtomicBoolean();
        List<Future<?>> listeners = new ArrayList<>();
        for (int i = 0; i < 8; i++) {
            listeners.add(threads.submit(() -> {
                while (!done.get()) {
                    if (passOneOn(ledger)) commits.incrementAndGet();
                }
                return null;
            }));
        }

        for (int mark : new int[] {200, 600}) {
            await().atMost(Duration.ofMinutes(2)).until(() -> commits.get() >= mark);
            broker.restart();
        }
        await().atMost(Duration.ofMinutes(2)).until(() -> broker.depth(in) == 0);
        done.set(true);
        for (Future<?> listener : listeners) listener.get(PATIENCE_MILLIS, TimeUnit.MILLISECONDS);

        awaitAllFinished();
        assertThat(ledger.rows()).containsExactlyInAnyOrder(bodies);
        assertThat(broker.drain(out)).containsExactlyInAnyOrder(bodies);
        assertThat(factory.pool().active()).isZero();
    }

    private boolean passOneOn(Ledger ledger) throws Exception {
        manager.begin();
        try {
            Message message = poll(factory, in, 200);
            if (message == null) return false;
            ledger.insert(message.getBody(String.class));
            send(factory, out, message.getBody(String.class));
            manager.commit();
            return true;
        } catch (JMSException | RollbackException outage) {
            Thread.sleep(50);
            return false;
        } finally {
            if (manager.getStatus() != Status.STATUS_NO_TRANSACTION) manager.rollback();
        }
    }
}
