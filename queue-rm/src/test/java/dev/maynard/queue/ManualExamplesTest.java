package dev.maynard.queue;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.adapters.jdbc.EnlistingDataSource;
import dev.maynard.queue.item.Delivery;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.operations.QueueOperations;
import dev.maynard.queue.operations.QueueReport;
import dev.maynard.queue.operations.QueueSet;
import jakarta.transaction.TransactionManager;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.Statement;
import java.time.Duration;
import java.util.Map;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.Test;

/** The code that docs/queues.md shows. */
class ManualExamplesTest extends QueueStage {
    @Test
    void anOrderLeavesItsQueueAsItsRowIsWritten() throws Exception {
        queues.close();
        JdbcDataSource h2 = new JdbcDataSource();
        h2.setURL("jdbc:h2:" + directory.resolve("shop"));
        DataSource database = EnlistingDataSource.builder(service, "shop", h2).build();
        try (Connection connection = database.getConnection();
                Statement sql = connection.createStatement()) {
            sql.execute("create table shipped (goods varchar(20))");
        }

        QueueManager queues = QueueManager.builder(service).start();
        RecoverableQueue orders = queues.queue("orders");
        orders.put(Item.of("3 anvils").withKey("customer-17").withPriority(7));

        service.userTransaction().begin();
        Delivery order = orders.take(Duration.ofSeconds(5)).orElseThrow();
        try (Connection connection = database.getConnection();
                PreparedStatement insert = connection.prepareStatement("insert into shipped values (?)")) {
            insert.setString(1, order.text());
            insert.executeUpdate();
        }
        service.userTransaction().commit();

        assertThat(orders.browse()).isEmpty();
        try (Connection connection = database.getConnection();
                Statement sql = connection.createStatement();
                ResultSet rows = sql.executeQuery("select goods from shipped")) {
            assertThat(rows.next()).isTrue();
            assertThat(rows.getString(1)).isEqualTo("3 anvils");
        }
    }

    @Test
    void settingsAndSets() {
        QueueOperations operator = queues.operations();
        operator.configure("orders", old -> old.withMaxDeliveries(5).withBackOff(Duration.ofSeconds(1)));

        operator.defineSet("transmit", QueueSet.of(Map.of("urgent", 9, "routine", 1)));

        assertThat(operator.list()).extracting(QueueReport::name).containsExactly("orders", "routine", "urgent");
    }

    @Test
    void anotherManagerEnlistsASession() throws Exception {
        TransactionManager manager = transactions;
        manager.begin();

        XaQueueSession session = queues.xaSession();
        manager.getTransaction().enlistResource(session.xaResource());
        session.queue("orders").put(Item.of("3 anvils"));

        manager.commit();
        assertThat(texts("orders")).containsExactly("3 anvils");
    }
}
