package dev.maynard.queue.internal.jms;

import static dev.maynard.queue.internal.jms.Rig.WORK;
import static dev.maynard.queue.internal.jms.Rig.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.adapters.jdbc.EnlistingDataSource;
import dev.maynard.dtm.TransactionService;
import dev.maynard.queue.QueueManager;
import dev.maynard.queue.internal.jms.message.QueueName;
import jakarta.jms.JMSConsumer;
import jakarta.jms.JMSContext;
import jakarta.jms.JMSException;
import jakarta.jms.JMSProducer;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.MessageProducer;
import jakarta.jms.Session;
import jakarta.jms.TransactionInProgressException;
import jakarta.jms.TransactionRolledBackException;
import jakarta.transaction.Transaction;
import jakarta.transaction.TransactionManager;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.UUID;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GlobalTransactionTest {
    private Rig rig;
    private TransactionManager transactions;

    @BeforeEach
    void start(@TempDir Path directory) {
        rig = new Rig(directory);
        transactions = rig.service.transactionManager();
    }

    @AfterEach
    void stop() throws JMSException {
        rig.close();
    }

    @Test
    void aReceiveARowAndASendCommitTogether() throws Exception {
        Ledger ledger = new Ledger(rig.service);
        rig.send(new QueueName("orders"), "order-1");
        TransactionService service = rig.service;
        QueueManager queues = rig.queues;

        service.userTransaction().begin();
        try (JMSContext context = queues.connectionFactory().createContext()) {
            JMSConsumer orders = context.createConsumer(context.createQueue("orders"));
            String order = orders.receiveBody(String.class, 5000);
            ledger.insert(order);
            context.createProducer().send(context.createQueue("receipts"), order);
        }
        service.userTransaction().commit();

        assertThat(rig.stored("orders")).isEmpty();
        assertThat(rig.stored("receipts")).containsExactly("order-1");
        assertThat(ledger.rows()).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {Session.SESSION_TRANSACTED, Session.AUTO_ACKNOWLEDGE, Session.CLIENT_ACKNOWLEDGE})
    void aSessionOfAnyModeJoinsEachTransactionThatItIsUsedIn(int mode) throws Exception {
        rig.send(WORK, "a");
        Session session = rig.session(mode);
        MessageConsumer consumer = session.createConsumer(WORK);
        MessageProducer producer = session.createProducer(new QueueName("out"));

        transactions.begin();
        Message first = consumer.receiveNoWait();
        producer.send(session.createTextMessage("undone"));
        first.acknowledge();
        assertThatThrownBy(session::commit).isInstanceOf(TransactionInProgressException.class);
        assertThatThrownBy(session::createTemporaryQueue).hasMessageContaining("inside a transaction");
        transactions.rollback();
        transactions.begin();
        Message second = consumer.receiveNoWait();
        producer.send(session.createTextMessage("done"));
        session.close();
        transactions.commit();

        assertThat(text(second)).isEqualTo("a");
        assertThat(second.getIntProperty("JMSXDeliveryCount")).isEqualTo(2);
        assertThat(rig.stored("work")).isEmpty();
        assertThat(rig.stored("out")).containsExactly("done");
    }

    @Test
    void aTimeoutEndsAReceiveAndNothingCommitsAloneAfterIt() throws Exception {
        Session session = rig.session(Session.AUTO_ACKNOWLEDGE);
        MessageProducer producer = session.createProducer(WORK);
        transactions.setTransactionTimeout(1);
        transactions.begin();

        assertThatThrownBy(session.createConsumer(WORK)::receive).isInstanceOf(TransactionRolledBackException.class);
        assertThatThrownBy(() -> producer.send(session.createTextMessage("late")))
                .isInstanceOf(TransactionRolledBackException.class);
        transactions.rollback();

        assertThat(rig.stored("work")).isEmpty();
    }

    @Test
    void workDoneWhileATransactionIsSuspendedIsNotPartOfIt() throws Exception {
        transactions.begin();
        try (JMSContext context = rig.factory.createContext()) {
            JMSProducer producer = context.createProducer().send(WORK, "inside");
            Transaction suspended = transactions.suspend();
            producer.send(WORK, "outside");
            transactions.resume(suspended);
            assertThat(context.createConsumer(WORK).receiveBodyNoWait(String.class))
                    .isEqualTo("outside");
        }
        transactions.rollback();

        assertThat(rig.stored("work")).containsExactly("outside");
    }

    private static final class Ledger {
        private final DataSource database;

        Ledger(TransactionService service) throws SQLException {
            JdbcDataSource h2 = new JdbcDataSource();
            h2.setURL("jdbc:h2:mem:" + UUID.randomUUID() + ";DB_CLOSE_DELAY=-1");
            database = EnlistingDataSource.builder(service, "ledger", h2).build();
            run("create table entry (name varchar(20))");
        }

        void insert(String name) throws SQLException {
            run("insert into entry values ('" + name + "')");
        }

        private void run(String sql) throws SQLException {
            try (var connection = database.getConnection();
                    Statement statement = connection.createStatement()) {
                statement.execute(sql);
            }
        }

        int rows() throws SQLException {
            try (var connection = database.getConnection();
                    Statement statement = connection.createStatement();
                    ResultSet count = statement.executeQuery("select count(*) from entry")) {
                count.next();
                return count.getInt(1);
            }
        }
    }
}
