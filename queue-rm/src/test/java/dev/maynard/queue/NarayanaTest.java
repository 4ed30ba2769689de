package dev.maynard.queue;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueuedItem;
import dev.maynard.queue.item.QueuedItem.State;
import dev.maynard.testkit.process.JavaProcess;
import dev.maynard.testkit.server.PostgresServer;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class NarayanaTest extends QueueStage {
    @Test
    void narayanaCommitsTheQueuesWithADatabaseAndRecoversBothAfterAKill() throws Exception {
        for (String order : List.of("whole", "undecided", "decided", "queue done")) {
            orders.put(Item.of(order).withKey(order));
        }
        service.close();
        try (PostgresServer server = PostgresServer.start()) {
            String url = server.createDatabase("shop");
            try (Connection connection = server.dataSource("shop").getConnection();
                    Statement sql = connection.createStatement()) {
                sql.execute("create table done (text varchar(20))");

                try (JavaProcess node = JavaProcess.start(NarayanaNode.class, "work", directory.toString(), url)) {
                    node.awaitLine("frozen");
                }
                try (JavaProcess node = JavaProcess.start(NarayanaNode.class, "recover", directory.toString(), url)) {
                    assertThat(node.awaitLine("in doubt")).isEqualTo("in doubt: 2 3");
                    node.awaitLine("recovered");
                }

                List<String> rows = new ArrayList<>();
                try (ResultSet done = sql.executeQuery("select text from done")) {
                    while (done.next()) rows.add(done.getString(1));
                }
                assertThat(rows).containsExactlyInAnyOrder("whole", "decided", "queue done");
            }
        }
        start();
        assertThat(texts("receipts")).containsExactly("whole", "decided", "queue done");
        assertThat(only("orders"))
                .extracting(QueuedItem::text, QueuedItem::state, QueuedItem::deliveryCount)
                .containsExactly("undecided", State.READY, 1);
    }
}
