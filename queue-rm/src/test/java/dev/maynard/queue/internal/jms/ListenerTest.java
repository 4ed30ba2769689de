package dev.maynard.queue.internal.jms;

import static dev.maynard.queue.internal.jms.Rig.PATIENCE_MILLIS;
import static dev.maynard.queue.internal.jms.Rig.WORK;
import static dev.maynard.queue.internal.jms.Rig.text;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.queue.internal.jms.message.QueueName;
import jakarta.jms.Connection;
import jakarta.jms.JMSContext;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.Session;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ListenerTest {
    private final List<String> heard = new CopyOnWriteArrayList<>();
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
    void aMessageThatKeepsFailingMovesToTheErrorQueueWithTheException() throws JMSException {
        rig.queues.operations().configure("work", settings -> settings.withMaxDeliveries(2));
        rig.send(WORK, "poison", "good");

        rig.session(Session.AUTO_ACKNOWLEDGE).createConsumer(WORK).setMessageListener(message -> {
            heard.add(text(message));
            if (text(message).equals("poison")) throw new IllegalArgumentException("no such account");
        });
        Rig.eventually(() -> rig.report("work").depth() == 0);

        assertThat(heard).containsExactly("poison", "poison", "good");
        Message failed = rig.session(Session.AUTO_ACKNOWLEDGE)
                .createConsumer(new QueueName("errors"))
                .receive(PATIENCE_MILLIS);
        assertThat(text(failed)).isEqualTo("poison");
        assertThat(failed.getStringProperty("JMS_MaynardFailedQueue")).isEqualTo("work");
        assertThat(failed.getStringProperty("JMS_MaynardFailedReason")).contains("no such account");
    }

    @Test
    void aSessionsListenersTakeTurnsAndACommitCoversOnlyWhatWasDelivered() throws JMSException {
        Session session = rig.session(Session.SESSION_TRANSACTED);
        Set<Thread> threads = ConcurrentHashMap.newKeySet();
        List<Long> taken = new CopyOnWriteArrayList<>();
        rig.queues.operations().create("other");
        rig.queues.operations().create("work");
        for (String queue : List.of("work", "other")) {
            session.createConsumer(new QueueName(queue)).setMessageListener(message -> {
                threads.add(Thread.currentThread());
                taken.add(rig.report("work").taken() + rig.report("other").taken());
                Errors.run(session::commit);
                heard.add(text(message));
            });
        }

        rig.send(new QueueName("other"), "a", "b");
        Rig.eventually(() -> heard.size() == 2);
        rig.send(WORK, "c", "d");
        Rig.eventually(() -> heard.size() == 4);

        assertThat(heard).containsExactly("a", "b", "c", "d");
        assertThat(taken).containsOnly(1L);
        assertThat(threads).hasSize(1);
        assertThatThrownBy(() -> session.createConsumer(WORK).receiveNoWait()).hasMessageContaining("listener");
        session.close();
        Rig.eventually(() -> threads.stream().noneMatch(Thread::isAlive));
    }

    @Test
    void closingWaitsForTheListenerWhichKeepsItsSessionMeanwhile() throws Exception {
        Connection connection = rig.started();
        Session session = connection.createSession(Session.SESSION_TRANSACTED);
        CompletableFuture<Void> release = new CompletableFuture<>();
        session.createConsumer(WORK).setMessageListener(message -> {
            heard.add(text(message));
            release.join();
            Errors.run(session::commit);
        });
        rig.send(WORK, "a", "b");
        Rig.eventually(() -> !heard.isEmpty());

        Future<?> closing = Rig.inBackground(() -> {
            connection.close();
            return null;
        });
        try {
            Rig.eventually(() -> isClosed(connection));
            assertThatThrownBy(() -> closing.get(50, MILLISECONDS)).isInstanceOf(TimeoutException.class);
        } finally {
            release.complete(null);
        }
        closing.get(PATIENCE_MILLIS, MILLISECONDS);

        assertThat(rig.stored("work")).containsExactly("b");
    }

    private static boolean isClosed(Connection connection) {
        try {
            connection.getClientID();
            return false;
        } catch (JMSException e) {
            return true;
        }
    }

    @Test
    void aListenerMayCloseItsConsumerButNotWhatWaitsForIt() throws JMSException {
        Connection connection = rig.started();
        Session session = connection.createSession();
        MessageConsumer consumer = session.createConsumer(WORK);
        rig.send(WORK, "a", "b");

        consumer.setMessageListener(message -> {
            for (Errors.Action end :
                    List.<Errors.Action>of(connection::stop, connection::close, session::close, consumer::close)) {
                try {
                    end.run();
                    heard.add("done");
                } catch (JMSException e) {
                    heard.add("refused");
                }
            }
        });
        Rig.eventually(() -> rig.report("work").depth() == 1);
        connection.close();

        assertThat(heard).containsExactly("refused", "refused", "refused", "done");
        assertThat(rig.stored("work")).containsExactly("b");
    }

    @Test
    void eachMessageIsHeardOnceThroughStopsStartsAndCloses() throws JMSException {
        long seed = System.nanoTime();
        Random random = new Random(seed);
        List<String> sent = IntStream.range(0, 150).mapToObj(String::valueOf).toList();
        try (JMSContext context = rig.factory.createContext(JMSContext.SESSION_TRANSACTED)) {
            sent.forEach(text -> context.createProducer().send(WORK, text));
            context.commit();
        }

        while (rig.report("work").depth() > 0) {
            try (Connection connection = rig.started()) {
                for (int i = 0; i < 8; i++) {
                    connection
                            .createSession()
                            .createConsumer(WORK)
                            .setMessageListener(message -> heard.add(text(message)));
                    if (random.nextBoolean()) connection.start();
                    if (random.nextInt(4) > 0) continue;
                    connection.stop();
                    assertThat(rig.report("work").taken()).as("seed %d", seed).isZero();
                }
            }
        }

        assertThat(heard).as("seed %d", seed).containsExactlyInAnyOrderElementsOf(sent);
    }

    @Test
    void theExceptionListenerHearsThatTheQueuesHaveClosed() throws JMSException {
        Connection connection = rig.started();
        connection.setExceptionListener(failure -> heard.add(failure.getErrorCode()));
        connection.createSession().createConsumer(WORK).setMessageListener(message -> {});
        rig.awaitTakers("work", 1);

        rig.queues.close();
        Rig.eventually(() -> !heard.isEmpty());

        assertThat(heard).containsExactly("CLOSED");
    }
}
