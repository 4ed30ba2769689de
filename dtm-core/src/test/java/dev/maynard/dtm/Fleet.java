package dev.maynard.dtm;

import dev.maynard.dtm.internal.Engine;
import dev.maynard.dtm.internal.Settings;
import dev.maynard.dtm.internal.environment.Clock;
import dev.maynard.dtm.internal.environment.Environment;
import dev.maynard.dtm.operations.HostingReport;
import dev.maynard.dtm.operations.Operations;
import dev.maynard.dtm.resource.ResourceManager;
import dev.maynard.log.internal.sql.SqlStore;
import dev.maynard.log.internal.sql.StoreUrl;
import dev.maynard.testkit.server.PostgresServer;
import dev.maynard.testkit.server.Wire;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import javax.transaction.xa.XAResource;

/** Nodes on one real store, where time passes and background work runs only when the test says so. */
final class Fleet implements AutoCloseable {
    private static final long STEP_NANOS = 125_000_000;

    private final PostgresServer server;
    private final String url;
    private final List<Node> nodes = new ArrayList<>();
    private final AtomicLong nanos = new AtomicLong();
    private final Random random = new Random(1);

    Fleet(PostgresServer server) {
        this.server = server;
        this.url = server.createDatabase("store_" + UUID.randomUUID().toString().replace("-", ""));
    }

    /** A node, with its own link to the store, and a clock that agrees with no other's. */
    final class Node implements Clock {
        final Wire link = Wire.to(server.port());
        final Operations operations;
        volatile boolean frozen;
        private final long skewNanos = random.nextLong() >> 8;
        private final Queue<Runnable> background = new ConcurrentLinkedQueue<>();
        private final SqlStore store;
        private final Engine engine;

        private Node(String application) throws IOException {
            String throughLink = url.replace(":" + server.port(), ":" + link.port());
            store = SqlStore.open(new StoreUrl(throughLink, null, null), "node", Settings.DEFAULT_LEASE);
            Settings settings = new Settings(
                    "node",
                    Duration.ofMinutes(5),
                    Duration.ofSeconds(5),
                    Duration.ZERO,
                    false,
                    application,
                    Settings.DEFAULT_LEASE);
            engine = new Engine(store, new Environment(this, random, background::add, Runnable::run), settings);
            operations = engine.operations();
        }

        @Override
        public long nanos() {
            return nanos.get() + skewNanos;
        }

        @Override
        public long epochMillis() {
            return 1_700_000_000_000L + nanos() / 1_000_000;
        }

        void commit(XAResource... resources) throws Exception {
            engine.transactions().begin();
            for (XAResource resource : resources)
                engine.transactions().getTransaction().enlistResource(resource);
            engine.transactions().commit();
        }

        List<HostingReport.Cause> causes() {
            return operations.hosting().orElseThrow().recent().stream()
                    .map(HostingReport.Takeover::cause)
                    .toList();
        }

        void kill() {
            frozen = true;
            link.setDown(true);
        }

        void shutDown() throws IOException {
            frozen = true;
            engine.close();
            store.close();
        }

        private void step() {
            if (frozen) return;
            engine.tick();
            for (Runnable task; (task = background.poll()) != null; ) task.run();
        }
    }

    Node start(String application, ResourceManager... resources) throws IOException {
        Node node = new Node(application);
        nodes.add(node);
        for (ResourceManager resource : resources) node.engine.register(resource);
        elapse(Duration.ofMillis(750));
        return node;
    }

    void elapse(Duration time) {
        for (long left = time.toNanos(); left > 0; left -= STEP_NANOS) {
            nanos.addAndGet(STEP_NANOS);
            nodes.forEach(Node::step);
        }
    }

    int count(String from) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url);
                ResultSet rows = connection.createStatement().executeQuery("select count(*) from " + from)) {
            rows.next();
            return rows.getInt(1);
        }
    }

    @Override
    public void close() {
        nodes.forEach(node -> node.link.close());
    }
}
