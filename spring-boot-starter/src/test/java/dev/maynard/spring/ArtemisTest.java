package dev.maynard.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.maynard.dtm.operations.Operations;
import dev.maynard.spring.fixture.Contexts;
import dev.maynard.spring.fixture.Intercepted;
import dev.maynard.spring.fixture.Items;
import dev.maynard.testkit.server.FreePort;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.XADataSource;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.ActiveMQServers;
import org.apache.activemq.artemis.core.server.JournalType;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.artemis.autoconfigure.ArtemisConfigurationCustomizer;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.jms.config.JmsListenerEndpointRegistry;
import org.springframework.jms.core.JmsClient;
import org.springframework.jms.core.JmsTemplate;
import org.springframework.transaction.support.TransactionTemplate;

/** JMS on a real, persistent broker. */
class ArtemisTest {
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    @TempDir
    Path directory;

    private ActiveMQServer broker;

    @AfterEach
    void stopBroker() throws Exception {
        if (broker != null) broker.stop();
    }

    @Test
    void sendsAndReceivesShareTheDatabasesOutcome() {
        embedded().withPropertyValues("spring.jms.template.receive-timeout=30s").run(context -> {
            JmsTemplate template = context.getBean(JmsTemplate.class);
            JmsClient.OperationSpec queue = context.getBean(JmsClient.class).destination("work");

            assertThatThrownBy(() -> Items.addToBoth(context, 1, () -> {
                        template.convertAndSend("work", "lost by template");
                        queue.send("lost by client");
                        Items.refuse();
                    }))
                    .hasMessage("refused");
            Items.addToBoth(context, 2, () -> queue.send("kept"));
            template.convertAndSend("work", "outside");
            assertThatThrownBy(() -> Items.addToBoth(context, 3, () -> {
                        assertThat(queue.receive(String.class)).contains("kept");
                        Items.refuse();
                    }))
                    .hasMessage("refused");

            assertThat(List.of(template.receiveAndConvert("work"), template.receiveAndConvert("work")))
                    .containsExactlyInAnyOrder("kept", "outside");
            assertThat(Items.inLedger(context).ids()).containsExactly(2);
        });
    }

    @Test
    void theBrokersPoolIsSizedByPropertyAndMeasured() {
        embedded("micrometer.metrics.autoconfigure.MetricsAuto")
                .withBean(SimpleMeterRegistry.class)
                .withPropertyValues("maynard.jms.max-pool-size=13")
                .run(context -> assertThat(context.getBean(MeterRegistry.class)
                                .get("maynard.pool.max")
                                .tag("pool", "jmsConnectionFactory")
                                .gauge()
                                .value())
                        .isEqualTo(13));
    }

    static class Reader {
        final Queue<List<Integer>> seen = new ConcurrentLinkedQueue<>();
        private final JdbcClient jdbc;

        Reader(JdbcClient jdbc) {
            this.jdbc = jdbc;
        }

        @JmsListener(destination = "work")
        void read(String ignored) {
            seen.add(new Items(jdbc).ids());
        }
    }

    @Test
    void aListenerFindsTheRowHoweverSlowlyItsDatabaseCommits() {
        XADataSource slow = Intercepted.h2(Contexts.newH2(), commit -> {
            Thread.sleep(500);
            return commit.proceed();
        });
        embedded()
                .withBean(XADataSource.class, () -> slow)
                .withUserConfiguration(Reader.class)
                .run(context -> {
                    context.getBean(TransactionTemplate.class).executeWithoutResult(status -> {
                        context.getBean(JmsTemplate.class).convertAndSend("work", "1 is there");
                        Items.inMain(context).add(1);
                    });

                    Queue<List<Integer>> seen = context.getBean(Reader.class).seen;
                    await().atMost(PATIENCE).until(() -> !seen.isEmpty());
                    assertThat(seen).containsExactly(List.of(1));
                });
    }

    /** Its table has no key, so a message that took effect twice would show. */
    static class Worker {
        final AtomicInteger deliveries = new AtomicInteger();
        private final AtomicBoolean failedOnce = new AtomicBoolean();
        private final JdbcClient jdbc;

        Worker(JdbcClient jdbc) {
            this.jdbc = jdbc;
        }

        @JmsListener(destination = "work", concurrency = "8-8")
        void work(int id) {
            deliveries.incrementAndGet();
            jdbc.sql("insert into effect values (?)").params(id).update();
            if (id == 7 && !failedOnce.getAndSet(true)) Items.refuse();
        }
    }

    @Test
    void eachOfAThousandMessagesHasOneEffectThroughTwoRestartsUnderEightListeners() throws Exception {
        String url = "tcp://127.0.0.1:" + FreePort.find();
        startBroker(url);
        Contexts.withTwoDatabases(directory, "jms", "artemis")
                .withUserConfiguration(Worker.class)
                .withPropertyValues(
                        "spring.artemis.mode=native",
                        "spring.artemis.embedded.enabled=false",
                        "spring.artemis.broker-url=" + url + "?callTimeout=5000",
                        "spring.jms.listener.auto-startup=false",
                        "maynard.recovery-interval=500ms")
                .run(context -> {
                    JdbcClient jdbc = context.getBean(JdbcClient.class);
                    jdbc.sql("create table effect (id int)").update();
                    List<Integer> ids = IntStream.range(0, 1000).boxed().toList();
                    JmsTemplate template = context.getBean(JmsTemplate.class);
                    context.getBean(TransactionTemplate.class)
                            .executeWithoutResult(status -> ids.forEach(id -> template.convertAndSend("work", id)));

                    context.getBean(JmsListenerEndpointRegistry.class).start();
                    AtomicInteger deliveries = context.getBean(Worker.class).deliveries;
                    for (int restart = 1; restart <= 2; restart++) {
                        int target = deliveries.get() + 150;
                        await().pollInterval(Duration.ofMillis(5))
                                .atMost(PATIENCE)
                                .until(() -> deliveries.get() > target);
                        broker.stop();
                        assertThat(effects(jdbc))
                                .as("work left at restart %d", restart)
                                .hasSizeLessThan(1000);
                        startBroker(url);
                    }

                    Operations operations = context.getBean(Operations.class);
                    await().atMost(PATIENCE).untilAsserted(() -> {
                        assertThat(broker.locateQueue("work").getMessageCount()).isZero();
                        assertThat(broker.getResourceManager().getPreparedTransactions())
                                .isEmpty();
                        assertThat(operations.service().inDoubt()).isZero();
                        assertThat(effects(jdbc)).hasSizeGreaterThanOrEqualTo(1000);
                    });
                    assertThat(effects(jdbc)).isEqualTo(ids);
                    assertThat(operations.service().heuristic()).isZero();
                });
    }

    private ApplicationContextRunner embedded(String... more) {
        String[] modules =
                Stream.concat(Stream.of("jms", "artemis"), Stream.of(more)).toArray(String[]::new);
        return Contexts.withTwoDatabases(directory, modules)
                .withBean(
                        ArtemisConfigurationCustomizer.class,
                        () -> configuration -> configuration
                                .setJournalFileSize(1 << 20)
                                .setMaxDiskUsage(-1)
                                .setBrokerInstance(directory.toFile()))
                .withPropertyValues(
                        "spring.artemis.mode=embedded",
                        "spring.artemis.embedded.persistent=true",
                        "spring.artemis.embedded.queues=work",
                        "spring.artemis.embedded.data-directory=" + directory.resolve("broker"));
    }

    private void startBroker(String url) throws Exception {
        ConfigurationImpl configuration = new ConfigurationImpl();
        configuration.setBrokerInstance(directory.toFile());
        configuration
                .setSecurityEnabled(false)
                .setJMXManagementEnabled(false)
                .setMaxDiskUsage(-1)
                .setJournalType(JournalType.NIO)
                .setJournalFileSize(1 << 20)
                .addAcceptorConfiguration("tcp", url)
                .addAddressSetting(
                        "#", new AddressSettings().setMaxDeliveryAttempts(-1).setAutoDeleteQueues(false));
        broker = ActiveMQServers.newActiveMQServer(configuration, true);
        broker.start();
    }

    private static List<Integer> effects(JdbcClient jdbc) {
        return jdbc.sql("select id from effect order by id")
                .query(Integer.class)
                .list();
    }
}
