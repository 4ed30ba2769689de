package dev.maynard.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.maynard.dtm.TransactionService;
import dev.maynard.dtm.operations.HostingReport;
import dev.maynard.dtm.outcome.Outcome;
import dev.maynard.dtm.outcome.TransactionListener;
import dev.maynard.dtm.resource.RecoveryConnection;
import dev.maynard.dtm.resource.TwoPhaseResource;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueueException;
import dev.maynard.queue.item.QueuedItem;
import dev.maynard.queue.item.QueuedItem.State;
import dev.maynard.queue.operations.QueueReport;
import dev.maynard.queue.operations.QueueSet;
import dev.maynard.testkit.scripted.ScriptedResource;
import dev.maynard.testkit.scripted.ScriptedResource.Call;
import dev.maynard.testkit.scripted.ScriptedResource.Fate;
import dev.maynard.testkit.scripted.Story;
import dev.maynard.testkit.server.PostgresServer;
import dev.maynard.testkit.server.Wire;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Transaction;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javax.transaction.xa.XAException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Queues on a real shared store. To the other nodes, one whose link is cut is as good as killed. */
@Timeout(90)
class SharedStoreTest {
    private static PostgresServer server;

    private final String url =
            server.createDatabase("store_" + UUID.randomUUID().toString().replace("-", ""));
    private final List<Node> nodes = new ArrayList<>();

    @BeforeAll
    static void startServer() {
        server = PostgresServer.start(Map.of("fsync", "off"));
    }

    @AfterAll
    static void stopServer() {
        server.close();
    }

    @AfterEach
    void stopNodes() {
        for (Node node : nodes) {
            node.service.close();
            node.link.close();
        }
    }

    private final class Node {
        final Wire link = Wire.to(server.port());
        final TransactionService service;
        final QueueManager queues;
        final RecoverableQueue orders;

        Node(String application) {
            service = TransactionService.builder()
                    .logUrl(url.replace(":" + server.port(), ":" + link.port()))
                    .applicationName(application)
                    .shutdownGrace(Duration.ofSeconds(1))
                    .start();
            nodes.add(this);
            queues = QueueManager.builder(service).start();
            orders = queues.queue("orders");
        }

        List<String> texts() {
            return depth() == 0
                    ? List.of()
                    : orders.browse().map(QueuedItem::text).toList();
        }

        long depth() {
            return queues.operations().find("orders").map(QueueReport::depth).orElse(0L);
        }

        HostingReport hosting() {
            return service.operations().hosting().orElseThrow();
        }

        /** Whether it is the last node, and has finished with every log of the others. */
        boolean hasAll() {
            HostingReport report = hosting();
            return report.nodes() == 1
                    && report.waiting() == 0
                    && report.takeovers() > 0
                    && report.recent().stream().allMatch(takeover -> takeover.ended() != null);
        }

        void enlist(ScriptedResource resource) throws Exception {
            service.transactionManager().getTransaction().enlistResource(resource);
        }
    }

    private record Registered(ScriptedResource xaResource) implements TwoPhaseResource, RecoveryConnection {
        @Override
        public String name() {
            return xaResource.name();
        }

        @Override
        public RecoveryConnection connect() {
            return this;
        }

        @Override
        public void close() {}
    }

    private static void until(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) Thread.sleep(20);
    }

    @Test
    void aNewNodeAdoptsTheQueuesThatItsApplicationLeft() {
        Node first = new Node("shop");
        first.orders.put(Item.of("tea"));
        first.queues.operations().configure("orders", settings -> settings.withMaxDeliveries(3));
        first.service.close();

        assertThat(new Node("mail").queues.operations().list()).isEmpty();
        Node next = new Node("shop");

        assertThat(next.texts()).containsExactly("tea");
        assertThat(next.queues
                        .operations()
                        .find("orders")
                        .orElseThrow()
                        .settings()
                        .maxDeliveries())
                .isEqualTo(3);
    }

    @Test
    void aSurvivorTakesInADeadNodesItemsAsTheyStood() throws Exception {
        Node victim = new Node("shop");
        Node survivor = new Node("shop");
        victim.orders.put(
                Item.of("failed once").withKey("k").withHeader("h", "v").withPriority(7));
        victim.service.userTransaction().begin();
        victim.orders.take(Duration.ZERO).orElseThrow().fail("No stock.");
        victim.service.userTransaction().rollback();
        victim.orders.put(Item.of("later").withDelay(Duration.ofDays(1)));
        victim.orders.put(Item.of("held").withKey("held"));
        victim.queues
                .operations()
                .hold(
                        "orders",
                        victim.orders
                                .browseByKey("held")
                                .findAny()
                                .orElseThrow()
                                .id());

        victim.link.setDown(true);
        until(() -> survivor.depth() == 3);
        survivor.service.close();

        Node next = new Node("shop");
        assertThat(next.orders.browse())
                .extracting(QueuedItem::text, QueuedItem::state, QueuedItem::deliveryCount)
                .containsExactlyInAnyOrder(
                        tuple("failed once", State.READY, 1),
                        tuple("later", State.DELAYED, 0),
                        tuple("held", State.HELD, 0));
        QueuedItem failed = next.orders.browseByKey("k").findAny().orElseThrow();
        assertThat(failed.headers()).isEqualTo(Map.of("h", "v"));
        assertThat(failed.priority()).isEqualTo(7);
        assertThat(failed.failure().orElseThrow().reason()).isEqualTo("No stock.");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDeadNodesPreparedBranchFollowsItsDecision(boolean decided) throws Exception {
        Node victim = new Node("shop");
        Node survivor = new Node("shop");
        ScriptedResource database = new ScriptedResource("database", new Story());
        ScriptedResource connection = new ScriptedResource("the victim's connection to it", new Story());
        survivor.service.register(new Registered(database));
        victim.orders.put(Item.of("taken"));
        connection.once(decided ? Call.COMMIT : Call.PREPARE, xid -> {
            database.set(xid, Fate.PREPARED);
            victim.link.setDown(true);
            connection.setDown(true);
            throw new XAException(XAException.XAER_RMFAIL);
        });
        victim.service.userTransaction().begin();
        assertThat(victim.orders.take(Duration.ZERO)).isPresent();
        victim.orders.put(Item.of("put"));
        victim.enlist(connection);

        if (decided) victim.service.userTransaction().commit();
        else assertThatThrownBy(victim.service.userTransaction()::commit).isInstanceOf(RollbackException.class);

        until(() -> survivor.depth() > 0);
        assertThat(survivor.texts()).containsExactly(decided ? "put" : "taken");
        until(() -> !database.fates().contains(Fate.PREPARED));
        assertThat(database.fates()).containsExactly(decided ? Fate.COMMITTED : Fate.ROLLED_BACK);
    }

    @Test
    void aNodeThatWasTakenForDeadGoesOnWithItsSetsAndNoneOfItsOldWork() throws Exception {
        Node victim = new Node("shop");
        Node survivor = new Node("shop");
        victim.queues.operations().defineSet("all", new QueueSet(Map.of("orders", 1), 1, 1));
        victim.orders.put(Item.of("old"));
        victim.service.userTransaction().begin();
        victim.orders.takeByKey("none", Duration.ZERO);
        Transaction open = victim.service.transactionManager().suspend();
        victim.link.setDown(true);
        until(() -> survivor.depth() == 1);

        victim.link.setDown(false);
        until(() -> victim.queues.operations().problem().isEmpty() && victim.depth() == 0);

        victim.queues.queue("all").put(Item.of("new"));
        victim.service.transactionManager().resume(open);
        assertThatThrownBy(() -> victim.orders.put(Item.of("stale"))).isInstanceOf(QueueException.class);
        victim.service.transactionManager().rollback();
        assertThat(victim.texts()).containsExactly("new");
        assertThat(survivor.texts()).containsExactly("old");
    }

    private Node dyingInItsFirstCommit(int answers) {
        Node node = new Node("shop");
        AtomicBoolean first = new AtomicBoolean(true);
        node.service.addListener(new TransactionListener() {
            @Override
            public Consumer<Outcome> committing(String transactionId) {
                if (first.getAndSet(false)) node.link.goDownAfter(answers);
                return outcome -> {};
            }
        });
        return node;
    }

    @Test
    void noItemIsLostOrDoubledWhenHostsDieInTheMiddleOfMovingThem() throws Exception {
        List<String> texts =
                IntStream.range(0, 2100).mapToObj(Integer::toString).toList();
        Node victim = new Node("shop");
        victim.service.userTransaction().begin();
        for (String text : texts) victim.orders.put(Item.of(text));
        victim.service.userTransaction().commit();
        // They lose the answer to the second prepare, to the commit record, and to the first commit.
        List<Node> hosts =
                IntStream.of(1, 2, 3).mapToObj(this::dyingInItsFirstCommit).toList();

        victim.link.setDown(true);
        until(() -> hosts.stream().allMatch(host -> host.hosting().nodes() == 0));
        Node last = new Node("shop");
        until(() -> last.hasAll() && last.depth() >= texts.size());

        assertThat(last.texts()).containsExactlyInAnyOrderElementsOf(texts);
    }
}
