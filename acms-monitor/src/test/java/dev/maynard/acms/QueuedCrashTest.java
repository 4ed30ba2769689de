package dev.maynard.acms;

import static dev.maynard.acms.QueuedNode.BYSTANDER;
import static dev.maynard.acms.QueuedNode.IN_DOUBT;
import static dev.maynard.acms.QueuedNode.KILL_ME;
import static dev.maynard.acms.QueuedNode.POISON;
import static dev.maynard.acms.Stage.until;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.acms.queued.QueuedRequest.State;
import dev.maynard.testkit.process.JavaProcess;
import dev.maynard.testkit.server.PostgresServer;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QueuedCrashTest {
    private static PostgresServer server;

    @TempDir
    Path log;

    @BeforeAll
    static void startServer() {
        server = PostgresServer.start();
    }

    @AfterAll
    static void stopServer() {
        server.close();
    }

    @Test
    void killsLoseAndRepeatNothingAndOnlyTheKillerReachesTheErrorQueue() throws SQLException {
        String url = newDatabase("kills");
        List<String> ids = new ArrayList<>();
        String poison;
        try (QueuedNode node = new QueuedNode(log, url, false)) {
            ids.add(node.submit(BYSTANDER));
            poison = node.submit(POISON);
        }
        killAt(POISON, url);
        killAt(POISON, url);
        try (QueuedNode node = new QueuedNode(log, url, false)) {
            ids.add(node.submit(IN_DOUBT));
            words().forEach(word -> ids.add(node.submit(word)));
        }
        killAt(IN_DOUBT, url);

        try (QueuedNode node = new QueuedNode(log, url, false)) {
            node.queued.start();
            node.submit(IN_DOUBT);
            words().forEach(node::submit);
            until(() -> node.queues.queue("tasks.app.save").browse().findAny().isEmpty());

            assertThat(ids).allMatch(id -> node.find(id).state() == State.DONE);
            assertThat(node.find(poison).state()).isEqualTo(State.FAILED);
        }
        assertThat(notes("kills")).hasSize(42).containsAll(words()).contains(BYSTANDER, IN_DOUBT);
    }

    @Test
    void requestsAreStoredAndKeepTheirDeliveriesWhileTheDatabaseIsDown() throws SQLException {
        try (QueuedNode node = new QueuedNode(log, newDatabase("outage"), false)) {
            node.queued.start();
            String first = node.submit("before");
            until(() -> node.find(first).state() == State.DONE);

            node.trouble = () -> {
                node.trouble = () -> {};
                server.kill();
                throw new IllegalStateException("An outage that does not look like one.");
            };
            node.submit("caught");
            until(() -> failures(node) > 0);
            String second = node.submit("during");
            node.submit("before");
            until(() -> failures(node) >= 9);
            assertThat(node.queues.queue("tasks.app.save").browse())
                    .hasSize(3)
                    .allMatch(item -> item.failure().isEmpty());
            assertThat(node.find(second).state()).isIn(State.QUEUED, State.RUNNING);
            server.restart();

            until(() -> node.queues.queue("tasks.app.save").browse().findAny().isEmpty());
            assertThat(node.queues.queue("errors").browse()).isEmpty();
        }
        assertThat(notes("outage")).containsExactlyInAnyOrder("before", "caught", "during");
    }

    private static long failures(QueuedNode node) {
        return node.monitor.management().application("app").tasks().get(0).failed();
    }

    private static List<String> words() {
        return IntStream.range(0, 40).mapToObj(n -> "n" + n).toList();
    }

    private void killAt(String point, String url) {
        try (JavaProcess child = JavaProcess.start(QueuedNode.class, log.toString(), url)) {
            assertThat(child.awaitLine(KILL_ME)).isEqualTo(KILL_ME + point);
        }
    }

    private static String newDatabase(String name) throws SQLException {
        server.createDatabase(name);
        try (Connection connection = server.dataSource(name).getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute("create table note (words varchar(200))");
        }
        return server.url(name);
    }

    private static List<String> notes(String database) throws SQLException {
        try (Connection connection = server.dataSource(database).getConnection();
                Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery("select words from note")) {
            List<String> notes = new ArrayList<>();
            while (rows.next()) notes.add(rows.getString(1));
            return notes;
        }
    }
}
