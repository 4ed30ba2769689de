package dev.maynard.adapters.jdbc;

import static dev.maynard.adapters.jdbc.DatabaseTest.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import javax.sql.XAConnection;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;

/** The nodes of one scenario, with their own store and databases on servers that other scenarios share. */
final class Fleet implements AutoCloseable {
    /** For nodes that are not to be frozen. No busy machine outlasts it, and no test waits for it. */
    static final Duration LONG_LEASE = Duration.ofMinutes(10);

    static final Duration SHORT_LEASE = Duration.ofSeconds(3);

    final Kind kind;
    private final Supplier<NodeProcess> spares;
    private final List<NodeProcess> processes = new ArrayList<>();
    private final List<Node> survivors = new ArrayList<>();
    private Node.Places places;

    Fleet(Kind kind, Supplier<NodeProcess> spares) {
        this.kind = kind;
        this.spares = spares;
        this.places = places(kind);
    }

    static Node.Places places(Kind kind) {
        Path unused = Path.of("");
        return new Node.Places(kind.create(unused, "one"), kind.create(unused, "one"), kind.create(unused, "two"));
    }

    TestDatabase store() {
        return places.store();
    }

    void useStore(String url) {
        places = new Node.Places(new TestDatabase(url), places.orders(), places.ledger());
    }

    /** Starts a node in another process, and waits until it has its log. */
    NodeProcess launch(String name, Duration lease) {
        NodeProcess node = spares.get();
        processes.add(node);
        node.start(name, lease, places);
        node.status();
        return node;
    }

    Node survivor() {
        return survivor("survivor", LONG_LEASE);
    }

    /** Starts a node in this process. */
    Node survivor(String name, Duration lease) {
        Node node = new Node(name, lease, places);
        survivors.add(node);
        return node;
    }

    /** How many branches of this log the databases list. */
    long prepared(String log) throws SQLException, XAException {
        // MariaDB lists the whole server's branches to each database.
        return listed(places.orders(), log) + (kind == Kind.MARIADB ? 0 : listed(places.ledger(), log));
    }

    private static long listed(TestDatabase database, String log) throws SQLException, XAException {
        XAConnection connection = database.xa().getXAConnection();
        try {
            return Arrays.stream(connection.getXAResource().recover(XAResource.TMSTARTRSCAN | XAResource.TMENDRSCAN))
                    .filter(xid -> HexFormat.of()
                            .formatHex(xid.getGlobalTransactionId())
                            .contains(log))
                    .count();
        } finally {
            connection.close();
        }
    }

    void awaitNoBranchOf(String log) {
        await("no branch is prepared", () -> prepared(log) == 0);
    }

    void awaitFenced(String log) {
        await("the log is taken", () -> count("maynard_store_log where epoch > 1 and " + is(log)) == 1);
    }

    void awaitTombstone(String log) {
        await("the log is drained", () -> count("maynard_store_log where drained_at > 0 and " + is(log)) == 1);
    }

    /** Slowly, since each look opens a connection. */
    static void await(String what, Callable<Boolean> condition) {
        eventually().alias(what).pollInterval(Duration.ofMillis(200)).until(condition);
    }

    /** The records beside the one with which its owner opened the log. */
    int decisionsIn(String log) {
        return count("maynard_store_record natural join maynard_store_log where pos >= 0 and " + is(log)) - 1;
    }

    private static String is(String log) {
        return "replace(id, '-', '') = '" + log + "'";
    }

    int count(String rows) {
        return Integer.parseInt(store().column("select count(*) from " + rows).get(0));
    }

    List<Integer> orders() {
        return places.orders().ids();
    }

    List<Integer> ledger() {
        return places.ledger().ids();
    }

    void assertBothHold(Integer... ids) {
        assertThat(orders()).as("orders").containsExactly(ids);
        assertThat(ledger()).as("ledger").containsExactly(ids);
    }

    /** What the other processes have said. */
    String transcript() {
        return processes.stream()
                .map(node -> "\n--- process " + node.process.pid() + "\n" + String.join("\n", node.process.lines()))
                .collect(Collectors.joining());
    }

    @Override
    public void close() {
        processes.forEach(node -> node.process.kill());
        survivors.forEach(Node::close);
    }
}
