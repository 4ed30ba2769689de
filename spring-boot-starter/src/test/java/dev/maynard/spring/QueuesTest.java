package dev.maynard.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.maynard.adapters.jms.EnlistingConnectionFactory;
import dev.maynard.queue.QueueManager;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueuedItem;
import dev.maynard.queue.operations.QueueOperations;
import dev.maynard.queue.operations.QueueReport;
import dev.maynard.queue.operations.QueueSet;
import dev.maynard.queue.operations.QueueSettings;
import dev.maynard.spring.example.Shipping;
import dev.maynard.spring.fixture.Contexts;
import dev.maynard.spring.fixture.Items;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import jakarta.jms.ConnectionFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.jms.core.JmsClient;
import org.springframework.jms.core.JmsTemplate;

/** Spring's JMS support on Maynard's own queues. */
class QueuesTest {
    @TempDir
    Path directory;

    private ApplicationContextRunner withJms(String... modules) {
        return Contexts.withTwoDatabases(
                        directory,
                        Stream.concat(Stream.of("jms"), Stream.of(modules)).toArray(String[]::new))
                .withPropertyValues(
                        "spring.jms.template.receive-timeout=30s", "spring.jms.listener.receive-timeout=50ms");
    }

    private static ConditionFactory soon() {
        return await().atMost(Duration.ofMinutes(1)).pollInterval(Duration.ofMillis(10));
    }

    private static List<String> stored(ApplicationContext context, String queue) {
        return context.getBean(QueueManager.class)
                .queue(queue)
                .browse()
                .map(QueuedItem::text)
                .toList();
    }

    @Test
    void theTemplateAndTheClientShareTheDatabasesOutcome() {
        withJms()
                .withPropertyValues("spring.jms.template.session.transacted=true")
                .run(context -> {
                    JmsTemplate template = context.getBean(JmsTemplate.class);
                    JmsClient.OperationSpec queue =
                            context.getBean(JmsClient.class).destination("work");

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

                    assertThat(template.receiveAndConvert("work")).isEqualTo("kept");
                    assertThat(stored(context, "work")).containsExactly("outside");
                    assertThat(Items.inLedger(context).ids()).containsExactly(2);
                });
    }

    @Test
    void aListenerTakesEffectOnceForEachMessageAndOneThatFailsEndsInTheErrorQueue() {
        withJms()
                .withBean(Shipping.class)
                .withPropertyValues("maynard.queues.named.orders.max-deliveries=2")
                .run(context -> {
                    List<Integer> orders = IntStream.range(0, 40).boxed().toList();
                    JmsClient.OperationSpec queue =
                            context.getBean(JmsClient.class).destination("orders");
                    Items.inMain(context).add(7);

                    orders.forEach(order -> queue.send(order.toString()));
                    soon().until(() -> stored(context, "orders").isEmpty()
                            && stored(context, "receipts").size() >= 39);

                    assertThat(Items.inMain(context).ids()).isEqualTo(orders);
                    assertThat(stored(context, "receipts"))
                            .hasSize(39)
                            .doesNotHaveDuplicates()
                            .doesNotContain("Shipped 7");
                    assertThat(stored(context, "errors")).containsExactly("7");
                    QueuedItem failed = context.getBean(QueueManager.class)
                            .queue("errors")
                            .browse()
                            .findFirst()
                            .orElseThrow();
                    assertThat(failed.failure().orElseThrow().reason()).contains("DuplicateKeyException");
                });
    }

    static class Echo {
        @JmsListener(destination = "echo")
        String answer(String question) {
            return question + "!";
        }
    }

    @Test
    void aRequestGetsItsReplyThroughATemporaryQueue() {
        withJms().withBean(Echo.class).run(context -> {
            assertThat(context.getBean(JmsClient.class).destination("echo").sendAndReceive("hello", String.class))
                    .contains("hello!");
            assertThat(context.getBean(QueueManager.class).operations().list())
                    .extracting(QueueReport::name)
                    .noneMatch(name -> name.startsWith("jms-temporary-"));
        });
    }

    @Test
    void propertiesDeclareQueuesAndSetsAnewAtEachStartAndItemsOutliveIt() {
        ApplicationContextRunner runner = Contexts.on(directory)
                .withPropertyValues(
                        "maynard.queues.defaults.back-off=2",
                        "maynard.queues.named[orders.eu].alert-age=10m",
                        "maynard.queues.sets.all.members[orders.eu]=5",
                        "maynard.queues.sets.all.members.slow=1",
                        "maynard.queues.sets.all.item-weight=3");
        runner.run(context -> {
            QueueManager queues = context.getBean(QueueManager.class);
            queues.queue("all").put(Item.of("kept"));
            queues.operations().configure("orders.eu", settings -> settings.withMaxDepth(5));
        });

        runner.run(context -> {
            QueueOperations operations = context.getBean(QueueManager.class).operations();
            QueueSettings defaults = QueueSettings.DEFAULTS.withBackOff(Duration.ofSeconds(2));
            assertThat(operations.find("slow").orElseThrow().settings()).isEqualTo(defaults);
            assertThat(operations.find("orders.eu").orElseThrow().settings())
                    .isEqualTo(defaults.withAlertAge(Duration.ofMinutes(10)));
            assertThat(operations.sets()).containsEntry("all", new QueueSet(Map.of("orders.eu", 5, "slow", 1), 1, 3));
            assertThat(stored(context, "orders.eu")).containsExactly("kept");
        });
    }

    @Test
    void metricsFollowQueuesAsTheyComeAndGoAndHealthNamesAlerts() {
        Contexts.on(directory, "micrometer.metrics.autoconfigure.MetricsAuto")
                .withBean(SimpleMeterRegistry.class)
                .withPropertyValues("maynard.queues.defaults.alert-depth=2")
                .run(context -> {
                    MeterRegistry meters = context.getBean(MeterRegistry.class);
                    QueueManager queues = context.getBean(QueueManager.class);
                    HealthIndicator indicator = context.getBean("queuesHealthIndicator", HealthIndicator.class);
                    queues.queue("work").put(Item.of("a"));
                    queues.queue("work").put(Item.of("b").withDelay(Duration.ofHours(1)));

                    soon().until(() ->
                            meters.find("maynard.queue.events").meters().size() >= 5);
                    Health health = indicator.health();
                    assertThat(meters.get("maynard.queue.depth")
                                    .tag("queue", "work")
                                    .gauge()
                                    .value())
                            .isEqualTo(2);
                    assertThat(meters.get("maynard.queue.items")
                                    .tag("state", "delayed")
                                    .gauge()
                                    .value())
                            .isEqualTo(1);
                    assertThat(meters.get("maynard.queue.alerts").gauge().value())
                            .isEqualTo(1);
                    assertThat(meters.get("maynard.queue.events")
                                    .tag("event", "added")
                                    .functionCounter()
                                    .count())
                            .isEqualTo(2);
                    soon().until(() ->
                            meters.get("maynard.queue.oldest.age").timeGauge().value() > 0);
                    assertThat(health.getStatus()).isEqualTo(Status.UP);
                    assertThat(health.getDetails().get("alerts").toString()).contains("work");

                    queues.operations().purge("work");
                    queues.operations().delete("work");
                    soon().until(() ->
                            meters.find("maynard.queue.depth").meters().isEmpty());
                    queues.close();
                    assertThat(indicator.health().getStatus()).isEqualTo(Status.DOWN);
                });
    }

    @Test
    void aBrokerKeepsItsPlaceAsTheJmsProvider() {
        withJms("artemis").withPropertyValues("spring.artemis.mode=embedded").run(context -> {
            assertThat(context).hasSingleBean(QueueManager.class);
            assertThat(context.getBean(ConnectionFactory.class)).isInstanceOf(EnlistingConnectionFactory.class);
        });
    }

    @Test
    void thereAreNoQueuesIfTheyAreTurnedOffOrAbsent() {
        for (ApplicationContextRunner runner : List.of(
                Contexts.on(directory).withPropertyValues("maynard.queues.enabled=false"),
                Contexts.on(directory).withClassLoader(new FilteredClassLoader("dev.maynard.queue")))) {
            runner.run(context -> assertThat(context)
                    .hasNotFailed()
                    .doesNotHaveBean(QueueManager.class)
                    .doesNotHaveBean(ConnectionFactory.class));
        }
    }
}
